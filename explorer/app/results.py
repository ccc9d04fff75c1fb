"""The experiments that pages ask for, each under a key that makes it run only once."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from explorer.app import settings
from explorer.app.work import Task
from explorer.evaluation import transformation
from explorer.evaluation.analysis import Analysis, analyse_evaluation
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import Evaluation, expected_seconds, held_out, require_tags
from explorer.evaluation.explanation import Explainer
from explorer.evaluation.registry import System, read_model
from explorer.evaluation.sentence import TextReader, train
from explorer.evaluation.trained import Trained
from explorer.evaluation.trained import train as train_system
from explorer.parsing.parser import Parser
from explorer.runtime.progress import Progress, part
from explorer.transforms.pipeline import Pipeline
from explorer.treebank.split import Split
from explorer.treebank.treebank import Statistics, Treebank, describe

if TYPE_CHECKING:  # Numba is slow to import
    from explorer.evaluation.ambiguity import Analyser

_HEAVIEST = 6_000
"""The cache must have room for a table with a column for every model."""


def evaluation(treebank: Treebank, name: str, decoding: Decoding | None = None) -> Task[Evaluation]:
    """The scores of a pipeline's PCFG, or of any other `System`.

    It decodes as the sidebar says, unless the view has its own `decoding`.
    """
    system, split, training = System.read(name), settings.split(), trained(treebank, name)
    chosen = (decoding or settings.decoding()).fit_for(system.model)
    seconds = expected_seconds(treebank, split, chosen, system.transform, system.model)
    return Task(
        name,
        partial(_evaluate, treebank, system, training, split, chosen),
        weigh=lambda result: 3 * result.sentences + _weight(result.parser),
        seconds=seconds - training.seconds * training.is_done,
        is_stored=True,
    )


def _evaluate(
    treebank: Treebank,
    system: System,
    training: Task[Trained],
    split: Split,
    decoding: Decoding,
    progress: Progress,
) -> Evaluation:
    split.scored(treebank)  # a split that leaves nothing to score fails before the training
    share = read_model(system.model).training_share
    model = training.within(part(progress, 0, share))
    return held_out(treebank, model, split, decoding, progress=part(progress, share, 1))


def trained(treebank: Treebank, name: str) -> Task[Trained]:
    system, split = System.read(name), replace(settings.split(), score_on="test")
    whole = expected_seconds(treebank, split, Decoding(), system.transform, system.model)
    return Task(
        name,
        partial(_train, treebank, system, split),
        weigh=lambda result: 100 + _weight(result.parser),
        seconds=whole * read_model(system.model).training_share,
        is_stored=True,
    )


def _train(treebank: Treebank, system: System, split: Split, progress: Progress) -> Trained:
    require_tags(treebank)
    return train_system(treebank, system, split, progress=progress)


def _weight(parser: Parser) -> int:
    return min((parser.rule_count or 0) // 10, _HEAVIEST)


def analysis(treebank: Treebank, column: Evaluation) -> Analysis:
    return Task(
        "Sorting the errors",
        ("analysis", evaluation(treebank, column.name, column.decoding).key),
        lambda progress: analyse_evaluation(column, progress),
        weigh=lambda found: 2 * len(found.pairs),
    ).now()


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
