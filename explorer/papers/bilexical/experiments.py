"""Learn a bilexical grammar, and score its held-out dependencies beside two baselines'."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

from explorer.evaluation.evaluate import Evaluation, require_tags
from explorer.evaluation.sentence import TextReader
from explorer.papers.bilexical.model.grammar import BilexicalGrammar
from explorer.papers.bilexical.model.learning import LearnedGrammar
from explorer.papers.bilexical.model.parser import parse
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.scoring.brackets import Score
from explorer.scoring.evalb_parameters import COLLINS
from explorer.tagging.tagger import with_bare_words
from explorer.treebank.dependencies import NO_HEAD, Dependencies, Word, dependencies_of, words_of
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

MEASURES = {
    "words": "All words",
    "no_punctuation": "No punctuation",
    "roots": "Roots",
    "sentences": "Whole sentences",
}
BY_TAG = "tag:"
"""This prefix and a tag name the measure over the words that have the tag."""
BASELINE_PIPELINE = "parent"
_IDEAL_LENGTH, _EXAMPLES_TRIED = 10, 40


def train(treebank: Treebank, split: Split = Split(), progress: Progress = quiet) -> LearnedGrammar:
    """Learn a grammar from the dependencies that the head rules find in the training trees."""
    require_tags(treebank)
    with building_trees():
        trees = reporting(split.training(treebank), "Finding heads", part(progress, 0, 0.5))
        return LearnedGrammar(list(map(dependencies_of, trees)), progress=part(progress, 0.5, 1))


def read_words(reader: TextReader, text: str) -> tuple[Word, ...]:
    """Tokenize and tag plain text as the training trees would be."""
    return words_of(with_bare_words(reader.read(text).tokens, reader.tagger.bare))


class ParsePair(NamedTuple):
    """A gold tree, and a system's parse of its words."""

    gold: Dependencies
    parse: Dependencies | None
    """If there is none, every word counts as wrong."""

    @property
    def wrong(self) -> list[int]:
        """Return the positions of the words with the wrong head."""
        heads = enumerate(self.gold.heads)
        return [at for at, head in heads if not self.parse or self.parse.heads[at] != head]

    def score(self, measure: str = "words") -> Score:
        """Count the right heads. Each word has one in each tree, so precision equals recall."""
        wrong, words = set(self.wrong), self.gold.words
        if measure == "sentences":
            return Score(int(not wrong), 1, 1)
        counted = set(range(len(words)))
        if measure == "roots":
            counted = {self.gold.root}
        elif measure == "no_punctuation":
            counted = {at for at in counted if words[at].tag not in COLLINS.deleted_labels}
        elif measure.startswith(BY_TAG):
            counted = {at for at in counted if BY_TAG + words[at].tag == measure}
        return Score(len(counted - wrong), len(counted), len(counted))


@dataclass(frozen=True, eq=False)
class AttachmentScores:
    """One system's parses of the held-out sentences, and their unlabelled attachment scores."""

    name: str
    outcomes: dict[int, ParsePair] = field(repr=False)
    """The keys are positions in `Treebank.trees`."""
    _totals: dict[str, Score] = field(default_factory=dict, repr=False)

    def score(self, measure: str = "words") -> Score:
        if measure not in self._totals:
            scores = (outcome.score(measure) for outcome in self.outcomes.values())
            self._totals[measure] = sum(scores, Score())
        return self._totals[measure]

    def percent(self, measure: str = "words") -> float | None:
        """Return the percentage that is right, or None if the measure counts no word."""
        score = self.score(measure)
        return score.recall if score.gold else None

    def printed(self, measure: str) -> str:
        return "–" if (percent := self.percent(measure)) is None else f"{percent:.1f}"

    @property
    def unparsed(self) -> int:
        return sum(outcome.parse is None for outcome in self.outcomes.values())

    def worst_first(self, measure: str) -> list[int]:
        """Return the sentences that the measure looks at, those with the most errors first."""
        scores = {index: outcome.score(measure) for index, outcome in self.outcomes.items()}
        return sorted((i for i in scores if scores[i].gold), key=lambda i: -scores[i].errors)

    def hardest_tags(self, limit: int) -> list[str]:
        """Return the measures of the tags whose words have the most wrong heads."""
        tags = (one.gold.words[at].tag for one in self.outcomes.values() for at in one.wrong)
        return [BY_TAG + tag for tag, _ in Counter(tags).most_common(limit)]

    def summary(self) -> dict[str, object]:
        """Return what `dependencies --json` prints."""
        sizes = {"sentences": len(self.outcomes), "words": self.score().gold}
        right = {measure: self.percent(measure) for measure in MEASURES}
        return {"model": self.name, **sizes, "unparsed": self.unparsed, "right": right}


def score_bilexical(
    grammar: BilexicalGrammar,
    treebank: Treebank,
    split: Split = Split(),
    progress: Progress = quiet,
) -> AttachmentScores:
    """Parse the held-out sentences from their gold tags."""
    indices = reporting(split.scored(treebank), "Parsing", progress)
    return AttachmentScores("bilexical", {i: _parsed(grammar, treebank.trees[i]) for i in indices})


def score_next_word(treebank: Treebank, split: Split = Split()) -> AttachmentScores:
    """Score the baseline that hangs each word from the next, and the last from ROOT."""
    outcomes = {}
    for index in split.scored(treebank):
        gold = dependencies_of(treebank.trees[index])
        outcomes[index] = ParsePair(
            gold, gold._replace(heads=(*range(1, len(gold.words)), NO_HEAD))
        )
    return AttachmentScores("next word", outcomes)


def score_phrases(evaluation: Evaluation) -> AttachmentScores:
    """Score the dependencies that the head rules read off a phrase-structure parser's trees."""
    outcomes = {
        one.index: ParsePair(
            dependencies_of(one.gold), dependencies_of(one.parse) if one.parse else None
        )
        for one in evaluation.outcomes
    }
    return AttachmentScores(f"{evaluation.name} PCFG", outcomes)


def choose_example(grammar: BilexicalGrammar, treebank: Treebank, split: Split) -> int:
    """Choose a short held-out sentence with one error, if possible in a preposition's head."""

    def penalty(index: int) -> tuple[int, bool]:
        outcome = _parsed(grammar, treebank.trees[index])
        is_preposition = any(outcome.gold.words[at].tag == "IN" for at in outcome.wrong)
        return abs(len(outcome.wrong) - 1), not is_preposition

    short = sorted(split.scored(treebank), key=lambda i: abs(treebank.lengths[i] - _IDEAL_LENGTH))
    return min(short[:_EXAMPLES_TRIED], key=penalty)


def _parsed(grammar: BilexicalGrammar, tree: Tree) -> ParsePair:
    gold = dependencies_of(tree)
    return ParsePair(gold, parse(grammar, gold.words).tree)
