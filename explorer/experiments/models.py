"""The models by name. Each is a function from training trees to a parser."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from explorer.errors import ExplorerError
from explorer.parser import Parser
from explorer.pcfg.grammar import Grammar
from explorer.progress import Progress, reporting
from explorer.trees.tree import Tree

Trainer: TypeAlias = Callable[[Sequence[Tree], Progress], Parser]


def train_pcfg(trees: Sequence[Tree], progress: Progress) -> Parser:
    grammar = Grammar.estimate(reporting(trees, "Counting rules", progress))
    progress("Loading the parser (its first use compiles it)", 1)
    from explorer.pcfg.viterbi import ViterbiParser  # Numba is slow to import

    parser = ViterbiParser(grammar)
    parser.compile()
    return parser


def train_brill(trees: Sequence[Tree], progress: Progress) -> Parser:
    from explorer.models.bracketing.parser import BrillParser  # Numba is slow to import

    return BrillParser.train(trees, progress)


MODELS: dict[str, Trainer] = {"pcfg": train_pcfg, "brill": train_brill}
BEST_PIPELINES = {"brill": "splits"}
"""What suits each model but the PCFG best, on the WSJ sample's dev set."""


def default_pipeline(model: str) -> str:
    return BEST_PIPELINES.get(model, "id")


def trainer(model: str) -> Trainer:
    if model not in MODELS:
        raise ExplorerError(f"Unknown model “{model}”. The models are: {', '.join(MODELS)}.")
    return MODELS[model]
