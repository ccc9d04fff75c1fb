"""What the user chooses: a bundled grammar with its corpus, and how a field is induced.

The command's help is made from these, so they are kept apart from NumPy, which is slow to import.
"""

from dataclasses import dataclass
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
STARTS = "erf", "null"
SAMPLES = range(100, 200_001)
FEATURES = range(41)
SEEDS = range(10**9)
TREE_PHRASES, TREE_FEATURES = 10, 12
"""The defaults on a treebank: the most phrases in a tree, and the most features."""


class Texts(NamedTuple):
    grammar: str
    corpus: str


def example(name: str = "g2") -> Texts:
    if name not in EXAMPLES:
        raise ExplorerError(f"There is no example “{name}”. Try {', '.join(EXAMPLES)}.")
    return Texts(*((FIELDS / f"{name}.{kind}").read_text("utf-8") for kind in ("avg", "dags")))


@dataclass(frozen=True)
class Options:
    start: str = "erf"
    """The initial distribution: relative frequencies, or `null`, the uniform one."""
    sample: bool = False
    """Sample even though the language could be enumerated."""
    samples: int = 5000
    features: int = 8
    """The most to add."""
    seed: int = 1
    reach: int = 1
    """1 for the paper's candidates. Each further unit lets them have one more node."""
    least_count: int = 1
    """The fewest corpus dags that a candidate must occur in."""

    def __post_init__(self) -> None:
        if self.start not in STARTS:
            raise ExplorerError(f"A field starts from erf or null, not “{self.start}”.")
        ranges = {"samples": SAMPLES, "features": FEATURES, "seed": SEEDS, "reach": range(1, 6)}
        for name, allowed in (ranges | {"least_count": range(1, 10**9)}).items():
            if (value := getattr(self, name)) not in allowed:
                raise ExplorerError(
                    f"The {name} must be from {allowed[0]:,} to {allowed[-1]:,}, not {value}."
                )
