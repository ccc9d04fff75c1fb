"""Parse many sentences at once, on threads. One that is too long does not stop the others."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from explorer.parsing.parser import Attempt, KBestParser, Parse, TooLong, TooLongError
from explorer.runtime.progress import Progress, quiet
from explorer.trees.tree import Sentence

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def parse_each(
    parse: Callable[[_Item], _Result],
    items: Sequence[_Item],
    threads: int | None,
    progress: Progress = quiet,
    stage: str = "Parsing",
) -> Iterator[_Result | TooLong]:
    """Yield each item's result in order, while other threads parse ahead.

    Each thread holds a chart, so there are never more threads than cores.
    """

    def attempt(item: _Item) -> _Result | TooLong:
        try:
            return parse(item)
        except TooLongError as error:
            return TooLong(str(error))

    cores = available_cores()
    pool = ThreadPoolExecutor(min(threads or cores, cores))  # It starts no thread until it is used.
    try:
        results = pool.map(attempt, items) if len(items) > 1 else map(attempt, items)
        for done, result in enumerate(results, start=1):
            progress(stage, done / len(items))
            yield result
    finally:
        pool.shutdown(cancel_futures=True)


def best_parses(
    parser: KBestParser, sentences: Sequence[Sentence], threads: int | None, progress: Progress
) -> list[Attempt]:
    """Do the work of `parse_all` for a parser that takes one sentence at a time."""

    def best(sentence: Sentence) -> Parse | None:
        return next(iter(parser.k_best(sentence, 1)), None)

    # The first sentence is parsed alone, so that the threads do not race to load the parser.
    progress("Loading the parser (its first use compiles it)", 0)
    first = list(parse_each(best, sentences[:1], 1))
    return [*first, *parse_each(best, sentences[1:], threads, progress)]
