"""The experiments that pages ask for, each under a key that makes it run only once."""

from dataclasses import replace
from typing import TYPE_CHECKING

from explorer.experiments import transformation
from explorer.experiments.decoding import Decoding
from explorer.experiments.evaluation import Evaluation, expected_seconds, held_out, require_tags
from explorer.experiments.explanation import Explainer
from explorer.experiments.parsers.registry import System, read_model
from explorer.experiments.parsers.trained import Trained
from explorer.experiments.parsers.trained import train as train_system
from explorer.experiments.sentence import TextReader, train
from explorer.parser import Parser
from explorer.progress import Progress, part
from explorer.transforms.pipeline import Pipeline
from explorer.treebank.statistics import Statistics, describe
from explorer.treebank.treebank import Treebank
from explorer.ui import settings
from explorer.ui.work import Task

if TYPE_CHECKING:  # Numba is slow to import
    from explorer.experiments.ambiguity import Analyser

_HEAVIEST = 6_000
"""The cache must have room for a table with a column for every model."""


def evaluation(treebank: Treebank, name: str, decoding: Decoding | None = None) -> Task[Evaluation]:
    """The scores of a pipeline's PCFG, or of any other `System`.

    It decodes as the sidebar says, unless the view has its own `decoding`.
    """
    system, split, training = System.read(name), settings.split(), trained(treebank, name)
    chosen = (decoding or settings.decoding()).fit_for(system.model)
    share = read_model(system.model).training_share

    def work(progress: Progress) -> Evaluation:
        split.scored(treebank)
        model = training.within(part(progress, 0, share))
        return held_out(treebank, model, split, chosen, progress=part(progress, share, 1))

    seconds = expected_seconds(treebank, split, chosen, system.transform, system.model)
    return Task(
        name,
        ("evaluation", treebank.key, split, chosen, system),
        work,
        weigh=lambda result: 3 * result.sentences + _weight(result.parser),
        seconds=seconds - training.seconds * training.is_done,
    )


def trained(treebank: Treebank, name: str) -> Task[Trained]:
    system, split = System.read(name), replace(settings.split(), score_on="test")

    def work(progress: Progress) -> Trained:
        require_tags(treebank)
        return train_system(treebank, system, split, progress=progress)

    whole = expected_seconds(treebank, split, Decoding(), system.transform, system.model)
    return Task(
        name,
        ("trained", treebank.key, split, system),
        work,
        weigh=lambda result: 100 + _weight(result.parser),
        seconds=whole * read_model(system.model).training_share,
    )


def _weight(parser: Parser) -> int:
    return min((parser.rule_count or 0) // 10, _HEAVIEST)


def explainer(treebank: Treebank, column: Evaluation) -> Explainer | None:
    """None unless the parses are a PCFG's most probable ones."""
    if column.grammar is None or column.decoding.decoder != "viterbi":
        return None
    key = ("explainer", treebank.key, settings.split(), column.name)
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
