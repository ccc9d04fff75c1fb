"""Which differences between columns are statistically significant."""

from collections.abc import Sequence
from functools import partial
from itertools import combinations
from typing import Any

import streamlit as st

from explorer.app import controls, exports, links, results, systems, work
from explorer.app.components.table import Cell, show_table
from explorer.app.pages.scores import settings as link
from explorer.app.text import say
from explorer.app.work import Task
from explorer.draw.score_charts import Estimate, interval_chart
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.titles import title_of
from explorer.export.tables import Value
from explorer.scoring.significance import (
    LEVEL,
    MEASURES,
    RESAMPLES,
    SHUFFLES,
    Difference,
    Interval,
    intervals,
)
from explorer.treebank.treebank import Treebank

_PAPER = (
    "Flat NPs and parent annotation differed from each other and from plain trees at the 0.01 "
    "level, in precision and recall. Chomsky adjunction and N′ and V′ levels differed neither "
    "from each other nor from plain trees at the 0.1 level."
)
_Tests = tuple[dict[str, dict[str, Interval]], dict[tuple[str, str], dict[str, Difference]]]


def show(treebank: Treebank, specs: Sequence[str]) -> None:
    if not (columns := results.evaluations(treebank, specs)):
        return
    if not (tests := _tests(columns)):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        measure = controls.choice("Measure", link.MEASURE, MEASURES)
        say(
            f"Each row minus each column, with its 95% interval. Bold and starred: p < {LEVEL}."
            if len(specs) > 1
            else "Add a second column to test a difference."
        )
    own = {
        column.name: Estimate(getattr(column, measure), *tests[0][column.name][measure])
        for column in columns
    }
    gaps = {pair: found[measure] for pair, found in tests[1].items()}
    gaps |= {(second, first): gap.reversed() for (first, second), gap in gaps.items()}
    _matrix(MEASURES[measure], own, gaps)
    _charts(MEASURES[measure], own, gaps)
    say(_PAPER, "The paper's finding, on its own data:", "small")
    say(
        f"{systems.protocol(treebank, columns[:1])} p is the share of {SHUFFLES:,} shuffles, "
        "each swapping the two parses of a sentence on the toss of a coin, that give a gap this "
        f"wide. Intervals are from {RESAMPLES:,} resamples of the sentences. No p is corrected "
        "for the number of tests, and none allows for the order of ties: see Ties.",
        kind="small",
    )
    _downloads(columns, tests)


def _tests(columns: Sequence[Evaluation]) -> _Tests | None:
    """Run a task for each column and each pair, so that a change of columns repeats none."""
    own = {one.name: Task(one.name, partial(_intervals, one), weigh=lambda _: 1) for one in columns}
    pairs = {(b.name, a.name): results.paired_test(b, a) for a, b in combinations(columns, 2)}
    tasks: list[Task[Any]] = [*own.values(), *pairs.values()]
    if not (found := work.all_results(tasks)):
        return None
    return dict(zip(own, found, strict=False)), dict(zip(pairs, found[len(own) :], strict=True))


def _intervals(column: Evaluation) -> dict[str, Interval]:
    return intervals([outcome.score for outcome in column.outcomes])


def _matrix(title: str, own: dict[str, Estimate], gaps: dict[tuple[str, str], Difference]) -> None:
    specs = list(own)

    def cell(first: str, second: str) -> Cell:
        if first == second:
            return Cell("")
        points, (low, high), p = gaps[first, second]
        return Cell(
            f"{points:+.1f}, p = {p:.{2 if p >= 0.1 else 4}f}{'*' if p < LEVEL else ''}",
            f"{specs.index(first)} {specs.index(second)}",
            "Open the sentences on which these two differ",
            "best" if p < LEVEL else "",
            aside=f"{low:+.1f} to {high:+.1f}",
        )

    rows = []
    for spec, (value, low, high) in own.items():
        alone = f"{specs.index(spec)}", "Open these sentences, worst first", "reference"
        first = Cell(f"{value:.1f}", *alone, aside=f"{low:.1f} to {high:.1f}")
        name = Cell(title_of(spec), style="name")
        rows.append([name, first, *(cell(spec, other) for other in specs)])
    header = [Cell(""), Cell(title, style="reference")]
    header += [Cell(f"minus {title_of(spec)}", style="name") for spec in specs]
    if action := show_table(header, rows, key="significance", style="numeric stacked significance"):
        spec, *other = (specs[int(position)] for position in action.split())
        if other:
            links.compare(spec, other[0])
        links.inspect("worst", spec)


def _charts(title: str, own: dict[str, Estimate], gaps: dict[tuple[str, str], Difference]) -> None:
    base, *others = own
    left, right = st.columns(2, gap="medium")
    left.altair_chart(interval_chart(own, f"{title}, with its 95% interval"), width="stretch")
    if others:
        against = {spec: gaps[spec, base] for spec in others}
        estimates = {spec: Estimate(gap.points, *gap.interval) for spec, gap in against.items()}
        chart = interval_chart(estimates, f"Gain over {title_of(base)}, paired", from_zero=True)
        right.altair_chart(chart, width="stretch")


def _downloads(columns: Sequence[Evaluation], tests: _Tests) -> None:
    own, gaps = tests
    rows: list[list[Value]] = [
        [column.name, None, measure, getattr(column, measure), *interval, None]
        for column in columns
        for measure, interval in own[column.name].items()
    ]
    rows += [
        [*pair, measure, gap.points, *gap.interval, gap.p]
        for pair, found in gaps.items()
        for measure, gap in found.items()
    ]
    header = ["transform", "minus", "measure", "value", "low", "high", "p"]
    exports.table_downloads("significance", header, rows, key="significance-files")
