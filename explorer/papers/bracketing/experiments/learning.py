"""Learn bracketing rules from a treebank, and score them on sentences that were held out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import require_tags
from explorer.papers.bracketing.model.notation import RuleList
from explorer.papers.bracketing.model.options import Example, Learned, Options
from explorer.papers.bracketing.model.rules import Rule
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import MAX_LENGTH, Sentence, Tree, label_of

if TYPE_CHECKING:
    from explorer.papers.bracketing.model.batch import Batch, Replay


@dataclass(frozen=True)
class Setup:
    """Which sentences train and are scored. The split's own `max_length` plays no part."""

    min_length: int = 2
    max_length: int = 40
    train_size: int | None = None
    """The first so many training sentences in the range, or all that there are."""
    options: Options = Options()
    train_max_length: int | None = None
    """Train on sentences up to this length, in place of `max_length`."""
    test_alone: bool = False
    """Leave the dev sentences out of the score, as is right for options chosen on them."""

    def __post_init__(self) -> None:
        for name, longest in ("range", self.max_length), ("training range", self.longest_trained):
            if not 1 <= self.min_length <= longest:
                raise ExplorerError(
                    f"The {name} of {self.min_length} to {longest} tokens is impossible: the "
                    "shortest length must be at least 1, and no more than the longest."
                )
            if not 2 <= longest <= MAX_LENGTH:
                raise ExplorerError(
                    f"The longest sentence must be 2 to {MAX_LENGTH} tokens, not {longest}. "
                    "A sentence of one word has no brackets."
                )
        if self.train_size is not None and self.train_size < 0:
            raise ExplorerError(f"The training size must be 0 or more, not {self.train_size}.")

    @property
    def longest_trained(self) -> int:
        return self.max_length if self.train_max_length is None else self.train_max_length


BEST = Setup(
    max_length=15,
    options=Options(min_gain=2, repeats=True, words=True, wide=True),
    train_max_length=40,
    test_alone=True,
)
"""What scored highest on the WSJ sample's dev sentences of 2–15 words, so it leaves them out."""


@dataclass(frozen=True, eq=False)
class Brackets:
    """A list of rules and its scores. Sentence i of `test` is the tree `test_indices[i]`."""

    setup: Setup
    training_indices: Sequence[int]
    test_indices: Sequence[int]
    training: Replay
    test: Replay
    """Like `training`, it holds the curve, each rule's effect and each sentence's crossings."""
    _batches: tuple[Batch, Batch]

    @property
    def rules(self) -> list[Learned]:
        """With their gains on the training sentences."""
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
        """Other rules, on the same sentences and from the same start. It is quick."""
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
    """Binary trees over tagged sentences, with X for every label."""
    from explorer.papers.bracketing.model.batch import Batch

    start = Options(rules.start, rules.seed).first_bracketing
    with building_trees():
        replay = Batch([Example(tokens, start(tokens)) for tokens in sentences]).replay(rules.rules)
        found = zip(replay.bracketings(), sentences, strict=True)
        return [bracketing.tree(tokens) for bracketing, tokens in found]


def unknown_tags(treebank: Treebank, rules: Sequence[Rule]) -> list[str]:
    """Tags that rules name and the treebank lacks: a slip, or a list for another tag set."""
    cues = (cue for rule in rules for cue in rule.trigger.before + rule.trigger.after)
    unknown = {cue.text for cue in cues if not cue.is_word}
    for tree in treebank.trees:
        if not unknown:
            break
        unknown.difference_update(map(label_of, tree.tokens()))
    return sorted(unknown)


def training_pool(treebank: Treebank, setup: Setup, split: Split = Split()) -> list[int]:
    """The index of every training sentence in the range, whatever `setup.train_size` is."""
    train = split.parts(len(treebank)).train
    return _in_range(treebank, train, "training", setup.min_length, setup.longest_trained)


def scored_indices(treebank: Treebank, setup: Setup, split: Split = Split()) -> list[int]:
    """Dev and test sentences in the range; one kind alone if the split or the setup says so."""
    if not split.can_divide(len(treebank)):
        split.scored(treebank)  # which says how many trees are needed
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
    """The sentences, packed, under an empty list."""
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
