"""What a trained parser is asked, and what it may answer."""

from collections.abc import Callable, Sequence, Sized
from dataclasses import dataclass
from typing import Literal, NamedTuple, Protocol, TypeAlias, runtime_checkable

from explorer.errors import ExplorerError
from explorer.runtime.progress import Progress, reporting
from explorer.trees.tree import MAX_LENGTH, Sentence, Tree
from explorer.wording import count


class Parse(NamedTuple):
    tree: Tree
    log_probability: float | None
    """The natural logarithm, or None from a model that gives no probabilities."""


class Fallback(Parse):
    """Stands in for a missing parse: the largest partial parses found, side by side."""


class TooLongError(ExplorerError):
    """A parser has no room for one sentence."""


@dataclass(frozen=True)
class TooLong:
    """Stands for a `TooLongError` among many parses, so that the rest go on. It is false."""

    reason: str

    def __bool__(self) -> Literal[False]:
        return False


Attempt: TypeAlias = Parse | TooLong | None
"""None is for a sentence that the model cannot derive."""


def check_length(sentence: Sized, most: int = MAX_LENGTH) -> None:
    if not len(sentence):
        raise ExplorerError("The sentence is empty. Give at least one word to parse.")
    if len(sentence) > most:
        tokens = count(len(sentence), "token")
        raise TooLongError(f"The sentence has {tokens}; the parser takes at most {most}.")


def chart_too_large(length: int, limit: int, units: str) -> TooLongError:
    """Return the error for a sentence whose chart has more than `limit` entries, edges or such."""
    return TooLongError(
        f"A sentence of {count(length, 'token')} is too long for a grammar this large: its chart "
        f"passes {limit:,} {units}. Shorten it, or use a simpler pipeline."
    )


def only_parse(attempts: Sequence[Attempt]) -> Parse | None:
    """Return the result for a sentence that was parsed alone, or raise if it was too long."""
    [attempt] = attempts
    if isinstance(attempt, TooLong):
        raise TooLongError(attempt.reason)
    return attempt


class Parser(Protocol):
    """A trained model. It is given each sentence's words and tags, and nothing else."""

    @property
    def rule_count(self) -> int | None: ...

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None, progress: Progress
    ) -> Sequence[Attempt]: ...


@dataclass(frozen=True)
class FunctionParser:
    """The simplest parser: a function from one sentence to its tree, its `Parse`, or None."""

    parse: Callable[[Sentence], Tree | Parse | None]
    rule_count: int | None = None

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None, progress: Progress
    ) -> Sequence[Attempt]:
        found = map(self.parse, reporting(sentences, "Parsing", progress))
        return [Parse(one, None) if isinstance(one, Tree) else one for one in found]


@runtime_checkable
class KBestParser(Protocol):
    """A parser that can also list its next best parses."""

    def k_best(self, sentence: Sentence, k: int) -> list[Parse]:
        """Return at most k different trees. The first is the one that `parse_all` returns."""


@runtime_checkable
class TreeScorer(Protocol):
    """A parser that can give any tree a probability, as a reranker needs."""

    def log_probabilities(self, trees: Sequence[Tree]) -> list[float]:
        """Score trees that are transformed as its training trees were. An impossible one is −∞."""
