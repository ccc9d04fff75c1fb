"""Train the transformation model on a treebank's flat rules."""

from __future__ import annotations

from typing import TYPE_CHECKING

from explorer.papers.frames.experiments.data import FrameData, rules_of
from explorer.papers.frames.model.transformation.options import Options
from explorer.runtime.progress import Progress, quiet

if TYPE_CHECKING:
    from explorer.papers.frames.model.transformation.model import TransformationModel


def train(
    data: FrameData, options: Options = Options(), progress: Progress = quiet
) -> TransformationModel:
    """`progress` is called at every step, and may raise to stop. The model keeps its `curve`."""
    from explorer.papers.frames.model.transformation.training import fit

    return fit(data.counts, data.labels, options, rules_of(data.dev), progress)
