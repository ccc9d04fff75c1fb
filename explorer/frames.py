"""The public interface to Eisner's model of frames. The modules behind it may change."""

from explorer.experiments.frames.comparison import compare
from explorer.experiments.frames.data import frame_data
from explorer.experiments.frames.rivals import train_rivals
from explorer.experiments.frames.training import train
from explorer.models.frames.flat import Clauses
from explorer.models.frames.frame import HEAD, FlatRule, written
from explorer.models.frames.transformation.further import Further, Reach
from explorer.models.frames.transformation.inspection import Verb
from explorer.models.frames.transformation.options import Options
from explorer.models.frames.transformation.storage import load, save
from explorer.models.frames.transformation.walks import best_paths, random_walk
from explorer.models.frames.transformation.weights import arithmetic, strongest_edits

__all__ = [
    "HEAD",
    "Clauses",
    "FlatRule",
    "Further",
    "Options",
    "Reach",
    "Verb",
    "arithmetic",
    "best_paths",
    "compare",
    "frame_data",
    "load",
    "random_walk",
    "save",
    "strongest_edits",
    "train",
    "train_rivals",
    "written",
]
