"""What the parsers that take one sentence at a time share."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from explorer.errors import ExplorerError
from explorer.parser import MAX_LENGTH, Parse, Ranker
from explorer.pcfg.viterbi import available_cores
from explorer.progress import Progress
from explorer.trees.tree import Sentence


def check_length(sentence: Sentence) -> None:
    if not 1 <= len(sentence) <= MAX_LENGTH:
        raise ExplorerError(
            f"A sentence has {len(sentence):,} tokens; the parser takes 1 to {MAX_LENGTH}."
        )


def first_parses(
    ranker: Ranker, sentences: Sequence[Sentence], threads: int | None, progress: Progress
) -> list[Parse | None]:
    def first(sentence: Sentence) -> Parse | None:
        return next(iter(ranker.k_best(sentence, 1)), None)

    progress("Loading the parser (its first use compiles it)", 0)
    parses = list(map(first, sentences[:1]))  # before threads race to load it
    pool = ThreadPoolExecutor(threads or available_cores())
    try:
        for parse in pool.map(first, sentences[1:]):
            parses.append(parse)
            progress("Parsing", len(parses) / len(sentences))
    finally:
        pool.shutdown(cancel_futures=True)
    return parses
