"""The transforms by name."""

from explorer.papers.johnson.model.adjunction import BarLevels, ChomskyAdjunction
from explorer.papers.johnson.model.flatten import Flatten
from explorer.papers.johnson.model.parent import Parent
from explorer.transforms.base import Transform
from explorer.transforms.collapse import Collapse
from explorer.transforms.heads import HeadTags
from explorer.transforms.identity import Identity
from explorer.transforms.markov import Markov
from explorer.transforms.pool import Pool
from explorer.transforms.splits import Splits
from explorer.transforms.tags import TagParents

TRANSFORMS: dict[str, type[Transform]] = {
    "id": Identity,
    "npvp": ChomskyAdjunction,
    "nbar": BarLevels,
    "flatten": Flatten,
    "parent": Parent,
    "markov": Markov,
    "splits": Splits,
    "tags": TagParents,
    "heads": HeadTags,
    "collapse": Collapse,
    "pool": Pool,
}
PAPER_TRANSFORMS = ("id", "npvp", "nbar", "flatten", "parent")
"""The columns of Johnson's Table 1."""
NAMED_PIPELINES = {"best": "splits+parent+markov:order=2,common=300+pool"}
"""Names that stand for several steps. `best` was chosen on the dev sets."""
