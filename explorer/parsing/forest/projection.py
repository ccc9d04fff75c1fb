"""What a transformed grammar's labels stand for in the treebank's own terms."""

from collections import Counter
from collections.abc import Sequence

from explorer.parsing.pcfg.grammar import ANY_ROOT, Grammar, Symbol, Terminal
from explorer.transforms.base import Transform
from explorer.trees.tree import Tree

_TOKENS = Tree("tag", ("one",)), Tree("tag", ("two",))


def plain_labels(symbol: Symbol, transform: Transform) -> tuple[str, ...]:
    """Return the labels that a node leaves when it is detransformed, outermost first.

    Undoing a small tree finds them, so a user's own transform needs to say nothing more.

    >>> from explorer.papers.johnson.adjunction import BarLevels
    >>> from explorer.trees.labels import inserted
    >>> plain_labels("NP", BarLevels()), plain_labels(inserted("N", "′"), BarLevels())
    (('NP',), ())
    """
    if isinstance(symbol, Terminal) or symbol == ANY_ROOT:
        return ()
    probe = transform.undo(Tree("top", (Tree(symbol, _TOKENS), _TOKENS[0])))
    return tuple(label for label, start, end in probe.spans() if (start, end) == (0, 2))


class Projection:
    def __init__(self, grammar: Grammar, symbols: Sequence[Symbol], transform: Transform) -> None:
        self.plain = [plain_labels(symbol, transform) for symbol in symbols]
        """[symbol] Its `plain_labels`."""
        self._start = self.plain[symbols.index(grammar.start)]
        self._above: Counter[tuple[str, str]] = Counter()
        plain_of = dict(zip(symbols, self.plain, strict=True))
        for rule, count in grammar.counts.items():
            chain = plain_of[rule.lhs] + (plain_of[rule.rhs[0]] if len(rule.rhs) == 1 else ())
            for index, upper in enumerate(chain):
                for lower in chain[index + 1 :]:
                    self._above[upper, lower] += count

    def outermost_first(self, labels: Sequence[str]) -> list[str]:
        """Sort labels over the same words into the order that training stacked them most often."""

        def depth(label: str) -> tuple[bool, int]:
            leads = [self._above[other, label] - self._above[label, other] for other in labels]
            return label not in self._start, sum((lead > 0) - (lead < 0) for lead in leads)

        return sorted(labels, key=depth)
