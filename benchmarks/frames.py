"""The transformation model: its perplexity against the bigram's, its speed and its memory."""

import resource
import subprocess
import sys
from functools import partial

from benchmarks.common import Report, median_seconds, seconds, treebank_paths
from explorer.papers.frames.experiments.data import FrameData, frame_data, rules_of
from explorer.papers.frames.experiments.disambiguation import disambiguate
from explorer.papers.frames.experiments.training import train, train_baselines
from explorer.papers.frames.model.frame import perplexity
from explorer.papers.frames.model.options import Options
from explorer.papers.frames.model.transformation.further import Further
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.treebank.treebank import load

TRAINING_SECONDS = {"wsj": 30, "craft": 60}
OPTIONS = {
    "transformation": Options(),
    "joint": Options("joint"),
    "map": Options("map"),
    "edits off": Options(edits=False),
}
RATIOS = (
    ("transformation", "bigram", 0.8),
    ("transformation", "treebank-bigram", 0.85),
    ("joint", "bigram", 0.7),
)
COLD_START = """
import explorer
from benchmarks.frames import frame_data, graph_of, train
graph_of(train(frame_data(explorer.load())), "is")
"""


def graph_of(model: TransformationModel, head: str) -> None:
    """What a drawing of one verb's graph needs."""
    verb = Verb(model, head)
    frames = [report.frame for report in verb.top_frames()]
    if not verb.seen or not verb.arcs_among(frames):
        raise RuntimeError(f"{head} has no arcs, so there is nothing to time")
    for frame in frames:
        verb.arcs_from(frame, 3)


def measure(name: str, data: FrameData, report: Report) -> None:
    models = train_baselines(data, ["bigram", "treebank-bigram"])

    def add(title: str) -> None:
        models[title] = train(data, OPTIONS[title])

    for title in OPTIONS:
        what, taken = f"{name}: training, {title}", seconds(partial(add, title))
        if title == "transformation":
            report.at_most(what, taken, "s", TRAINING_SECONDS[name])
        else:
            report.note(what, taken, "s")
    default = models["transformation"]
    taken = max(median_seconds(partial(graph_of, default, head)) for head in ("is", "found"))
    report.at_most(f"{name}: another verb's graph", taken, "s", 0.5)

    models |= {f"{title}, further": Further(models[title]) for title in ("transformation", "joint")}
    scores = {}
    for title, model in models.items():
        scores[title] = perplexity(model.probabilities(rules_of(data.dev)))
        on_test = perplexity(model.probabilities(rules_of(data.test)))
        report.note(f"{name}: test perplexity, {title}", on_test, "")
        task = disambiguate(model, data)
        ties = f"{task.tied:,} of {task.instances:,} pairs tie"
        report.note(f"{name}: pseudo-disambiguation, {title}", task.accuracy, "%", ties)
    for ours, baseline, target in RATIOS:
        report.at_most(
            f"{name}: dev, {ours} / {baseline}", scores[ours] / scores[baseline], "times", target
        )


def main() -> int:
    paths, report = treebank_paths(__doc__), Report()
    cold = seconds(partial(subprocess.run, [sys.executable, "-c", COLD_START], check=True))
    report.at_most("Bundled sample: from a new process to a verb's graph", cold, "s", 10)
    for name in TRAINING_SECONDS:
        measure(name, frame_data(load(paths[name])), report)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e9
    report.at_most("Peak memory, with every model of CRAFT", peak, "GB", 2)
    return report.missed


if __name__ == "__main__":
    sys.exit(main())
