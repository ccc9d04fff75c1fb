"""A treebank's flat rules, divided for training, tuning and testing."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import require_tags
from explorer.papers.frames.model.flat import Occurrence, known_labels, occurrences, with_labels
from explorer.papers.frames.model.frame import Counts, FlatRule
from explorer.papers.frames.model.options import Clauses
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, quiet, reporting
from explorer.treebank.split import Parts, Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import ROOT, Tree

_HINTS = 8


@dataclass(frozen=True, eq=False, repr=False)
class FrameData:
    train: list[Occurrence]
    dev: list[Occurrence]
    test: list[Occurrence]
    labels: tuple[str, ...]
    """Every label that a frame may hold, sorted. The head's blank is not one."""
    parts: Parts
    """The trees that each part comes from."""

    def __repr__(self) -> str:
        return f"<FrameData of {len(self.train):,} / {len(self.dev):,} / {len(self.test):,} rules>"

    @cached_property
    def counts(self) -> Counts:
        """Count how often each rule occurs in training."""
        return Counter(rules_of(self.train))

    def held_out(self, part: Literal["test", "dev"] = "test") -> list[Occurrence]:
        """Return the clauses to score, or raise an error that says why there are none."""
        if found := self.dev if part == "dev" else self.test:
            return found
        trees = len(self.parts.dev if part == "dev" else self.parts.test)
        raise ExplorerError(
            f"There is no {part} rule to score: "
            + (
                f"no {part} tree has a clause with a verb."
                if trees
                else f"the treebank is too small to split, or its {part} share is 0%."
            )
        )

    def half(self) -> "FrameData":
        """Keep the first half of the training rules. Labels stay, so perplexities compare."""
        train = self.train[: (len(self.train) + 1) // 2]
        parts = self.parts._replace(train=range(train[-1].index + 1))
        return replace(self, train=train, parts=parts)


def rules_of(found: Iterable[Occurrence]) -> list[FlatRule]:
    return [occurrence.rule for occurrence in found]


def frame_data(
    treebank: Treebank,
    clauses: Clauses = Clauses(),
    split: Split = Split(),
    progress: Progress = quiet,
) -> FrameData:
    """Extract the flat rule of every clause. In a tiny treebank, dev and test may be empty."""
    size = len(treebank)
    parts = split.parts(size) if split.can_divide(size) else Parts(range(size), range(0), range(0))
    with building_trees():
        found = [
            occurrence
            for index in reporting(range(size), "Flattening clauses", progress)
            for occurrence in occurrences(treebank.original(index), index, clauses)
        ]
        known = known_labels(each for each in found if each.index in parts.train)
        train, dev, test = (
            [with_labels(each, known) for each in found if each.index in part] for part in parts
        )
    if not train:
        require_tags(treebank)
        raise ExplorerError(_no_rules(treebank, clauses))
    return FrameData(train, dev, test, tuple(sorted(known)), parts)


def _no_rules(treebank: Treebank, clauses: Clauses) -> str:
    nodes = [node for tree in treebank.trees for node in tree.nodes() if isinstance(node, Tree)]
    labels = [node.label for node in nodes if not node.is_tag and node.label != ROOT]
    tags = [node.label for node in nodes if node.is_tag]
    return (
        f"{treebank.place(0).file}: no training tree has a clause {clauses.clause} over a verb "
        f"phrase {clauses.verb_phrase} with a verb tagged {' or '.join(clauses.verb_tags)}, so "
        "there are no flat rules. Name this treebank's clause label, verb phrase label and verb "
        "tags (--clause, --verb-phrase and --verb-tags on the command line). If its verbs stand "
        "directly under the clause, give the clause's label for the verb phrase too.\n"
        f"Its commonest labels: {_commonest(labels)}\nIts commonest tags: {_commonest(tags)}"
    )


def _commonest(labels: Sequence[str]) -> str:
    return " ".join(label for label, _ in Counter(labels).most_common(_HINTS)) or "none"
