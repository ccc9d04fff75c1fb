"""Draw features as small trees, on a grid of cards that can be clicked."""

from collections.abc import Callable, Mapping, Sequence
from html import escape
from typing import Any, NamedTuple, TypeAlias

from explorer.app.components.picture import show_picture
from explorer.draw.layout import Style
from explorer.draw.svg import draw_tree
from explorer.papers.reranking.model.features import (
    EDGE,
    Attachment,
    Boundary,
    Bracket,
    Conjuncts,
    Expansion,
    Feature,
    Site,
)
from explorer.papers.reranking.model.field import Field
from explorer.trees.tree import Node, Tree

_SMALL = Style(15, 12, 14, 15, gap=8, padding=2, row_heights=(27, 27))
_CSS = """<style>
.cards { display: grid; gap: 8px; color: var(--ink); font: 0.85rem var(--st-font);
  grid-template-columns: repeat(auto-fill, minmax(172px, 1fr)); }
.card { display: flex; flex-direction: column; gap: 2px; padding: 5px 9px; min-width: 0;
  border: 1px solid var(--st-border-color); border-radius: 8px; }
.card:is(:hover, :focus-visible) { box-shadow: inset 0 0 0 2px var(--st-primary-color); }
.card b { font-size: 1rem; margin-right: 6px; white-space: nowrap; }
.for b { color: var(--st-primary-color); }
.against b { color: var(--accent); }
.card svg { max-width: 100%; height: auto; }
.card p { margin: auto; text-align: center; }
.card small { font-size: 0.8rem; opacity: 0.75; }
.card .label { fill: var(--ink); }
.card .edge { stroke: color-mix(in srgb, var(--ink) 55%, var(--paper)); }
</style>"""
ANY = "…"
_Parts: TypeAlias = Mapping[str, Any]


class Card(NamedTuple):
    column: int
    """The feature's index in `Field.weights`."""
    number: float
    note: str


def show_cards(field: Field, cards: Sequence[Card], key: str) -> int | None:
    """Draw the cards, and return the column of the one that was just clicked."""
    drawn = "".join(_card(field, card, is_first=not at) for at, card in enumerate(cards))
    clicked = show_picture(f'{_CSS}<div class="cards">{drawn}</div>', key)
    return int(clicked) if clicked else None


def describe(field: Field, column: int) -> str:
    if column < len(field.models):
        return f"the score from {field.models[column]}"
    feature = field.features[column - len(field.models)]
    return f"{feature.template.title.lower()}, {picture(feature)}"


def _card(field: Field, card: Card, is_first: bool) -> str:
    if card.column < len(field.models):
        title, body = field.models[card.column], "<p>that model’s score</p>"
    else:
        feature = field.features[card.column - len(field.models)]
        title, body = feature.template.title, draw_tree(picture(feature), _SMALL)
    number = f"{card.number:+.2f}".replace("-", "−")
    return (
        f'<div class="card {"for" if card.number > 0 else "against"}" role="button" '
        f'tabindex="{0 if is_first else -1}" data-action="{card.column}">'
        f"<span><b>{number}</b>{escape(title)}</span>{body}<small>{escape(card.note)}</small></div>"
    )


def picture(feature: Feature) -> Tree:
    """Return a feature as a small tree, in which … stands for whatever it does not look at.

    >>> from explorer.papers.reranking.model.features import TEMPLATES
    >>> template = next(one for one in TEMPLATES if one.title == "Word to label")
    >>> print(picture(Feature(template, ("VP", False, "put", "PP"))))
    (VP (head put) … (PP …))
    """
    return _DRAWERS[feature.template.site](feature.parts)


def _stack(*names: str | None, word: str | None = None) -> list[Node]:
    """Put each known label above the next, over a word. Return no node if nothing is known."""
    labels = list(dict.fromkeys(name for name in names if name is not None))
    if not labels and word is None:
        return []
    if labels == [EDGE]:
        return [EDGE]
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


def _boundary(parts: _Parts) -> Tree:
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


_DRAWERS: dict[type[Site], Callable[[_Parts], Tree]] = {
    Bracket: _bracket,
    Expansion: _expansion,
    Attachment: _attachment,
    Boundary: _boundary,
    Conjuncts: _conjuncts,
}
