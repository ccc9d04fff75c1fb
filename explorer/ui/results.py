"""The experiments that pages ask for, each under a key that makes it run only once."""

from typing import TYPE_CHECKING

from explorer.experiments import transformation
from explorer.experiments.decoding import Decoding
from explorer.experiments.evaluation import Evaluation, evaluate, expected_seconds
from explorer.experiments.explanation import Explainer
from explorer.experiments.sentence import TextReader, train
from explorer.transforms.pipeline import Pipeline
from explorer.treebank.statistics import Statistics, describe
from explorer.treebank.treebank import Treebank
from explorer.ui import settings
from explorer.ui.work import Task

if TYPE_CHECKING:  # Numba is slow to import
    from explorer.experiments.ambiguity import Analyser


def evaluation(treebank: Treebank, spec: str, decoding: Decoding | None = None) -> Task[Evaluation]:
    """Decoded as the sidebar says, unless the view has its own `decoding`."""
    split, decoding = settings.split(), decoding or settings.decoding()
    return Task(
        spec,
        ("evaluation", treebank.key, split, decoding, spec),
        lambda progress: evaluate(
            treebank, spec, split=split, decoding=decoding, progress=progress
        ),
        weigh=lambda result: 3 * result.sentences + (result.rules or 0) // 5,
        seconds=expected_seconds(treebank, split, decoding, spec),
    )


def explainer(treebank: Treebank, column: Evaluation) -> Explainer | None:
    """None unless the parses are a PCFG's most probable ones."""
    if column.grammar is None or column.decoding.decoder != "viterbi":
        return None
    key = ("explainer", treebank.key, settings.split(), column.transform)
    return Task("Reading the grammar", key, lambda _: Explainer(column)).now()


def fitted(treebank: Treebank, spec: str) -> Pipeline:
    split = settings.split()
    key = ("fit", treebank.key, split.train_percent, split.dev_percent, spec)
    return Task("Fitting", key, lambda _: transformation.fit(treebank, spec, split)).now()


def survey(treebank: Treebank, spec: str, pipeline: Pipeline) -> Task[transformation.Survey]:
    split = settings.split()
    key = ("survey", treebank.key, split.train_percent, split.dev_percent, spec)
    return Task(spec, key, lambda progress: transformation.survey(treebank, pipeline, progress))


def example(treebank: Treebank) -> int:
    key = ("example", treebank.key)
    return Task("Choosing an example", key, lambda _: transformation.good_example(treebank)).now()


def statistics(treebank: Treebank) -> Statistics:
    return Task("Counting", ("statistics", treebank.key), lambda _: describe(treebank)).now()


def text_reader(treebank: Treebank) -> TextReader:
    split = settings.split()
    key = ("text reader", treebank.key, split.train_percent, split.dev_percent)
    return Task("Training the tagger", key, lambda _: TextReader(treebank, split)).now()


def analyser(treebank: Treebank, spec: str) -> Task["Analyser"]:
    split = settings.split()
    return Task(
        f"Reading the grammar of {spec}",
        ("analyser", treebank.key, split.train_percent, split.dev_percent, spec),
        lambda progress: train(treebank, spec, split, progress),
        weigh=lambda result: len(result.grammar) // 2,
    )
