"""What the views share: the grammars, and a long table whose open row shows its trees."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from explorer.app import results, work
from explorer.app import settings as shared
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.controls import PAGE_SIZE, step_button
from explorer.app.pages.grammar import settings
from explorer.app.settings.kinds import Setting
from explorer.app.text import say
from explorer.app.work import Task
from explorer.evaluation.estimation import Estimate, estimate, local_trees
from explorer.evaluation.titles import title_of
from explorer.parsing.pcfg.grammar import Grammar, Rule
from explorer.runtime.progress import Progress
from explorer.transforms.pipeline import Pipeline
from explorer.transforms.spec import expanded_steps
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank

_Item = TypeVar("_Item")
_TOKENS_A_SECOND = 200_000
"""Roughly, for each step of a pipeline."""


class Source(NamedTuple):
    """A grammar, with the treebank and the pipeline that it was estimated from."""

    treebank: Treebank
    spec: str
    estimate: Estimate

    @property
    def grammar(self) -> Grammar:
        return self.estimate.grammar


def close_row(setting: Setting[Any]) -> Callable[[Any], None]:
    """Return a function that stores a setting which changes what the table lists."""

    def store(value: Any) -> None:
        setting.set(setting.default if value is None else value)
        for dependent in settings.ROW, settings.PAGE, settings.EXAMPLE:
            dependent.reset()

    return store


def page_of(items: Sequence[_Item]) -> Sequence[_Item]:
    first = (min(settings.PAGE.value, _pages(items)) - 1) * PAGE_SIZE
    return items[first : first + PAGE_SIZE]


def _pages(items: Sequence[object]) -> int:
    return max(1, -(-len(items) // PAGE_SIZE))


def open_row(names: Collection[str]) -> str:
    """Return the row in the settings if it is among these, or else the first."""
    return settings.ROW.value if settings.ROW.value in names else next(iter(names))


def name_cell(text: str, action: str, is_open: bool = False) -> Cell:
    return Cell(text, action, style="remark current" if is_open else "remark")


def bar_cell(text: str, share: float, action: str | None = None, is_open: bool = False) -> Cell:
    return Cell(text, action, style="bar left current" if is_open else "bar left", share=share)


def show_page(
    header: Sequence[str],
    rows: Sequence[Sequence[Cell]],
    items: Sequence[object],
    on_click: Callable[[str], None] | None = None,
) -> None:
    """Show the rows of `page_of(items)`. A click opens its row, unless `on_click` is given."""
    titles = [
        Cell(title, style="left" if "bar" in cell.style else "")
        for title, cell in zip(header, rows[0], strict=True)
    ]
    if clicked := show_table(titles, rows, key="grammar-rows", style="list numeric"):
        (on_click or settings.ROW.set)(clicked)
        settings.EXAMPLE.reset()
        st.rerun()
    if _pages(items) > 1:
        _stepper("Page", settings.PAGE, _pages(items))


def _stepper(noun: str, setting: Setting[int], last: int, remark: str = "") -> int:
    at = min(setting.value, last)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        step_button("Previous", setting, range(last), at - 2, key=f"{setting.name}-left")
        step_button("Next", setting, range(last), at, key=f"{setting.name}-right")
        say(f"{noun} {at:,} of {last:,}{remark}", kind="small")
    return at


def show_examples(source: Source, rules: Collection[Rule], title: str) -> None:
    """Step through the trees that use any of these rules, with those local trees highlighted."""
    indices = source.estimate.examples(rules, source.treebank)
    say("", lead=title)
    index = indices[_stepper("Example", settings.EXAMPLE, len(indices), ", shortest first") - 1]
    tree = source.estimate.pipeline.apply(source.treebank.trees[index])
    show_tree(Pane(f"Tree {index + 1}", tree, local_trees(tree, set(rules))), key="rule-example")


def sources(treebank: Treebank, specs: Sequence[str]) -> list[Source]:
    """Return a grammar for each spec. Until all are ready, show the progress and return none."""
    tasks = {spec: _task(treebank, spec) for spec in specs}
    found = dict(zip(tasks, work.all_results(list(tasks.values())), strict=False))
    return [Source(treebank, spec, found[spec]) for spec in specs if found]


def _task(treebank: Treebank, spec: str) -> Task[Estimate]:
    split = replace(shared.split(), max_length=Split.max_length)  # Nothing is parsed.
    fitting = results.fitting(treebank, spec)
    fitting.now()  # Other pages find it ready, too.
    return Task(
        title_of(spec),
        partial(_estimate, treebank, fitting, split),
        weigh=lambda result: (result.training_trees + len(result.grammar)) // 4,
        seconds=sum(treebank.lengths) * len(expanded_steps(spec)) / _TOKENS_A_SECOND,
    )


def _estimate(
    treebank: Treebank, fitting: Task[Pipeline], split: Split, progress: Progress
) -> Estimate:
    return estimate(treebank, fitting.within(progress), split, progress)
