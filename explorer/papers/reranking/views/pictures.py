"""A feature as a small tree, in which … stands for whatever it does not look at."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from explorer.papers.reranking.model import sites
from explorer.papers.reranking.model.templates import Feature
from explorer.trees.tree import Node, Tree

ANY = "…"
_Parts: TypeAlias = Mapping[str, Any]


def picture(feature: Feature) -> Tree:
    """
    >>> from explorer.papers.reranking.model.templates import TEMPLATES
    >>> template = next(one for one in TEMPLATES if one.title == "Word to label")
    >>> print(picture(Feature(template, ("VP", False, "put", "PP"))))
    (VP (head put) … (PP …))
    """
    return _DRAWERS[feature.template.site](feature.parts)


def _stack(*names: str | None, word: str | None = None) -> list[Node]:
    """The labels that are known, each above the next, over a word. Empty if nothing is known."""
    labels = list(dict.fromkeys(name for name in names if name is not None))
    if not labels and word is None:
        return []
    if labels == [sites.EDGE]:
        return [sites.EDGE]
    node: Node = ANY if word is None else word
    for label in reversed(labels):
        node = Tree(label, (node,))
    return [node]


def _words(length: str) -> str:
    return f"⟨{length} word{'' if length == '1' else 's'}⟩"


def _bracket(parts: _Parts) -> Tree:
    before, first, last, after = (
        _stack(parts.get(name.format("tag")), word=parts.get(name.format("word")))
        for name in ("{}_before", "first_{}", "last_{}", "{}_after")
    )
    middle = _words(parts["length"]) if "length" in parts else ANY
    phrase = Tree(parts["label"], (*first, middle, *last))
    return Tree(ANY, (*before, phrase, *after)) if before or after else phrase


def _expansion(parts: _Parts) -> Tree:
    word = parts.get("head_word")
    children: list[Node] = [
        Tree(label, (word if word and at == parts["head"] else ANY,))
        for at, label in enumerate(parts.get("children", ()))
    ]
    head = _stack(parts.get("head_tag", "head"), word=word or "head")
    phrase = Tree(parts["label"], tuple(children or [ANY, *head, ANY]))
    return Tree(parts["parent"], (ANY, phrase, ANY)) if "parent" in parts else phrase


def _attachment(parts: _Parts) -> Tree:
    name = parts.get("head", parts.get("head_tag", "head"))
    head = _stack(name, word=parts.get("head_word", "head"))
    child = _stack(parts.get("child"), parts.get("child_tag"), word=parts.get("child_word"))
    if parts.get("object_word"):
        child = [Tree(parts["child"], (parts["child_word"], ANY, parts["object_word"]))]
    between: list[Node] = [ANY]
    if "distance" in parts:
        between = [_words(parts["distance"])]
    elif "sibling" in parts:
        between = [ANY, *_stack(parts["sibling"])] if parts["sibling"] else []
    children = (*head, *between, *child)
    return Tree(parts.get("label", ANY), children[::-1] if parts["is_left"] else children)


def _seam(parts: _Parts) -> Tree:
    def side(name: str) -> Node:
        label, tag, word = parts[name], parts.get(f"{name}_tag"), parts.get(f"{name}_word")
        if tag == label:
            return Tree(label, (ANY,))
        edge = _stack(tag, word=word)
        return Tree(label, (ANY, *edge) if name == "left" else (*edge, ANY))

    return Tree(parts["label"], (side("left"), side("right")))


def _conjuncts(parts: _Parts) -> Tree:
    note = f"⟨{parts['likeness']}⟩" if "likeness" in parts else "head"
    if "difference" in parts:
        note = f"⟨{parts['difference']} longer or shorter⟩"
    left, right = (parts.get(side, parts.get(f"{side}_tag", ANY)) for side in ("left", "right"))
    first = Tree(left, (note if note == "head" else ANY,))
    return Tree(parts.get("label", ANY), (first, Tree("CC", (ANY,)), Tree(right, (note,))))


_DRAWERS: dict[type[sites.Site], Callable[[_Parts], Tree]] = {
    sites.Bracket: _bracket,
    sites.Expansion: _expansion,
    sites.Attachment: _attachment,
    sites.Seam: _seam,
    sites.Conjuncts: _conjuncts,
}
