"""How long work reports, and how it is stopped."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias, TypeVar

_Item = TypeVar("_Item")

Progress: TypeAlias = Callable[[str, float], None]
"""Called with what is being done and the share finished, from 0 to 1. It may raise to stop."""


def quiet(activity: str, share: float) -> None:
    """Report nothing. This is the default wherever work takes a `Progress`."""


def part(progress: Progress, start: float, end: float, prefix: str = "") -> Progress:
    """Return the callback for a stage that runs from one share of the whole to another."""
    return lambda activity, share: progress(prefix + activity, start + share * (end - start))


def reporting(items: Sequence[_Item], activity: str, progress: Progress) -> Iterator[_Item]:
    """Yield the items, with about a hundred reports along the way."""
    every = len(items) // 100 + 1
    for index, item in enumerate(items):
        if index % every == 0:
            progress(activity, index / len(items))
        yield item
