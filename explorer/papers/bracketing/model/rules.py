"""A rule, Brill's transformation, adds or deletes a parenthesis wherever its trigger matches."""

import json
from dataclasses import dataclass
from enum import Enum
from typing import Literal, NamedTuple

from explorer.errors import ExplorerError
from explorer.trees.tree import Sentence, Token, label_of, word_of

MAX_CUES = 2
"""A trigger sees at most this many tokens on each side of a boundary."""


class Operation(Enum):
    DELETE_LEFT = "delete a left paren"
    DELETE_RIGHT = "delete a right paren"
    ADD_RIGHT = "add a right paren"
    ADD_LEFT = "add a left paren"

    @property
    def rotation(self) -> Literal["left", "right"]:
        """A left rotation makes `((a b) c)` of `(a (b c))`, and a right rotation undoes that."""
        return "left" if self in (Operation.DELETE_LEFT, Operation.ADD_RIGHT) else "right"

    @property
    def boundary(self) -> int:
        """Return where the trigger is among a, b and c: 1 is between a and b, 2 after b."""
        return 1 if self in (Operation.DELETE_LEFT, Operation.ADD_LEFT) else 2


class Cue(NamedTuple):
    """A cue is one condition of a trigger: a tag, or a word in lower case."""

    text: str
    is_word: bool = False

    def matches(self, token: Token) -> bool:
        return self.text == cue_text(token, self.is_word)

    def __str__(self) -> str:
        """
        >>> print(Cue("NN"), Cue(","), Cue("#"), Cue("of", is_word=True))
        NN , "#" the word "of"
        """
        if self.is_word:
            return f"the word {_quoted(self.text)}"
        is_plain = self.text.isprintable() and " " not in self.text and self.text[:1] not in '#"“'
        return self.text if is_plain and self.text not in ("and", "the") else _quoted(self.text)


def cue_text(token: Token, is_word: bool) -> str:
    return word_of(token).lower() if is_word else label_of(token)


def _quoted(text: str) -> str:
    """Write a JSON string in which only the characters that cannot be seen are escaped."""
    written = json.dumps(text, ensure_ascii=False)
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in written)


@dataclass(frozen=True)
class Trigger:
    """A trigger, Brill's environment, names the tokens just before a boundary and just after it."""

    before: tuple[Cue, ...] = ()
    after: tuple[Cue, ...] = ()

    def __post_init__(self) -> None:
        if not 1 <= max(len(self.before), len(self.after)) <= MAX_CUES:
            raise ExplorerError(
                f"A trigger names at least one tag or word, and at most {MAX_CUES} on each side."
            )

    def boundaries(self, tokens: Sentence) -> list[int]:
        """Return the boundaries where it matches. Boundary b lies between tokens b − 1 and b."""
        cues, back = self.before + self.after, len(self.before)
        return [
            boundary
            for boundary in range(max(1, back), len(tokens) - max(1, len(self.after)) + 1)
            if all(cue.matches(tokens[at]) for at, cue in enumerate(cues, boundary - back))
        ]

    def __str__(self) -> str:
        before, after = (" ".join(map(str, side)) for side in (self.before, self.after))
        if before and after:
            return f"between {before} and {after}"
        return f"right of {before}" if before else f"left of {after}"


@dataclass(frozen=True)
class Rule:
    """A rule's text is also its stored form, which `notation.read_rule` reads.

    >>> print(Rule(Operation.DELETE_LEFT, Trigger(after=(Cue("NN"),))))
    delete a left paren left of NN
    """

    operation: Operation
    trigger: Trigger
    repeats: bool = False
    """A rule that repeats goes on at each boundary for as long as it applies."""

    def __str__(self) -> str:
        return f"{'repeatedly ' if self.repeats else ''}{self.operation.value} {self.trigger}"
