"""Selective parent annotation (Johnson's Figure 10): which annotations earn the gain?

The grammar of fully annotated trees already holds every rule with its context. Dropping the other
annotations from its counts gives a selection's grammar with no new pass over the training trees.
"""

from collections import Counter
from collections.abc import Iterable
from itertools import starmap
from typing import NamedTuple

from explorer.evaluation.evaluate import Evaluation, evaluate, expected_seconds
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet
from explorer.scoring.brackets import Score, score
from explorer.transforms.spec import step_spec
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.labels import category
from explorer.trees.tree import Tree

MIN_PHRASES = 10
ONE_PHRASE_IN = 1000
"""A selection is tried if it annotates `MIN_PHRASES` training phrases, and this share."""
MAX_POINTS = 80


class Selection(NamedTuple):
    """A selection annotates all phrases, those with a `label`, or those with it `under` another.

    >>> print(Selection("NP+SBJ", "S"), Selection("NP+SBJ", "S").spec)
    NP+SBJ^S parent:label="NP+SBJ",under=S
    """

    label: str | None = None
    under: str | None = None

    @property
    def spec(self) -> str:
        return step_spec("parent", self._asdict())

    def covers(self, label: str, parent: str) -> bool:
        return self.label in (None, label) and self.under in (None, parent)

    def __str__(self) -> str:
        if self.label is None:
            return "All"
        return self.label if self.under is None else f"{self.label}^{self.under}"


ALL = Selection()


class Point(NamedTuple):
    """A point is one selection's result. `gain` and `added_rules` are measured from `id`."""

    selection: Selection
    score: Score
    unparsed: int
    gain: float
    """The gain is in the mean of precision and recall, in percentage points."""
    added_rules: int


class Sweep:
    """A sweep holds the selections worth trying, and the `points` of those tried so far."""

    def __init__(self, treebank: Treebank, split: Split = Split()) -> None:
        self._treebank, self._split = treebank, split
        self.sentences = len(split.scored(treebank))
        pairs = _count_pairs(treebank.trees[index] for index in split.parts(len(treebank)).train)
        self.min_phrases = max(MIN_PHRASES, -(-pairs.total() // ONE_PHRASE_IN))
        candidates = _candidates(pairs)
        frequent = [item for item in candidates.most_common() if item[1] >= self.min_phrases]
        self.selections = dict([(ALL, pairs.total()), *frequent][:MAX_POINTS])
        """This counts the training phrases that each annotates, the most frequent first."""
        self.left_out = len(candidates) + 1 - len(self.selections)
        self.points: list[Point] = []
        self.baseline = Score()
        """The score of `id` is known once there is a point."""
        self._baseline_rules = 0
        self._annotated: Evaluation | None = None

    def expected_seconds(self, up_to: int = MAX_POINTS) -> float:
        """Guess how long `run` takes. A point costs less than a whole evaluation."""
        missing = min(up_to, len(self.selections)) - len(self.points)
        return 0.7 * missing * expected_seconds(self._treebank, self._split)

    def run(self, progress: Progress = quiet, up_to: int = MAX_POINTS) -> list[Point]:
        """Add points one by one. After a stop, this goes on where it left off."""
        wanted = list(self.selections)[:up_to]
        total = len(wanted)
        for done, selection in enumerate(wanted[len(self.points) :], start=len(self.points)):
            stage = part(progress, done / total, (done + 1) / total, f"{done} of {total} done, ")
            stage("Counting rules", 0)
            self.points.append(self._point(selection, stage))
        return self.points

    def example(self, selection: Selection) -> int:
        """Return the index of a tree of about ten tokens that the selection changes."""
        trees, lengths = self._treebank.trees, self._treebank.lengths
        in_order = sorted(range(len(trees)), key=lambda index: abs(lengths[index] - 10))
        changed = (i for i in in_order if any(starmap(selection.covers, _count_pairs([trees[i]]))))
        return next(changed, 0)

    def _point(self, selection: Selection, progress: Progress) -> Point:
        if self._annotated is None:
            self._annotated = self._evaluate_none_and_all(progress)
        annotated = self._annotated
        assert annotated.grammar is not None
        grammar = keeping_only(selection, annotated.grammar)
        if selection == ALL:
            total, unparsed = annotated.score, annotated.unparsed
        else:
            total, unparsed = _parse_and_score(grammar, annotated, progress)
        gain = mean_score(total) - mean_score(self.baseline)
        return Point(selection, total, unparsed, gain, len(grammar) - self._baseline_rules)

    def _evaluate_none_and_all(self, progress: Progress) -> Evaluation:
        treebank, split = self._treebank, self._split
        if not self._baseline_rules:
            plain = evaluate(treebank, "id", split=split, progress=part(progress, 0, 0.5))
            self.baseline, self._baseline_rules = plain.score, plain.rules or 0
        return evaluate(treebank, ALL.spec, split=split, progress=part(progress, 0.5, 1))


def mean_score(total: Score) -> float:
    """Return the mean of precision and recall, which Johnson's Figure 10 plots."""
    return (total.precision + total.recall) / 2


def keeping_only(selection: Selection, annotated: Grammar) -> Grammar:
    """Derive the grammar of `selection.spec` from that of `parent`, by adding up counts."""
    dropped = {
        symbol: category(symbol)
        for rule in annotated.rules
        for symbol in rule.rhs
        if isinstance(symbol, str) and not selection.covers(category(symbol), category(rule.lhs))
    }
    renamed: dict[Symbol, Symbol] = dict(dropped.items())
    counts: Counter[Rule] = Counter()
    for (lhs, rhs), count in annotated.counts.items():
        counts[Rule(dropped.get(lhs, lhs), tuple(map(renamed.get, rhs, rhs)))] += count
    return Grammar(counts, annotated.start)


def _parse_and_score(grammar: Grammar, like: Evaluation, progress: Progress) -> tuple[Score, int]:
    """Return the score on another evaluation's sentences, and how many have no parse."""
    from explorer.parsing.pcfg.viterbi import ViterbiParser  # Numba is slow to import

    with building_trees():
        sentences = [outcome.sentence for outcome in like.outcomes]
        parses = ViterbiParser(grammar).parse_all(sentences, progress=progress)
        scores = (
            score(outcome.gold, like.pipeline.undo(parse.tree) if parse else None)
            for outcome, parse in zip(like.outcomes, parses, strict=True)
        )
        return sum(scores, Score()), sum(not parse for parse in parses)


def _count_pairs(trees: Iterable[Tree]) -> Counter[tuple[str, str]]:
    """Count how often each phrase label occurs under each other."""
    return Counter(
        (child.label, phrase.label)
        for tree in trees
        for phrase in tree.phrases()
        for child in phrase.children
        if not (isinstance(child, str) or child.is_tag)
    )


def _candidates(pairs: Counter[tuple[str, str]]) -> Counter[Selection]:
    """Count the phrases of each label and pair, except labels that always have one parent."""
    parents = Counter(label for label, _ in pairs)
    found: Counter[Selection] = Counter()
    for (label, parent), times in sorted(pairs.items()):
        if parents[label] > 1:
            found[Selection(label)] += times
            found[Selection(label, parent)] = times
    return found
