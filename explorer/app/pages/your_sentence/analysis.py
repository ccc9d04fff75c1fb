"""A sentence under one grammar, with a key for whatever is then worked out from it."""

from collections.abc import Callable, Hashable
from typing import NamedTuple, TypeVar

from explorer.app.components.viewer import Pane, show_tree
from explorer.app.text import alert
from explorer.app.work import Task
from explorer.evaluation.ambiguity import Ambiguity, Analyser
from explorer.runtime.progress import Progress
from explorer.trees.tree import Sentence

_Result = TypeVar("_Result")
_ITEMS_AS_LARGE_AS_A_TREE = 50


class Analysis(NamedTuple):
    key: Hashable
    ambiguity: Ambiguity

    def once(self, name: Hashable, work: Callable[[Ambiguity], _Result]) -> _Result:
        return Task("Parsing", (self.key, name), lambda _: work(self.ambiguity), self._weigh).now()

    def _weigh(self, _: object) -> int:
        """A result may keep the forest alive."""
        return _weight(self.ambiguity)


def analyse(analyser: Analyser, grammar_key: Hashable, sentence: Sentence) -> Analysis:
    def work(_: Progress) -> Ambiguity:
        analyser.parser.compile()
        ambiguity = analyser.analyse(sentence)
        ambiguity.posteriors  # noqa: B018 (computed here, in the worker)
        return ambiguity

    key = "forest", grammar_key, tuple(sentence)
    title = "Parsing (the first use after an install compiles the parser)"
    return Analysis(key, Task(title, key, work, _weight).now())


def _weight(ambiguity: Ambiguity) -> int:
    return 200 + ambiguity.forest.size // _ITEMS_AS_LARGE_AS_A_TREE


def say_no_parse(ambiguity: Ambiguity) -> None:
    alert(f"No parse. {ambiguity.why_no_parse()}", "warning")


def show_pieces(ambiguity: Ambiguity) -> None:
    show_tree(Pane("The largest pieces found", ambiguity.pieces()), key="pieces")
