"""The immutable tree that everything else reads and rewrites.

No method here recurses, so a tree's depth never meets Python's recursion limit. The three walks
that every experiment repeats spell `is_tag` out, because the call would double their time.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

MAX_LENGTH = 250
"""The longest sentence parsed: a chart grows with the square of the length, its time the cube."""
ROOT = "ROOT"
ROOT_LABELS = frozenset({"", ROOT, "TOP", "VROOT", "S1"})
"""What treebanks call the bracket around a whole sentence."""
_UNFINISHED = "", 0, 0


class Tree(NamedTuple):
    """A label over children, which are trees or words.

    A node over exactly one word is a *tag*. Any other node is a *phrase*.

    >>> tree = Tree("NP", (Tree("DT", ("the",)), Tree("NN", ("owl",))))
    >>> print(tree)
    (NP (DT the) (NN owl))
    >>> tree.words()
    ['the', 'owl']
    """

    label: str
    children: tuple[Tree | str, ...]

    @property
    def is_tag(self) -> bool:
        children = self.children
        return len(children) == 1 and isinstance(children[0], str)

    def tokens(self) -> list[Token]:
        """Return the sentence: each word under its tag, or bare if it has none."""
        tokens: list[Token] = []
        unfinished: list[Iterator[Node]] = [iter((self,))]
        while unfinished:
            for node in unfinished[-1]:
                if isinstance(node, str) or (
                    len(below := node.children) == 1 and isinstance(below[0], str)
                ):
                    tokens.append(node)
                else:
                    unfinished.append(iter(below))
                    break
            else:
                unfinished.pop()
        return tokens

    def words(self) -> list[str]:
        return list(map(word_of, self.tokens()))

    def phrases(self) -> Iterator[Tree]:
        """Yield every phrase, parents before children and left before right."""
        stack: list[Node] = [self]
        while stack:
            node = stack.pop()
            if not (isinstance(node, str) or node.is_tag):
                yield node
                stack += node.children[::-1]

    def spans(self) -> list[Span]:
        """Return each phrase's label and the words that it covers, in the order of `phrases`."""
        spans: list[Span] = []
        position = 0
        waiting: Iterator[Node] = iter((self,))
        ancestors = []
        while True:
            for node in waiting:
                if isinstance(node, str) or (
                    len(below := node.children) == 1 and isinstance(below[0], str)
                ):
                    position += 1
                else:
                    ancestors.append((len(spans), node.label, position, waiting))
                    spans.append(_UNFINISHED)
                    waiting = iter(below)
                    break
            else:
                if not ancestors:
                    return spans
                index, label, start, waiting = ancestors.pop()
                spans[index] = label, start, position

    def rewrite(self, rule: Callable[[Tree], Tree]) -> Tree:
        """Replace each phrase by `rule(phrase)`, from the leaves up.

        The rule sees a phrase whose children have been rewritten already. Subtrees that it
        returns as they are stay shared with this tree.

        >>> tree = Tree("S", (Tree("NP", (Tree("PRP", ("we",)),)),))
        >>> print(tree.rewrite(lambda phrase: Tree(phrase.label.lower(), phrase.children)))
        (s (np (PRP we)))
        """
        if self.is_tag:
            return self
        phrase, waiting, changed = self, iter(self.children), False
        done: list[Node] = []
        ancestors = []
        while True:
            for child in waiting:
                if isinstance(child, str) or (
                    len(below := child.children) == 1 and isinstance(below[0], str)
                ):
                    done.append(child)
                else:
                    ancestors.append((phrase, waiting, changed, done))
                    phrase, waiting, changed, done = child, iter(below), False, []
                    break
            else:
                result = rule(Tree(phrase.label, tuple(done)) if changed else phrase)
                if not ancestors:
                    return result
                is_new = result is not phrase
                phrase, waiting, changed, done = ancestors.pop()
                changed |= is_new
                done.append(result)

    def nodes(self) -> Iterator[Node]:
        """Yield every phrase, tag and word, parents before children and left before right."""
        stack: list[Node] = [self]
        while stack:
            node = stack.pop()
            yield node
            if not isinstance(node, str):
                stack += node.children[::-1]

    def depth(self) -> int:
        """Return the number of phrases on the longest path down to a word."""
        depth, row = 0, [] if self.is_tag else [self]
        while row:
            below = (child for phrase in row for child in phrase.children)
            depth, row = depth + 1, [n for n in below if not (isinstance(n, str) or n.is_tag)]
        return depth

    def _repr_svg_(self) -> str:
        """Return the picture that a notebook shows."""
        from explorer.draw.svg import draw_tree

        return draw_tree(self)

    def __eq__(self, other: object) -> bool:
        """Compare without recursion, which a tuple's own comparison uses. Its hash still serves."""
        pairs = [(self, other)]
        for one, two in pairs:  # the list grows as it is read
            if one is two:
                continue
            if not isinstance(two, Tree) or one.label != two.label:
                return False
            if len(one.children) != len(two.children):
                return False
            for ours, theirs in zip(one.children, two.children, strict=True):
                if not isinstance(ours, str):
                    pairs.append((ours, theirs))
                elif ours != theirs:
                    return False
        return True

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __str__(self) -> str:
        r"""Return Penn brackets on one line, which read back as this tree.

        >>> print(Tree("X", (Tree("SYM", (":-)",)), Tree("SYM", ("\\",)))))
        (X (SYM :-\)) (SYM \ ))
        """
        parts: list[str] = []
        stack: list[Node | None] = [self]  # None closes a bracket
        while stack:
            node = stack.pop()
            if node is None:
                parts.append(" )" if parts[-1][-1] == "\\" else ")")
            elif isinstance(node, str):
                parts.append(f" {_escaped(node)}")
            else:
                parts.append(f" ({_escaped(node.label)}")
                stack.append(None)
                stack += node.children[::-1]
        return "".join(parts)[1:]

    def __repr__(self) -> str:
        return f"<Tree {self}>"


Node: TypeAlias = Tree | str
Token: TypeAlias = Tree | str
"""A tag over its word, or a word that has no tag."""
Sentence: TypeAlias = Sequence[Token]
Span: TypeAlias = tuple[str, int, int]
"""A label, the position of its first word, and the position after its last."""


def _escaped(text: str) -> str:
    return text.replace("(", "\\(").replace(")", "\\)")


def word_of(token: Token) -> str:
    return token if isinstance(token, str) else str(token.children[0])


def label_of(node: Node) -> str:
    """Return a node's label. A word with no tag stands for itself."""
    return node if isinstance(node, str) else node.label
