"""Learn bracketing rules from a treebank, and score them on sentences that were held out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated

from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import require_tags
from explorer.papers.bracketing.model.notation import RuleList
from explorer.papers.bracketing.model.options import Example, Learned, Options
from explorer.papers.bracketing.model.rules import Rule
from explorer.runtime.memory import building_trees
from explorer.runtime.options import check_options, option
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import MAX_LENGTH, Sentence, Tree, label_of
from explorer.wording import count

if TYPE_CHECKING:
    from explorer.papers.bracketing.model.batch import Batch, Replay

_TOKENS_A_SECOND = 25_000


@dataclass(frozen=True)
class Setup:
    """A setup says which sentences train and are scored. The split's `max_length` is not used."""

    min_length: int = option(
        2,
        "The shortest sentence that trains or is scored, in tokens.",
        title="Shortest sentence in the range",
        least=1,
        most=MAX_LENGTH,
        link="shortest",
    )
    max_length: int = option(
        40,
        "The longest sentence that trains or is scored, in tokens.",
        title="Longest sentence in the range",
        least=2,
        most=MAX_LENGTH,
        link="longest",
    )
    train_size: int | None = option(
        None,
        "Learn from only the first so many training sentences in the range.",
        title="Training sentences",
        least=0,
        link="train",
    )
    options: Annotated[Options, "Learning"] = Options()
    train_max_length: int | None = option(
        None,
        "Train on sentences up to this length, if it differs from the longest that is scored.",
        title="Longest training sentence",
        least=2,
        most=MAX_LENGTH,
        link="train-longest",
    )
    test_alone: bool = option(
        False,
        "Leave the dev sentences out of the score, as is right for options chosen on them.",
        title="Score test sentences only",
        flag="--test",
        link="test-only",
    )

    def __post_init__(self) -> None:
        for name, longest in ("range", self.max_length), ("training range", self.longest_trained):
            if longest < max(self.min_length, 2):
                raise ExplorerError(
                    f"The {name} of {self.min_length} to {count(longest, 'token')} is impossible: "
                    + (
                        "the shortest length is more than the longest."
                        if longest < self.min_length
                        else "a sentence of one word has no brackets."
                    )
                )
        check_options(self)

    @property
    def longest_trained(self) -> int:
        return self.max_length if self.train_max_length is None else self.train_max_length


BEST = Setup(
    max_length=15,
    options=Options(min_gain=2, repeats=True, words=True, wide=True),
    train_max_length=40,
    test_alone=True,
)
"""This setup did best on the WSJ sample's dev sentences of 2–15 words, so it does not score dev."""


@dataclass(frozen=True, eq=False)
class Brackets:
    """This is a list of rules with its scores. Sentence i of `test` is tree `test_indices[i]`."""

    setup: Setup
    training_indices: Sequence[int]
    test_indices: Sequence[int]
    training: Replay
    test: Replay
    """Like `training`, it holds the curve, each rule's effect and each sentence's crossings."""
    _batches: tuple[Batch, Batch]

    @property
    def rules(self) -> list[Learned]:
        """Return the rules with their gains on the training sentences."""
        return self.training.learned()

    @property
    def baseline(self) -> float:
        return self.test.baseline

    @property
    def accuracy(self) -> float:
        return self.test.accuracy

    def rule_list(self) -> RuleList:
        return RuleList.of(self.rules, self.setup.options)

    def rescored(self, rules: Sequence[Rule]) -> Brackets:
        """Score other rules on the same sentences, from the same start. This is quick."""
        training, test = (one.replay(rules, self.setup.options.scoring) for one in self._batches)
        return replace(self, training=training, test=test)


def learn_brackets(
    treebank: Treebank,
    setup: Setup = Setup(),
    split: Split = Split(),
    progress: Progress = quiet,
    *,
    training: Sequence[int] | None = None,
    trees: Sequence[Tree] | None = None,
) -> Brackets:
    """Learn from the first training sentences in the range; score every dev and test one in it.

    `training` gives the indices to learn from instead, such as a sample of `training_pool`.
    `trees` stands in for `treebank.trees`, index for index: the same trees with noisy tags, say.
    """
    from explorer.papers.bracketing.model.learner import learn  # Numba is slow to import

    unscored = _unscored(treebank, setup, split, part(progress, 0, 0.1), training, trees)
    examples = unscored._batches[0].examples
    learned = learn(examples, setup.options, part(progress, 0.1, 1))
    return unscored.rescored([one.rule for one in learned])


