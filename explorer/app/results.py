"""The results that several pages ask for. Each is computed once, and all visitors share it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from explorer.app import settings, work
from explorer.app.work import Task
from explorer.evaluation import transformation
from explorer.evaluation.analysis import Analysis, analyse_evaluation
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import Evaluation, expected_seconds, held_out, require_tags
from explorer.evaluation.registry import System, read_model
from explorer.evaluation.sentence import TextReader, train
from explorer.evaluation.titles import title_of
from explorer.evaluation.trained import Trained
from explorer.evaluation.trained import train as train_system
from explorer.parsing.parser import Parser
from explorer.runtime.progress import Progress, part
from explorer.transforms.pipeline import Pipeline
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank

if TYPE_CHECKING:  # NumPy and Numba are slow to import
    from explorer.evaluation.ambiguity import Analyser
    from explorer.scoring.significance import Difference

_MAX_WEIGHT = 6_000
"""The cache must have room for a table with a column for every model."""


def evaluation(treebank: Treebank, name: str, decoding: Decoding | None = None) -> Task[Evaluation]:
    """Return the task that scores a pipeline's PCFG, or any other `System`.

    It decodes as the sidebar says, unless the view has its own `decoding`.
    """
    system, split, training = System.read(name), settings.split(), trained(treebank, name)
    chosen = (decoding or settings.decoding()).fit_for(system.model)
    seconds = expected_seconds(treebank, split, chosen, system.transform, system.model)
    return Task(
        title_of(name),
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
    """Return the task that trains a pipeline's PCFG, or any other `System`."""
    system, split = System.read(name), replace(settings.split(), score_on="test")
    whole = expected_seconds(treebank, split, Decoding(), system.transform, system.model)
    return Task(
        title_of(name),
        partial(_train, treebank, system, split),
        weigh=lambda result: 100 + _weight(result.parser),
        seconds=whole * read_model(system.model).training_share,
        is_stored=True,
    )


def _train(treebank: Treebank, system: System, split: Split, progress: Progress) -> Trained:
    require_tags(treebank)
    return train_system(treebank, system, split, progress=progress)


def _weight(parser: Parser) -> int:
    return min((parser.rule_count or 0) // 10, _MAX_WEIGHT)


def evaluations(
    treebank: Treebank, names: Sequence[str], decoding: Decoding | None = None
) -> list[Evaluation]:
    """Return every parser's scores. Until all are ready, show the progress and return none."""
    return work.all_results([evaluation(treebank, name, decoding) for name in names])


def paired_test(first: Evaluation, second: Evaluation) -> Task[dict[str, "Difference"]]:
    """Return the task that tests, for each measure, whether two parsers' scores differ."""
    from explorer.evaluation.full_table import paired_differences  # NumPy is slow to import

    title = f"{title_of(first.name)} against {title_of(second.name)}"
    return Task(title, partial(paired_differences, first, second), weigh=lambda _: 1)


def analysis(scores: Evaluation) -> Analysis:
    """Return a parser's errors, sorted into classes."""
    call = partial(analyse_evaluation, scores)
    return Task("Sorting the errors", call, weigh=lambda found: 2 * len(found.pairs)).now()


def fitting(treebank: Treebank, spec: str) -> Task[Pipeline]:
    """Return the task that fits a pipeline to the training trees."""
    return Task("Fitting", partial(transformation.fit, treebank, spec, settings.training_split()))


def example(treebank: Treebank) -> int:
    """Return the index of a tree that shows the transforms well."""
    return Task("Choosing an example", partial(transformation.good_example, treebank)).now()


def text_reader(treebank: Treebank) -> TextReader:
    """Return what tokenises and tags a typed sentence."""
    call = partial(TextReader, treebank, settings.training_split())
    return Task("Training the tagger", call).now()


def analyser(treebank: Treebank, spec: str) -> Task["Analyser"]:
    """Return the task that reads off a pipeline's PCFG, for parsing typed sentences."""
    return Task(
        title_of(spec),
        partial(train, treebank, spec, settings.training_split()),
        weigh=lambda result: len(result.grammar) // 2,
    )
