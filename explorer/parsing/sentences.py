"""What the parsers that take one sentence at a time share."""

from collections.abc import Sequence

from explorer.parsing.parser import Attempt, Parse, Ranker
from explorer.parsing.pcfg.threads import parse_each
from explorer.runtime.progress import Progress
from explorer.trees.tree import Sentence


def first_parses(
    ranker: Ranker, sentences: Sequence[Sentence], threads: int | None, progress: Progress
) -> list[Attempt]:
    def first(sentence: Sentence) -> Parse | None:
        return next(iter(ranker.k_best(sentence, 1)), None)

    progress("Loading the parser (its first use compiles it)", 0)
    parses = list(parse_each(first, sentences[:1], 1))  # before threads race to load it
    for parse in parse_each(first, sentences[1:], threads):
        parses.append(parse)
        progress("Parsing", len(parses) / len(sentences))
    return parses
