"""What goes wrong inside a transform, as a message that names the place."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from explorer.errors import ExplorerError
from explorer.trees.tree import Sentence, Tree, word_of

_PACKAGE = str(Path(__file__).parents[1])
_WORDS_QUOTED = 8


class StepError(ExplorerError):
    """It names its step already."""


@contextmanager
def blaming(what: str) -> Iterator[None]:
    """Turn any exception into a message that begins with `what`."""
    try:
        yield
    except StepError:
        raise
    except Exception as error:
        raise StepError(f"{what}: {cause_of(error)}") from error


def cause_of(error: BaseException) -> str:
    """An exception, and the deepest line that it came through in the first outside file."""
    text = str(error) if isinstance(error, ExplorerError) else f"{type(error).__name__}: {error}"
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if not frame.filename.startswith((_PACKAGE, contextmanager.__code__.co_filename))
    ]
    lines = [frame.lineno for frame in frames if frame.filename == frames[0].filename]
    place = f" ({frames[0].filename}, line {lines[-1]})" if frames else ""
    return f"{text.rstrip('.: ')}{place}."


def require_tree(result: object, words: list[str]) -> Tree:
    """What `apply` or `undo` returned, if it is a sound tree over the same words."""
    if not isinstance(result, Tree):
        raise ExplorerError(f"it returned {type(result).__name__}, not a Tree")
    waiting = [result]
    for node in waiting:  # the list grows as it is read
        if not isinstance(node.label, str):
            raise ExplorerError(f"it made the label {node.label!r}, which is not a string")
        if not (isinstance(node.children, tuple) and node.children) or not all(
            isinstance(child, Tree | str) for child in node.children
        ):
            raise ExplorerError(
                f"the children of its {node.label} are not a tuple of one or more trees or words"
            )
        waiting += [child for child in node.children if isinstance(child, Tree)]
    require_words(result.tokens(), words)
    return result


def require_words(sentence: Sentence, words: list[str]) -> None:
    found = list(map(word_of, sentence))
    if found != words:
        pairs = enumerate(zip(found, words, strict=False))
        at = next((i for i, (new, old) in pairs if new != old), min(len(found), len(words)))
        old, new = (
            quoted(side[at : at + 1]) if side[at:] else "nothing" for side in (words, found)
        )
        raise ExplorerError(f"it must keep the words, but word {at + 1} went from {old} to {new}")


def quoted(words: list[str]) -> str:
    """
    >>> quoted(list("abcdefghij"))
    '“a b c d e f g h …”'
    """
    return f"“{' '.join(words[:_WORDS_QUOTED])}{' …' if len(words) > _WORDS_QUOTED else ''}”"
