"""Parse a sentence with a PCFG only once, however many views and visitors ask."""

from functools import partial
from typing import TypeVar

from explorer.app import results
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.text import alert
from explorer.app.work import Task
from explorer.evaluation.ambiguity import Ambiguity, Analyser
from explorer.evaluation.trained import RankedParse
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Sentence, Tree

_Result = TypeVar("_Result")
_ITEMS_AS_LARGE_AS_A_TREE = 50


def parse(analyser: Analyser, sentence: Sentence) -> Ambiguity:
    """Return all the parses of a sentence, packed in a forest."""
    title = "Parsing (the first use after an install compiles the parser)"
    return Task(title, partial(_parse, analyser, sentence), weigh=_weight).now()


def cached(ambiguity: Ambiguity, call: partial[_Result]) -> _Result:
    """Return the result of a call that reads a forest. It is weighed as if it held the forest."""
    return Task("Parsing", call, weigh=lambda _: _weight(ambiguity)).now()


def k_best(ambiguity: Ambiguity, k: int) -> list[RankedParse]:
    return cached(ambiguity, partial(ambiguity.best, k))


def _parse(analyser: Analyser, sentence: Sentence) -> Ambiguity:
    analyser.parser.compile()
    ambiguity = analyser.analyse(sentence)
    ambiguity.posteriors  # noqa: B018 (computed here, in the worker)
    return ambiguity


def _weight(ambiguity: Ambiguity) -> int:
    return 200 + ambiguity.forest.size // _ITEMS_AS_LARGE_AS_A_TREE


def say_no_parse(ambiguity: Ambiguity) -> None:
    alert(
        "No parse. A grammar has only the rules of its training trees, and these do not cover the "
        f"whole sentence. {ambiguity.why_no_parse()}",
        "warning",
    )


def show_partial_parses(ambiguity: Ambiguity) -> None:
    pane = Pane("The largest partial parses, side by side", ambiguity.partial_parse())
    show_tree(pane, key="partial-parses")


def stand_in(treebank: Treebank, sentence: Sentence) -> tuple[Tree, str]:
    """Return the plain PCFG's tree, for a model that has none, and say what it is."""
    ambiguity = parse(results.analyser(treebank, "id").now(), sentence)
    return cached(ambiguity, partial(ambiguity.stand_in))
