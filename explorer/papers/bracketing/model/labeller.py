"""Turn a binary bracketing into a labelled tree: the step that Brill's paper leaves for later.

Brackets are visited from the smallest up, and each is labelled or dropped as brackets like it were
in training. The daughters of a dropped bracket pass to the one above. A single word counts as a
bracket too, which is how a pronoun becomes a noun phrase.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from explorer.papers.bracketing.model.bracketing import Bracket, Bracketing
from explorer.trees.tree import ROOT, Node, Sentence, Span, Tree, label_of

Chain: TypeAlias = tuple[str, ...]
"""A chain lists one bracket's labels top-down, as in S over VP. A dropped bracket has none."""
Context: TypeAlias = tuple[object, ...]

KEEP_ABOVE = 0.4
"""This threshold was chosen on the WSJ sample's dev set."""
_SMOOTHING = 2


class Site(NamedTuple):
    """A site holds the features of one bracket, which are known once its daughters are labelled."""

    bracket: Bracket
    daughters: tuple[str, ...]
    before: str
    after: str
    """`before` and `after` are the tags just outside it, or empty at an end of the sentence."""
    place: str
    """This is `top`, or says on which side its sister is and whether that is a word or a phrase."""

    def contexts(self) -> list[Context]:
        """Return the contexts to back off through, from the most general to the most specific."""
        (start, end), daughters, before, after, place = self
        size = "top" if place == "top" else min(end - start, 2)
        ends = size, daughters[0], daughters[-1]
        return [
            (size,),
            (size, daughters[0]),
            ends,
            (*ends, place),
            (*ends, place, after),
            (*ends, place, after, before, daughters[1:3]),
        ]


class Decision(NamedTuple):
    site: Site
    chain: Chain
    probability: float
    """This is the probability that the gold tree has `chain`, the likeliest labels, here."""
    is_kept: bool


class Instance(NamedTuple):
    """A training instance is a bracketing together with its gold tree's `spans()`."""

    tokens: Sentence
    bracketing: Bracketing
    gold: Sequence[Span]
    settled: Mapping[Bracket, Chain] = {}
    """These brackets have their labels already, from another parser."""


@dataclass(frozen=True, eq=False)
class Labeller:
    counts: Mapping[Context, Counter[Chain]]
    keep_above: float = KEEP_ABOVE
    """A bracket stays if the probability of its likeliest labels is above this."""

    @classmethod
    def train(cls, instances: Iterable[Instance]) -> "Labeller":
        """Learn from the bracketer's own output, so as to learn which of its brackets are wrong."""
        counts: defaultdict[Context, Counter[Chain]] = defaultdict(Counter)
        for instance in instances:
            for site, chain in _answers(instance):
                for context in site.contexts():
                    counts[context][chain] += 1
        return cls(dict(counts))

    def label(
        self, tokens: Sentence, bracketing: Bracketing, settled: Mapping[Bracket, Chain] = {}
    ) -> tuple[Tree, list[Decision]]:
        decisions = []

        def choose(site: Site) -> Chain:
            decisions.append(decision := self.decide(site))
            return decision.chain if decision.is_kept else ()

        return build(tokens, bracketing, choose, settled), decisions

    def decide(self, site: Site) -> Decision:
        """Choose a bracket's labels, by Witten–Bell interpolation of its contexts' counts."""
        probabilities: defaultdict[Chain, float] = defaultdict(float)
        left_over = 1.0
        for context in reversed(site.contexts()):
            if seen := self.counts.get(context):
                # General contexts have seen hundreds of chains. Skip those too late to be kept.
                is_open = left_over > self.keep_above or site.place == "top"
                spare = _SMOOTHING * len(seen)
                left_over /= seen.total() + spare
                for chain in seen if is_open else probabilities:
                    probabilities[chain] += left_over * seen[chain]
                left_over *= spare
        probabilities.pop((), None)
        chain = max(probabilities, key=probabilities.__getitem__, default=())
        is_kept = site.place == "top" or probabilities[chain] > self.keep_above
        return Decision(site, chain, probabilities[chain], is_kept)


def chains(spans: Sequence[Span]) -> dict[Bracket, Chain]:
    """Group the labels of a tree's spans by bracket.

    >>> chains([("ROOT", 0, 2), ("S", 0, 2), ("NP", 0, 1)])
    {(0, 2): ('ROOT', 'S'), (0, 1): ('NP',)}
    """
    found: dict[Bracket, Chain] = {}
    for label, start, end in spans:
        found[start, end] = (*found.get((start, end), ()), label)
    return found


def build(
    tokens: Sentence,
    bracketing: Bracketing,
    choose: Callable[[Site], Chain],
    settled: Mapping[Bracket, Chain] = {},
) -> Tree:
    """Build the tree in which each bracket has its `settled` labels, or those from `choose`."""
    tags = [*map(label_of, tokens), ""]  # The empty tag serves both ends of the sentence.
    places = {(0, len(tokens)): "top"}
    for at, (start, end) in enumerate(bracketing.spans, 1):
        places[start, at] = "before a word" if end - at == 1 else "before a phrase"
        places[at, end] = "after a word" if at - start == 1 else "after a phrase"
    divides = {bracket: at for at, bracket in enumerate(bracketing.spans, 1)}
    built: dict[Bracket, tuple[Node, ...]] = {}
    for bracket in sorted(places, key=lambda one: (one[1] - one[0], one)):
        (start, end), middle = bracket, divides.get(bracket)
        nodes = built[start, middle] + built[middle, end] if middle else (tokens[start],)
        daughters = tuple(map(label_of, nodes))
        site = Site(bracket, daughters, tags[start - 1], tags[end], places[bracket])
        for label in reversed(settled[bracket] if bracket in settled else choose(site)):
            nodes = (Tree(label, nodes),)
        built[bracket] = nodes
    top, *others = nodes
    return Tree(ROOT, nodes) if others or isinstance(top, str) or top.is_tag else top


def _answers(instance: Instance) -> list[tuple[Site, Chain]]:
    """Pair each bracket that is not settled with its gold labels."""
    gold, answers = chains(instance.gold), []

    def choose(site: Site) -> Chain:
        answers.append((site, chain := gold.get(site.bracket, ())))
        return chain

    build(instance.tokens, instance.bracketing, choose, instance.settled)
    return answers
