"""The treebank PCFG, parsed exactly."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from explorer.evaluation.model import Model, Training, Workload
from explorer.parsing.parser import Parser
from explorer.parsing.pcfg.grammar import Grammar
from explorer.runtime.progress import Progress, part, reporting
from explorer.transforms import spec
from explorer.trees.tree import Tree

_SLOWS_PARSING = {"markov": 4, "pool": 3, "splits": 2, "tags": 2, "heads": 2}
"""About how many times, through the labels that each adds."""


@dataclass(frozen=True)
class Pcfg(Model):
    title = "PCFG"
    summary = "Counts the local trees of the training set, and finds the most probable parse."

    @property
    def decoded_by(self) -> str:
        return "Viterbi"

    def train(self, training: Training, progress: Progress) -> Parser:
        return train_pcfg(training.transformed(part(progress, 0, 0.5)), part(progress, 0.5, 1))

    def seconds(self, workload: Workload, transform: str) -> float:
        steps = [spec.read_step(step)[0] for step in spec.expanded_steps(transform)]
        slowing = math.prod(_SLOWS_PARSING.get(step, 1) for step in steps)
        return len(steps) * workload.tokens / 200_000 + slowing * workload.chart / 25_000_000


def train_pcfg(trees: Sequence[Tree], progress: Progress) -> Parser:
    grammar = Grammar.estimate(reporting(trees, "Counting rules", progress))
    progress("Loading the parser (its first use compiles it)", 1)
    from explorer.parsing.pcfg.viterbi import ViterbiParser  # Numba is slow to import

    parser = ViterbiParser(grammar)
    parser.compile()
    return parser
