"""The columns of the full table, each as far as it has been computed."""

from collections.abc import Mapping, Sequence
from functools import partial
from types import MappingProxyType
from typing import NamedTuple

from explorer.app import results, settings
from explorer.app.work import Task
from explorer.evaluation import full_table
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.full_table import GOLD, TRAIN_ON_TEST, Record
from explorer.runtime.progress import Progress
from explorer.treebank.treebank import Treebank


class Column(NamedTuple):
    name: str
    record: Record
    evaluation: Evaluation | None = None
    is_complete: bool = False
    with_attachment: Mapping[str, Sequence[int]] = MappingProxyType({})
    not_restored: Sequence[int] = ()


def gather(
    treebank: Treebank, specs: Sequence[str], ready: Sequence[Evaluation]
) -> tuple[dict[str, Column], list[Task[Column]], list[Column | None]]:
    """The columns by name, the tasks that complete them, and those tasks' results so far."""
    tasks = [_gold(treebank), *(_details(treebank, column) for column in ready)]
    tasks.append(_train_on_test(treebank))
    done = [task.peek() for task in tasks]
    columns = {name: Column(name, {}) for name in [GOLD, TRAIN_ON_TEST, *specs]}
    columns |= {column.name: Column(column.name, column.summary()) for column in ready}
    columns |= {column.name: column for column in done if column}
    for evaluation in ready:
        name = evaluation.name
        columns[name] = columns[name]._replace(evaluation=evaluation)
    return columns, tasks, done


def _gold(treebank: Treebank) -> Task[Column]:
    split = settings.split()

    def count(_: Progress) -> Column:
        trees = {index: treebank.trees[index] for index in split.scored(treebank)}
        record = full_table.gold_record(list(trees.values()))
        return Column(GOLD, record, None, True, full_table.with_attachment(trees))

    return Task(GOLD, (GOLD, treebank.key, split), count, weigh=lambda _: 1)


def _details(treebank: Treebank, evaluation: Evaluation) -> Task[Column]:
    name = evaluation.name
    key = ("details", results.evaluation(treebank, name).key)
    return Task(name, key, partial(_complete, name, evaluation), weigh=lambda _: 1)


def _train_on_test(treebank: Treebank) -> Task[Column]:
    split, decoding = settings.split(), settings.decoding()

    def evaluate(progress: Progress) -> Column:
        evaluation = full_table.train_on_test(treebank, split, decoding, progress=progress)
        return _complete(TRAIN_ON_TEST, evaluation, progress)._replace(evaluation=evaluation)

    usual = results.evaluation(treebank, "id")
    return Task(
        "train on test",
        (TRAIN_ON_TEST, usual.key),
        evaluate,
        weigh=lambda column: 3 * column.record["sentences"],
        seconds=usual.seconds / 2,
    )


def _complete(name: str, evaluation: Evaluation, progress: Progress) -> Column:
    """Without the evaluation itself, which would outlive its own place among the results."""
    more = full_table.details(evaluation, progress)
    parses = {outcome.index: outcome.parse for outcome in evaluation.outcomes if outcome.parse}
    record, attached = full_table.record(evaluation, more), full_table.with_attachment(parses)
    return Column(name, record, None, True, attached, more.not_restored)
