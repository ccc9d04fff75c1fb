"""Parse many sentences at once, on threads. One that is too long does not stop the others."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from explorer.parsing.parser import Attempt, KBestParser, Parse, TooLong, TooLongError
from explorer.runtime.progress import Progress
from explorer.trees.tree import Sentence

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def parse_each(
    parse: Callable[[_Item], _Result], items: Sequence[_Item], threads: int | None
) -> Iterator[_Result | TooLong]:
    """The results in order. Each thread holds a chart, so there are no more threads than cores."""

    def attempt(item: _Item) -> _Result | TooLong:
        try:
            return parse(item)
        except TooLongError as error:
            return TooLong(str(error))

    if len(items) <= 1:
        yield from map(attempt, items)
        return
    cores = available_cores()
    pool = ThreadPoolExecutor(min(threads or cores, cores))
    try:
        yield from pool.map(attempt, items)
    finally:
        pool.shutdown(cancel_futures=True)


def best_parses(
    ranker: KBestParser, sentences: Sequence[Sentence], threads: int | None, progress: Progress
) -> list[Attempt]:
    def first(sentence: Sentence) -> Parse | None:
        return next(iter(ranker.k_best(sentence, 1)), None)

    progress("Loading the parser (its first use compiles it)", 0)
    parses = list(parse_each(first, sentences[:1], 1))  # before threads race to load it
    for parse in parse_each(first, sentences[1:], threads):
        parses.append(parse)
        progress("Parsing", len(parses) / len(sentences))
    return parses
