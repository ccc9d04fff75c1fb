"""The public interface to Abney's random fields. The modules behind it may change."""

from explorer.papers.fields.experiments.induction import Induction
from explorer.papers.fields.experiments.options import Options, example
from explorer.papers.fields.experiments.sampling import Run
from explorer.papers.fields.experiments.stepping import parses
from explorer.papers.fields.experiments.study import read_study
from explorer.papers.fields.experiments.trees import induce_over_trees
from explorer.papers.fields.model.features import read_feature
from explorer.papers.fields.model.field import Field

__all__ = [
    "Field",
    "Induction",
    "Options",
    "Run",
    "example",
    "induce_over_trees",
    "parses",
    "read_feature",
    "read_study",
]
