"""The features that a field might take next (the paper's section 5)."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations_with_replacement, product

from explorer.papers.fields.model.corpus import Corpus
from explorer.papers.fields.model.features import MAX_NODES, Feature, atom, joined
from explorer.papers.fields.model.occurrences import DagTable, TooCommonError

_MAX_STEPPING_STONES = 250


class Candidates:
    """Only features found in at least `least_count` of the corpus's dags, repeats counted."""

    def __init__(self, corpus: Corpus, table: DagTable, least_count: int = 1) -> None:
        self._corpus, self._table, self._least_count = corpus, table, least_count
        self._atoms = self._attested(map(atom, table.nodes))
        self._attributes: dict[tuple[str, str], list[str]] = {}
        for upper, name, lower in table.arcs:
            if self._attested([joined(atom(upper), 0, name, atom(lower), 0)]):
                self._attributes.setdefault((upper, lower), []).append(name)
        self._unions: dict[tuple[Feature, Feature], list[Feature]] = {}
        self._extensions: dict[Feature, list[Feature]] = {}

    def around(self, field: Sequence[Feature], reach: int = 1) -> list[Feature]:
        """Single nodes, and each feature of the field joined to another or to a single node.

        Those are the paper's. Each further unit of `reach` joins one more node to the commonest.
        """
        found = [*self._atoms, *(new for old in field for new in self._extended(old))]
        for pair in combinations_with_replacement(field, 2):
            if pair not in self._unions:
                self._unions[pair] = self._attested(self._joins(*pair))
            found += self._unions[pair]
        known = newest = dict.fromkeys(found)
        for _ in range(reach - 1):
            stones = sorted(newest, key=self._support, reverse=True)[:_MAX_STEPPING_STONES]
            newest = {
                new: None for old in stones for new in self._extended(old) if new not in known
            }
            known = known | newest
        return [feature for feature in known if feature not in field]

    def _extended(self, feature: Feature) -> list[Feature]:
        if feature not in self._extensions:
            joins = (new for single in self._atoms for new in self._joins(feature, single))
            self._extensions[feature] = self._attested(joins)
        return self._extensions[feature]

    def _joins(self, one: Feature, other: Feature) -> Iterator[Feature]:
        if len(one.labels) + len(other.labels) > MAX_NODES:
            return
        for upper, lower in (one, other), (other, one):
            taken = {arc[:2] for arc in upper.arcs}
            for (source, above), (target, below) in product(
                enumerate(upper.labels), enumerate(lower.labels)
            ):
                for name in self._attributes.get((above, below), ()):
                    if (source, name) not in taken:
                        yield joined(upper, source, name, lower, target)

    def _attested(self, features: Iterable[Feature]) -> list[Feature]:
        return [new for new in dict.fromkeys(features) if self._support(new) >= self._least_count]

    def _support(self, feature: Feature) -> int:
        try:
            return int(self._corpus.counts[self._table.occurrences(feature).dags].sum())
        except TooCommonError:
            return 0
