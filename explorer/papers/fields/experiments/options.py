"""How a field is induced."""

from dataclasses import dataclass

from explorer.errors import ExplorerError

STARTS = "erf", "null"
SAMPLES = range(100, 200_001)
FEATURES = range(41)
SEEDS = range(10**9)
TREE_PHRASES, TREE_FEATURES = 10, 12
"""The defaults on a treebank: the most phrases in a tree, and the most features."""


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
