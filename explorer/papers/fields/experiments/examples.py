"""The bundled grammars, each with its corpus."""

from typing import NamedTuple

from explorer.bundled import FIELDS
from explorer.errors import ExplorerError

EXAMPLES = {
    "g2": "G2: the A's must agree",
    "g1": "G1: context-free",
    "agreement": "English agreement",
    "harmony": "Turkish vowel harmony",
    "cross-serial": "Swiss German verbs",
}
"""The titles of the files `sample_data/fields/NAME.avg` and `NAME.dags`."""


class Texts(NamedTuple):
    grammar: str
    corpus: str


def example(name: str = "g2") -> Texts:
    if name not in EXAMPLES:
        raise ExplorerError(f"There is no example “{name}”. Try {', '.join(EXAMPLES)}.")
    return Texts(*((FIELDS / f"{name}.{kind}").read_text("utf-8") for kind in ("avg", "dags")))
