"""How rules are learned, and from what. The defaults are the paper's."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.papers.bracketing.model.bracketing import Bracketing, random_binary, right_linear
from explorer.papers.bracketing.model.rules import Rule
from explorer.trees.tree import Sentence, Span, Tree

STARTS = "right-linear", "random"
SCORINGS = {"non-crossing": (1, 0), "matched": (0, 1), "mixed": (1, 1)}
"""A bracket's points for crossing no gold bracket, and for being one."""


class Example(NamedTuple):
    """A sentence, the bracketing that rules start from, and its gold tree's `spans()`, if any."""

    tokens: Sentence
    start: Bracketing
    gold: Sequence[Span] = ()


class Learned(NamedTuple):
    """A rule, and the points that it won and lost in training: by default, one for a bracket."""

    rule: Rule
    gain: int
    fixed: int
    broken: int


@dataclass(frozen=True)
class Options:
    start: str = "right-linear"
    seed: int = 0
    """Of the random start."""
    min_gain: int = 1
    max_rules: int | None = None
    prune_percent: int = 0
    """This share of the training sentences, the last, is held out. Rules that harm it go."""
    repeats: bool = False
    """Also try rules that repeat while they apply."""
    words: bool = False
    """Also try triggers on words."""
    wide: bool = False
    """Also try triggers that see two tags on one side."""
    scoring: str = "non-crossing"

    def __post_init__(self) -> None:
        for what, name, names in ("start", self.start, STARTS), ("scoring", self.scoring, SCORINGS):
            if name not in names:
                raise ExplorerError(f"Unknown {what} “{name}”. Choose from {', '.join(names)}.")
        if self.min_gain < 1:
            raise ExplorerError(f"The least gain must be 1 or more, not {self.min_gain}.")
        if self.max_rules is not None and self.max_rules < 0:
            raise ExplorerError(f"The most rules must be 0 or more, not {self.max_rules}.")
        if not 0 <= self.prune_percent <= 90:
            raise ExplorerError(
                f"The share held out for pruning must be 0 to 90%, not {self.prune_percent}%."
            )

    def first_bracketing(self, tokens: Sentence) -> Bracketing:
        return random_binary(tokens, self.seed) if self.start == "random" else right_linear(tokens)

    def example(self, gold: Tree) -> Example:
        tokens = gold.tokens()
        return Example(tokens, self.first_bracketing(tokens), gold.spans())
