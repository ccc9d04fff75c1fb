"""How well the verbs of a parse like the frames that it gives them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from explorer.papers.frames.model.flat import flatten, known_form
from explorer.papers.frames.model.frame import FlatRule
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.trees.tree import Tree

_NO_VERB = ""
"""No word is empty, so this head gets the distribution that all verbs share."""


@dataclass(frozen=True, eq=False)
class FrameJudge:
    """Scores a tree by the sum over its clauses of ln p(frame | verb) / p(frame).

    The grammar that proposed the tree has already charged for each frame. Without the division it
    would be charged twice, and the parse with the fewest clauses would win.
    """

    model: TransformationModel
    labels: frozenset[str]

    @property
    def size(self) -> int:
        return len(self.model.counts)

    def __call__(self, trees: Sequence[Tree]) -> list[float]:
        numbers: dict[FlatRule, int] = {}
        seen: dict[int, list[int]] = {}  # the parses of a sentence share most of their subtrees

        def rules_under(phrase: Tree) -> list[int]:
            if (found := seen.get(id(phrase))) is None:
                found = seen[id(phrase)] = []
                for child in phrase.children:
                    if isinstance(child, Tree) and not child.is_tag:
                        found += rules_under(child)
                if clause := flatten(phrase):
                    head, frame = clause.rule
                    rule = FlatRule(head, tuple(known_form(x, self.labels) for x in frame))
                    found.append(numbers.setdefault(rule, len(numbers)))
            return found

        in_trees = list(map(rules_under, trees))
        shared = [FlatRule(_NO_VERB, rule.frame) for rule in numbers]
        own, usual = self.model.probabilities([*numbers, *shared]).reshape(2, -1)
        least = np.finfo(float).tiny
        liking = np.log(np.maximum(own, least) / np.maximum(usual, least))
        return [float(liking[rules].sum()) for rules in in_trees]
