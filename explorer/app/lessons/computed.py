"""How a page gives a lesson one of its figures."""

from collections.abc import Callable
from typing import Protocol, TypeVar

from explorer.app import work
from explorer.treebank.treebank import Treebank

_Result = TypeVar("_Result")


class Fetch(Protocol):
    def __call__(self, task: work.Task[_Result], /) -> _Result:
        """A task's result. Until there is one, the figure is abandoned and shown as pending."""


Computed = Callable[[Treebank, Fetch], str]
