"""The transforms by name."""

from explorer.runtime.registry import Registry
from explorer.transforms.base import Identity, Transform
from explorer.transforms.collapse import Collapse
from explorer.transforms.heads import HeadTags
from explorer.transforms.markov import Markov
from explorer.transforms.pool import Pool
from explorer.transforms.splits import Splits
from explorer.transforms.tags import TagParents

TRANSFORMS: Registry[type[Transform]] = Registry(
    {
        "id": Identity,
        "npvp": "explorer.papers.johnson.adjunction:ChomskyAdjunction",
        "nbar": "explorer.papers.johnson.adjunction:BarLevels",
        "flatten": "explorer.papers.johnson.flatten:Flatten",
        "parent": "explorer.papers.johnson.parent:Parent",
        "markov": Markov,
        "splits": Splits,
        "tags": TagParents,
        "heads": HeadTags,
        "collapse": Collapse,
        "pool": Pool,
    }
)
PLUGINS: dict[str, type] = {}
"""The transforms and models that a user registered. Their code is run with care."""
PAPER_TRANSFORMS = ("id", "npvp", "nbar", "flatten", "parent")
"""These are the columns of Johnson's Table 1."""
NAMED_PIPELINES = {"best": "splits+parent+markov:order=2,common=300+pool"}
"""Each of these names stands for several steps. `best` was chosen on the dev sets."""
PIPELINE_TITLES = {"best": "Best pipeline"}
