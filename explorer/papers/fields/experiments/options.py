"""What the user chooses: a bundled grammar with its corpus, and how a field is induced.

The command's help is made from these, so they are kept apart from NumPy, which is slow to import.
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from explorer.bundled import FIELDS
from explorer.errors import ExplorerError
from explorer.runtime.options import check_options, option

EXAMPLES = {
    "g2": "Two A's must agree (G2)",
    "g1": "No agreement (G1)",
    "agreement": "English agreement",
    "harmony": "Turkish vowel harmony",
    "cross-serial": "Swiss German verbs",
}
"""These are the titles of the files `sample_data/fields/NAME.avg` and `NAME.dags`."""
MAX_FEATURES = 40


class Texts(NamedTuple):
    grammar: str
    corpus: str


def example(name: str = "g2") -> Texts:
    """Return the texts of a bundled grammar and of its corpus."""
    if name not in EXAMPLES:
        raise ExplorerError(f"There is no example “{name}”. Try {', '.join(EXAMPLES)}.")
    return Texts(*((FIELDS / f"{name}.{kind}").read_text("utf-8") for kind in ("avg", "dags")))


@dataclass(frozen=True)
class Options:
    start: Literal["erf", "null"] = option(
        "erf", "The initial distribution: the rules' relative frequencies, or the uniform one."
    )
    sample: bool = option(False, "Sample, even if the language can be listed.", link=None)
    samples: int = option(5000, "The size of a sample.", least=100, most=200_000)
    features: int = option(
        8, "The most features to add.", title="Most features", least=0, most=MAX_FEATURES
    )
    seed: int = option(1, "The seed for sampling.", least=0, most=10**9 - 1)
    reach: int = option(
        1,
        "Each unit over 1 lets candidates have a node more than the paper's.",
        least=1,
        most=5,
        flag=None,
        link=None,
    )
    least_count: int = option(
        1, "The fewest corpus dags that a candidate must occur in.", least=1, flag=None, link=None
    )

    def __post_init__(self) -> None:
        check_options(self)


@dataclass(frozen=True)
class TreeLimits:
    """These limits apply to a field over a treebank."""

    phrases: int = option(10, "The most phrases in a tree that a field covers.", least=2, most=20)
    tree_features: int = option(12, "The most features of a field over trees.", least=1, most=24)
