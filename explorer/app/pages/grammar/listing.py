"""A long table, a page at a time, whose open row shows its trees beside it."""

from collections.abc import Callable, Collection, Hashable, Sequence
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from explorer.app import results, work
from explorer.app import settings as shared
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.controls import PAGE_SIZE
from explorer.app.exports import table_downloads
from explorer.app.pages.grammar import settings
from explorer.app.settings.kinds import Setting
from explorer.app.text import say
from explorer.evaluation.estimation import Estimate, estimate, local_trees
from explorer.export.tables import Value
from explorer.parsing.pcfg.grammar import Grammar, Rule
from explorer.transforms.spec import expanded_steps
from explorer.treebank.treebank import Treebank

_Item = TypeVar("_Item")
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


def close_row(setting: Setting[Any]) -> Callable[[Any], None]:
    """How to store a setting that changes what the table lists."""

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
    """The row in the settings if it is among these, or else the first."""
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
    """The rows of `page_of(items)`. A click opens its row, unless `on_click` says otherwise."""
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
        for label, side, target in ("Previous", "left", at - 1), ("Next", "right", at + 1):
            st.button(
                label,
                key=f"{setting.name}-{side}",
                icon=f":material/chevron_{side}:",
                icon_position="left" if side == "left" else "right",
                disabled=not 1 <= target <= last,
                on_click=setting.set,
                args=(target,),
            )
        say(f"{noun} {at:,} of {last:,}{remark}", kind="small")
    return at


def show_examples(source: Source, rules: Collection[Rule], title: str) -> None:
    """The trees that use any of these rules, one at a time, with those local trees lit."""
    indices = source.estimate.examples(rules, source.treebank)
    say("", lead=title)
    index = indices[_stepper("Example", settings.EXAMPLE, len(indices), ", shortest first") - 1]
    tree = source.estimate.pipeline.apply(source.treebank.trees[index])
    show_tree(Pane(f"Tree {index + 1}", tree, local_trees(tree, set(rules))), key="rule-example")


def offer_table(name: str, header: Sequence[str], rows: Sequence[Sequence[Value]]) -> None:
    """Every page of it."""
    table_downloads(name, header, rows, key="grammar-table")


def sources(treebank: Treebank, specs: Sequence[str]) -> list[Source] | None:
    """A grammar for each spec; or None, and their progress, while any is still to come."""
    tasks = {spec: _task(treebank, spec) for spec in specs}
    found = work.so_far(list(tasks.values()))
    work.watch(list(tasks.values()), found)
    done = {spec: result for spec, result in zip(tasks, found, strict=True) if result}
    if len(done) < len(tasks):
        return None
    return [Source(treebank, spec, tasks[spec].key, done[spec]) for spec in specs]


def _task(treebank: Treebank, spec: str) -> work.Task[Estimate]:
    split, fitted = shared.split(), results.fitting(treebank, spec).now()
    return work.Task(
        spec,
        ("estimate", treebank.key, split.train_percent, split.dev_percent, split.score_on, spec),
        lambda progress: estimate(treebank, fitted, split, progress),
        weigh=lambda result: (result.training_trees + len(result.grammar)) // 4,
        seconds=sum(treebank.lengths) * len(expanded_steps(spec)) / _TOKENS_A_SECOND,
    )
