"""The transforms by name."""

from explorer.transforms.adjunction import BarLevels, ChomskyAdjunction
from explorer.transforms.base import Transform
from explorer.transforms.flatten import Flatten
from explorer.transforms.identity import Identity
from explorer.transforms.parent import Parent

TRANSFORMS: dict[str, type[Transform]] = {
    "id": Identity,
    "npvp": ChomskyAdjunction,
    "nbar": BarLevels,
    "flatten": Flatten,
    "parent": Parent,
}
PAPER_TRANSFORMS = ("id", "npvp", "nbar", "flatten", "parent")
"""The columns of Johnson's Table 1."""
NAMED_PIPELINES = {"best": "nbar+parent"}
"""Names that stand for several steps. `best` was chosen on the WSJ sample's dev set."""
