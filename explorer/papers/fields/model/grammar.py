"""An attribute-value grammar: context-free rules with attributes and path equations."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from explorer.papers.fields.model.dag import spell

Path: TypeAlias = tuple[str, ...]
"""A path lists the attributes to follow from the node that a rule expands."""
STEPS = 60
MAX_STEPS = 200


class Rule(NamedTuple):
    lhs: str
    children: tuple[tuple[str, str], ...]
    """The attribute and label of each constituent, in the order in which they are spoken."""
    equations: tuple[tuple[Path, Path], ...] = ()
    """Pairs of paths that lead to one node."""
    values: tuple[tuple[Path, str], ...] = ()
    """Paths, each with the label of the node that it leads to."""

    @property
    def paths(self) -> list[Path]:
        equated = [path for pair in self.equations for path in pair]
        return [*((name,) for name, _ in self.children), *equated, *(p for p, _ in self.values)]

    @property
    def skeleton(self) -> str:
        """Return the context-free part of the rule, without its equations."""
        children = [
            spell(label) if name == str(place) else f"{spell(name)}:{spell(label)}"
            for place, (name, label) in enumerate(self.children, 1)
        ]
        return f"{spell(self.lhs)} → {' '.join(children) or 'ε'}"

    def __str__(self) -> str:
        equations = [f"{_written(one)} = {_written(other)}" for one, other in self.equations]
        values = [f"{_written(path)} = {spell(label)}" for path, label in self.values]
        return "  ".join([self.skeleton, *equations, *values])


def _written(path: Path) -> str:
    return f"<{' '.join(map(spell, path))}>"


class Grammar:
    """A label with no rules is terminal. A derivation may apply at most `steps` rules."""

    def __init__(self, rules: Sequence[Rule], start: str, steps: int = STEPS) -> None:
        self.rules, self.start, self.steps = tuple(rules), start, steps
        self.expansions: dict[str, list[int]] = {}
        """The indices of each label's rules."""
        for index, rule in enumerate(rules):
            self.expansions.setdefault(rule.lhs, []).append(index)

    @cached_property
    def fewest_words(self) -> dict[str, float]:
        """Map each nonterminal to its shortest yield's length, equations aside, or to infinity."""
        fewest = dict.fromkeys(self.expansions, math.inf)
        has_changed = True
        while has_changed:
            has_changed = False
            for rule in self.rules[::-1]:  # grammars tend to be written from the top down
                words = sum(fewest.get(label, 1) for _, label in rule.children)
                if words < fewest[rule.lhs]:
                    fewest[rule.lhs], has_changed = words, True
        return fewest

    @cached_property
    def productive(self) -> dict[str, list[int]]:
        """Map each label to those of its rules whose constituents can all derive some string."""
        endless = {label for label, words in self.fewest_words.items() if words == math.inf}
        return {
            lhs: [i for i in rules if endless.isdisjoint(dict(self.rules[i].children).values())]
            for lhs, rules in self.expansions.items()
        }

    def named(self, rule: int) -> str:
        return f"rule {rule + 1} ({self.rules[rule].skeleton})"
