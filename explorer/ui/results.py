"""The experiments that pages ask for, each under a key that makes it run only once."""

from typing import TYPE_CHECKING

from explorer.experiments import transformation
from explorer.experiments.decoding import Decoding
from explorer.experiments.evaluation import Evaluation, evaluate, expected_seconds
from explorer.experiments.explanation import Explainer
from explorer.experiments.parsers.registry import System
from explorer.experiments.sentence import TextReader, train
from explorer.transforms.pipeline import Pipeline
from explorer.treebank.statistics import Statistics, describe
from explorer.treebank.treebank import Treebank
from explorer.ui import settings
from explorer.ui.work import Task

if TYPE_CHECKING:  # Numba is slow to import
    from explorer.experiments.ambiguity import Analyser

_HEAVIEST = 12_000
"""The cache must have room for a table with a column for every model."""


def evaluation(treebank: Treebank, name: str, decoding: Decoding | None = None) -> Task[Evaluation]:
    """The scores of a pipeline's PCFG, or of any other `System`.

    It decodes as the sidebar says, unless the view has its own `decoding`.
    """
    (model, spec), split = System.read(name), settings.split()
    decoding = (decoding or settings.decoding()).fit_for(model)
    return Task(
        name,
        ("evaluation", treebank.key, split, decoding, model, spec),
        lambda progress: evaluate(
            treebank, spec, model=model, split=split, decoding=decoding, progress=progress
        ),
        weigh=lambda result: 3 * result.sentences + min((result.rules or 0) // 5, _HEAVIEST),
        seconds=expected_seconds(treebank, split, decoding, spec, model),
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
