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
"""About how many times each transform slows the parser, through the labels that it adds."""


@dataclass(frozen=True)
class Pcfg(Model):
    title = "PCFG"
    summary = "Counts the local trees of the training set, and finds the most probable parse."
    has_grammar = True

    @property
    def decoded_by(self) -> str:
        return "Viterbi"

    def grammar(self, training: Training, progress: Progress) -> Grammar:
        """Estimate the rules. A subclass that does so in another way keeps everything else."""
        trees = training.transformed(part(progress, 0, 0.5))
        return Grammar.estimate(reporting(trees, "Counting rules", part(progress, 0.5, 1)))

    def train(self, training: Training, progress: Progress) -> Parser:
        return _parser_for(self.grammar(training, progress), progress)

    def seconds(self, workload: Workload, transform: str) -> float:
        steps = [spec.read_step(step)[0] for step in spec.expanded_steps(transform)]
        slowing = math.prod(_SLOWS_PARSING.get(step, 1) for step in steps)
        return len(steps) * workload.tokens / 200_000 + slowing * workload.chart / 25_000_000


def train_pcfg(trees: Sequence[Tree], progress: Progress) -> Parser:
    return _parser_for(Grammar.estimate(reporting(trees, "Counting rules", progress)), progress)


def _parser_for(grammar: Grammar, progress: Progress) -> Parser:
    progress("Loading the parser (its first use compiles it)", 1)
    from explorer.parsing.pcfg.viterbi import ViterbiParser  # Numba is slow to import

    parser = ViterbiParser(grammar)
    parser.compile()
    return parser
