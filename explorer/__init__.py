"""Treebank Explorer: how the shape of trees decides what a grammar learns.

>>> import explorer
>>> treebank = explorer.load()  # or load("treebank.zip"), a file or a folder
>>> result = explorer.evaluate(treebank, "parent")
>>> result.sentences == len(result.outcomes) and 0 < result.f1 < 100
True

The names exported here are the public interface. The modules behind them may change.
"""

from typing import TYPE_CHECKING

from explorer.app.lessons.handout.order import write_lesson
from explorer.errors import ExplorerError
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import Evaluation, Outcome, evaluate
from explorer.evaluation.file_scores import score
from explorer.evaluation.marking import score_each
from explorer.evaluation.model import Model, Training
from explorer.evaluation.plugins import register_model, register_transform
from explorer.evaluation.sentence import parse
from explorer.evaluation.transformation import fit
from explorer.export.formats import export_tree
from explorer.parsing.cfg.grammar import CFG
from explorer.parsing.cfg.parses import Parses
from explorer.parsing.cfg.reader import load_grammar, read_grammar
from explorer.parsing.parser import FunctionParser, Parse
from explorer.transforms.base import Transform
from explorer.treebank.prepare import Preparation
from explorer.treebank.reading import Reading
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank, describe, load, load_text
from explorer.trees.interchange import from_nltk, to_nltk
from explorer.trees.labels import annotated, category, without
from explorer.trees.reader import parse_tree
from explorer.trees.tree import Tree

if TYPE_CHECKING:
    from explorer.search.treebanks import find

__all__ = [
    "CFG",
    "Decoding",
    "Evaluation",
    "ExplorerError",
    "FunctionParser",
    "Model",
    "Outcome",
    "Parse",
    "Parses",
    "Preparation",
    "Reading",
    "Split",
    "Training",
    "Transform",
    "Tree",
    "Treebank",
    "annotated",
    "category",
    "describe",
    "evaluate",
    "export_tree",
    "find",
    "fit",
    "from_nltk",
    "load",
    "load_grammar",
    "load_text",
    "parse",
    "parse_tree",
    "read_grammar",
    "register_model",
    "register_transform",
    "score",
    "score_each",
    "to_nltk",
    "without",
    "write_lesson",
]


def __getattr__(name: str) -> object:
    """`find` needs NumPy, which would make every command slow to start."""
    if name != "find":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from explorer.search.treebanks import find

    return find
