"""The public interface to Eisner's model of frames. The modules behind it may change."""

from explorer.papers.frames.experiments.comparison import compare
from explorer.papers.frames.experiments.data import frame_data
from explorer.papers.frames.experiments.training import train, train_baselines
from explorer.papers.frames.model.frame import HEAD, FlatRule, written
from explorer.papers.frames.model.options import Clauses, Options
from explorer.papers.frames.model.transformation.further import Further, Reach
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.storage import load, save
from explorer.papers.frames.model.transformation.walks import best_paths, random_walk
from explorer.papers.frames.model.transformation.weights import arithmetic, strongest_edits

train_rivals = train_baselines
"""This earlier name keeps working."""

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
    "train_baselines",
    "train_rivals",
    "written",
]
