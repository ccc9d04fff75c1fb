"""The public interface to Abney's random fields. The modules behind it may change."""

from explorer.experiments.fields.examples import example
from explorer.experiments.fields.induction import Induction
from explorer.experiments.fields.options import Options
from explorer.experiments.fields.sampling import Run
from explorer.experiments.fields.stepping import parses
from explorer.experiments.fields.study import read_study
from explorer.experiments.fields.trees import induce_over_trees
from explorer.models.fields.features import read_feature
from explorer.models.fields.field import Field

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
