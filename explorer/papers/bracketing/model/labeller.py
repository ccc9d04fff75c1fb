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
"""The labels over one bracket, from the top down, as in S over VP. Empty for a dropped one."""
Context: TypeAlias = tuple[object, ...]

KEEP_ABOVE = 0.4
"""Chosen on the WSJ sample's dev set."""
_SMOOTHING = 2


class Site(NamedTuple):
    """What is known of a bracket when its turn comes."""

    bracket: Bracket
    daughters: tuple[str, ...]
    before: str
    after: str
    """The tags just outside it; empty at an end of the sentence."""
    place: str
    """`top`, or on which side its sister is, and whether that is a word or a phrase."""

    def contexts(self) -> list[Context]:
        """From the vaguest to the most exact."""
        (start, end), daughters, before, after, place = self
        vague = "top" if place == "top" else min(end - start, 2)
        ends = vague, daughters[0], daughters[-1]
        return [
            (vague,),
            (vague, daughters[0]),
            ends,
            (*ends, place),
            (*ends, place, after),
            (*ends, place, after, before, daughters[1:3]),
        ]


class Decision(NamedTuple):
    site: Site
    chain: Chain
    """The likeliest labels."""
    chance: float
    """That the gold tree has them here."""
    is_kept: bool


class Lesson(NamedTuple):
    """A bracketing to learn from, with its gold tree's `spans()`."""

    tokens: Sentence
    bracketing: Bracketing
    gold: Sequence[Span]
    settled: Mapping[Bracket, Chain] = {}
    """Brackets that have their labels already, from another parser."""


@dataclass(frozen=True, eq=False)
class Labeller:
    counts: Mapping[Context, Counter[Chain]]
    keep_above: float = KEEP_ABOVE
    """A bracket stays if the chance of its likeliest labels is above this."""

    @classmethod
    def train(cls, lessons: Iterable[Lesson]) -> "Labeller":
        """Learn from the bracketer's own output, so as to learn which of its brackets are wrong."""
        counts: defaultdict[Context, Counter[Chain]] = defaultdict(Counter)
        for lesson in lessons:
            for site, chain in _answers(lesson):
                for context in site.contexts():
                    counts[context][chain] += 1
        return cls(dict(counts))

    def label(
        self, tokens: Sentence, bracketing: Bracketing, settled: Mapping[Bracket, Chain] = {}
    ) -> tuple[Tree, list[Decision]]:
        decisions = []

        def choose(site: Site) -> Chain:
            if site.bracket in settled:
                return settled[site.bracket]
            decisions.append(decision := self.decide(site))
            return decision.chain if decision.is_kept else ()

        return build(tokens, bracketing, choose), decisions

    def decide(self, site: Site) -> Decision:
        """Each context's counts are smoothed by the vaguer ones, after Witten and Bell."""
        chances: defaultdict[Chain, float] = defaultdict(float)
        left_over = 1.0
        for context in reversed(site.contexts()):
            if seen := self.counts.get(context):
                # Vague contexts have seen hundreds of chains. Skip those too late to be kept.
                is_open = left_over > self.keep_above or site.place == "top"
                spare = _SMOOTHING * len(seen)
                left_over /= seen.total() + spare
                for chain in seen if is_open else chances:
                    chances[chain] += left_over * seen[chain]
                left_over *= spare
        chances.pop((), None)
        chain = max(chances, key=chances.__getitem__, default=())
        is_kept = site.place == "top" or chances[chain] > self.keep_above
        return Decision(site, chain, chances[chain], is_kept)


def chains(spans: Sequence[Span]) -> dict[Bracket, Chain]:
    """
    >>> chains([("ROOT", 0, 2), ("S", 0, 2), ("NP", 0, 1)])
    {(0, 2): ('ROOT', 'S'), (0, 1): ('NP',)}
    """
    found: dict[Bracket, Chain] = {}
    for label, start, end in spans:
        found[start, end] = (*found.get((start, end), ()), label)
    return found


def build(tokens: Sentence, bracketing: Bracketing, choose: Callable[[Site], Chain]) -> Tree:
    """The tree in which each bracket has the labels chosen for it."""
    tags = [*map(label_of, tokens), ""]  # the last also serves as the one before the first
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
        for label in reversed(choose(site)):
            nodes = (Tree(label, nodes),)
        built[bracket] = nodes
    top, *others = nodes
    return Tree(ROOT, nodes) if others or isinstance(top, str) or top.is_tag else top


def _answers(lesson: Lesson) -> list[tuple[Site, Chain]]:
    """Each bracket that is not settled, with its gold labels."""
    gold, answers = chains(lesson.gold), []

    def choose(site: Site) -> Chain:
        if site.bracket in lesson.settled:
            return lesson.settled[site.bracket]
        answers.append((site, chain := gold.get(site.bracket, ())))
        return chain

    build(lesson.tokens, lesson.bracketing, choose)
    return answers
