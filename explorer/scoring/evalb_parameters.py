"""EVALB's settings, and the .prm files that hold them."""

import re
from dataclasses import dataclass
from typing import Any

from explorer.errors import ExplorerError


@dataclass(frozen=True)
class EvalbParameters:
    """The defaults are the C program's when it is given no file."""

    max_errors: int = 10
    cutoff_length: int = 40
    labelled: bool = True
    deleted_labels: frozenset[str] = frozenset()
    """A word with such a tag goes. A phrase with such a label loses only its bracket."""
    deleted_for_length: frozenset[str] = frozenset()
    """The tags that do not count towards a sentence's length."""
    quote_labels: frozenset[str] = frozenset()
    """The tags under which a quote mark that only one tree deletes is put back."""
    equal_labels: frozenset[frozenset[str]] = frozenset()
    """These are pairs: two labels that each equal a third are not thereby equal."""
    equal_words: frozenset[frozenset[str]] = frozenset()

    def same_label(self, one: str, other: str) -> bool:
        return one == other or frozenset((one, other)) in self.equal_labels

    def same_word(self, one: str, other: str) -> bool:
        return one == other or frozenset((one, other)) in self.equal_words

    def stops_at(self, errors: int) -> bool:
        """Return whether the C program gives up. It lets one error more than MAX_ERROR pass."""
        return errors > self.max_errors + 1


COLLINS = EvalbParameters(
    deleted_labels=frozenset({"TOP", "-NONE-", ",", ":", "``", "''", "."}),
    deleted_for_length=frozenset({"-NONE-"}),
    equal_labels=frozenset({frozenset({"ADVP", "PRT"})}),
)
"""The settings of COLLINS.prm, which published scores use."""

_NUMBERS = {"MAX_ERROR": "max_errors", "CUTOFF_LEN": "cutoff_length", "LABELED": "labelled"}
_LABELS = {
    "DELETE_LABEL": "deleted_labels",
    "DELETE_LABEL_FOR_LENGTH": "deleted_for_length",
    "QUOTE_LABEL": "quote_labels",
}
_PAIRS = {"EQ_LABEL": "equal_labels", "EQ_WORD": "equal_words"}
_DEBUG = "DEBUG"  # accepted, but it changes no score


def read_parameters(text: str, name: str) -> EvalbParameters:
    """Read a .prm file: a keyword and its values on each line. `name` stands for it in messages.

    >>> read_parameters("# Short sentences\\nCUTOFF_LEN 10", "short.prm").cutoff_length
    10
    """
    settings: dict[str, Any] = {}
    for number, line in enumerate(re.split(r"\r\n?|\n", text), 1):
        atoms = re.findall(r"\S+", line, re.ASCII)
        if atoms and not atoms[0].startswith("#"):
            try:
                _set(settings, atoms[0], atoms[1:])
            except ExplorerError as error:
                raise ExplorerError(f"{name}, line {number}: {error}.") from None
    return EvalbParameters(**settings)


def _set(settings: dict[str, Any], keyword: str, values: list[str]) -> None:
    if keyword in _NUMBERS or keyword == _DEBUG:
        # As in the C program, a remark may follow a number.
        if not (values and re.fullmatch("[0-9]{1,18}", values[0])):
            raise ExplorerError(f"{keyword} needs a whole number")
        if keyword in _NUMBERS:
            number = int(values[0])
            settings[_NUMBERS[keyword]] = bool(number) if keyword == "LABELED" else number
    elif keyword in _LABELS:
        if len(values) != 1:
            raise ExplorerError(f"{keyword} needs one label, not {len(values)}")
        settings[_LABELS[keyword]] = frozenset([*settings.get(_LABELS[keyword], ()), *values])
    elif keyword in _PAIRS:
        if len(values) != 2:
            raise ExplorerError(f"{keyword} needs two values, not {len(values)}")
        pair = frozenset(values)
        settings[_PAIRS[keyword]] = frozenset([*settings.get(_PAIRS[keyword], ()), pair])
    else:
        known = ", ".join([_DEBUG, *_NUMBERS, *_LABELS, *_PAIRS])
        raise ExplorerError(f"“{keyword[:40]}” is not one of EVALB's keywords, which are {known}")