def expected_seconds(treebank: Treebank, setup: Setup, split: Split = Split()) -> float:
    """Guess roughly how long `learn_brackets` takes."""
    lengths = (treebank.lengths[index] for index in split.parts(len(treebank)).train)
    in_range = [n for n in lengths if setup.min_length <= n <= setup.longest_trained]
    extras = setup.options.repeats + setup.options.words + setup.options.wide
    return sum(in_range[: setup.train_size]) * (1 + extras / 2) / _TOKENS_A_SECOND


def score_rules(
    treebank: Treebank,
    rules: RuleList,
    setup: Setup = Setup(),
    split: Split = Split(),
    progress: Progress = quiet,
) -> Brackets:
    """Score a user's list, from its own start. Rules that are switched off are left out."""
    setup = replace(setup, options=replace(setup.options, start=rules.start, seed=rules.seed))
    return _unscored(treebank, setup, split, progress).rescored(rules.rules)


def bracket(sentences: Sequence[Sentence], rules: RuleList) -> list[Tree]:
    """Return a binary tree over each tagged sentence, with X for every label."""
    from explorer.papers.bracketing.model.batch import Batch

    start = Options(rules.start, rules.seed).first_bracketing
    with building_trees():
        replay = Batch([Example(tokens, start(tokens)) for tokens in sentences]).replay(rules.rules)
        found = zip(replay.bracketings(), sentences, strict=True)
        return [bracketing.tree(tokens) for bracketing, tokens in found]


def unknown_tags(treebank: Treebank, rules: Iterable[Rule]) -> list[str]:
    """Return the tags that rules name and the treebank lacks, which may be typing mistakes."""
    cues = (cue for rule in rules for cue in rule.trigger.before + rule.trigger.after)
    unknown = {cue.text for cue in cues if not cue.is_word}
    for tree in treebank.trees:
        if not unknown:
            break
        unknown.difference_update(map(label_of, tree.tokens()))
    return sorted(unknown)


def training_pool(treebank: Treebank, setup: Setup, split: Split = Split()) -> list[int]:
    """Return the index of every training sentence in the range, whatever `train_size` is."""
    train = split.parts(len(treebank)).train
    return _in_range(treebank, train, "training", setup.min_length, setup.longest_trained)


def scored_indices(treebank: Treebank, setup: Setup, split: Split = Split()) -> list[int]:
    """Return the dev and test sentences in the range, or one set if the split or setup asks."""
    if not split.can_divide(len(treebank)):
        split.scored(treebank)  # This raises an error that says how many trees are needed.
    _, dev, test = split.parts(len(treebank))
    if split.score_on == "dev":
        indices, name = dev, "dev"
    elif setup.test_alone:
        indices, name = test, "test"
    else:
        indices, name = range(dev.start, test.stop), "dev or test"
    return _in_range(treebank, indices, name, setup.min_length, setup.max_length)


def _in_range(treebank: Treebank, indices: range, name: str, least: int, most: int) -> list[int]:
    lengths = treebank.lengths
    found = [index for index in indices if least <= lengths[index] <= most]
    if not any(lengths[index] > 1 for index in found):
        had = [lengths[index] for index in indices]
        raise ExplorerError(
            f"{treebank.place(0).file}: no {name} sentence has {max(least, 2)} to {most} tokens."
            + (f" The shortest has {min(had)} and the longest {max(had)}." if had else "")
        )
    return found


def _unscored(
    treebank: Treebank,
    setup: Setup,
    split: Split,
    progress: Progress,
    training: Sequence[int] | None = None,
    trees: Sequence[Tree] | None = None,
) -> Brackets:
    """Pack the training and test sentences, and score them under an empty list of rules."""
    from explorer.papers.bracketing.model.batch import Batch

    require_tags(treebank)
    test = scored_indices(treebank, setup, split)
    if training is None:
        training = training_pool(treebank, setup, split)[: setup.train_size]
    trees = trees or treebank.trees
    with building_trees():
        indices = reporting([*training, *test], "Bracketing naively", progress)
        examples = [setup.options.example(trees[index]) for index in indices]
        batches = Batch(examples[: len(training)]), Batch(examples[len(training) :])
    return Brackets(setup, training, test, batches[0].replay([]), batches[1].replay([]), batches)
