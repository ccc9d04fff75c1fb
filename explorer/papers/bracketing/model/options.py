"""The learner's input, its options and its output."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from explorer.papers.bracketing.model.bracketing import Bracketing, random_binary, right_linear
from explorer.papers.bracketing.model.rules import Rule
from explorer.runtime.options import option, options_of
from explorer.trees.tree import Sentence, Span, Tree

STARTS = "right-linear", "random"
SCORINGS = {"non-crossing": (1, 0), "matched": (0, 1), "mixed": (1, 1)}
"""Each scoring gives a bracket points for crossing no gold bracket, and for being one."""


class Example(NamedTuple):
    """An example is a sentence, its initial bracketing, and its gold tree's `spans()`, if any."""

    tokens: Sentence
    start: Bracketing
    gold: Sequence[Span] = ()


class Learned(NamedTuple):
    """This is a rule with the points that it won (`fixed`) and lost (`broken`) in training."""

    rule: Rule
    gain: int
    fixed: int
    broken: int


@dataclass(frozen=True)
class Options:
    """The defaults are the paper's."""

    start: str = option(
        "right-linear", "The initial bracketing, which the rules then improve.", choices=STARTS
    )
    seed: int = option(0, "The seed of the random start.")
    min_gain: int = option(
        1, "Stop learning when no rule gains this much.", title="Minimum gain", least=1
    )
    max_rules: int | None = option(None, "Stop learning at this many rules.", least=0, link=None)
    prune_percent: int = option(
        0,
        "Hold out this percentage at the end of the training set, and drop rules that harm it.",
        title="Held out for pruning, %",
        least=0,
        most=90,
        link="prune",
    )
    repeats: bool = option(
        False, "Also try rules that repeat for as long as they apply.", title="Rules may repeat"
    )
    words: bool = option(False, "Also try triggers on words.", title="Triggers on words")
    wide: bool = option(
        False,
        "Also try triggers that see two tags on one side.",
        title="Triggers on two tags a side",
    )
    scoring: str = option(
        "non-crossing",
        "A bracket gets a point for crossing no gold one, for being one, or for each.",
        choices=tuple(SCORINGS),
    )

    def __post_init__(self) -> None:
        for name, declared in options_of(Options).items():
            if name != "seed":  # It reaches no kernel, so a saved list may have one of any size.
                declared.check(getattr(self, name))

    def first_bracketing(self, tokens: Sentence) -> Bracketing:
        return random_binary(tokens, self.seed) if self.start == "random" else right_linear(tokens)

    def example(self, gold: Tree) -> Example:
        tokens = gold.tokens()
        return Example(tokens, self.first_bracketing(tokens), gold.spans())
