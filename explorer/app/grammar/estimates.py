"""The grammars that the views ask for, each estimated only once."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from explorer.app import results, settings, work
from explorer.evaluation.estimation import Estimate, estimate
from explorer.parsing.pcfg.grammar import Grammar
from explorer.transforms.spec import expanded_steps
from explorer.treebank.treebank import Treebank

_TOKENS_A_SECOND = 200_000
"""Roughly, for each step of a pipeline."""


class Source(NamedTuple):
    """An estimate, and where it came from."""

    treebank: Treebank
    spec: str
    key: Hashable
    estimate: Estimate

    @property
    def grammar(self) -> Grammar:
        return self.estimate.grammar


def ready(treebank: Treebank, specs: Sequence[str]) -> list[Source] | None:
    """A grammar for each spec; or None, and their progress, while any is still to come."""
    tasks = {spec: _task(treebank, spec) for spec in specs}
    found = work.so_far(list(tasks.values()))
    work.watch(list(tasks.values()), found)
    done = {spec: result for spec, result in zip(tasks, found, strict=True) if result}
    if len(done) < len(tasks):
        return None
    return [Source(treebank, spec, tasks[spec].key, done[spec]) for spec in specs]


def _task(treebank: Treebank, spec: str) -> work.Task[Estimate]:
    split, fitted = settings.split(), results.fitting(treebank, spec).now()
    return work.Task(
        spec,
        ("estimate", treebank.key, split.train_percent, split.dev_percent, split.score_on, spec),
        lambda progress: estimate(treebank, fitted, split, progress),
        weigh=lambda result: (result.training_trees + len(result.grammar)) // 4,
        seconds=sum(treebank.lengths) * len(expanded_steps(spec)) / _TOKENS_A_SECOND,
    )
