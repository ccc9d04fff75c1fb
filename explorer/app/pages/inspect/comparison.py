"""Two parsers on the same sentences: where each wins, with the three trees together."""

import streamlit as st

from explorer.app import controls, settings
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_against_gold
from explorer.app.pages.inspect import sentences, totals
from explorer.app.pages.inspect.runs import Run
from explorer.app.text import as_words, say
from explorer.evaluation.analysis import compare
from explorer.evaluation.titles import title_of
from explorer.scoring.error_classes import CLASS_NAMES, ErrorClass


def show(first: Run, second: Run) -> None:
    def switch(winner: str) -> None:
        settings.WINNER.set(winner)
        settings.SENTENCE.reset()

    one, other = (run.name if run.files else title_of(run.name) for run in (first, second))
    names = [one, f"{other} (second)" if one == other else other]
    runs = dict(zip(names, (first.analysis, second.analysis), strict=True))
    groups = dict(zip(("first", "second", "level"), compare(*runs.values()), strict=True))
    if not groups[settings.WINNER.value]:
        settings.WINNER.set(next(group for group in groups if groups[group]))
    titles = zip(groups, [*(f"{as_words(name)} wins" for name in names), "Level"], strict=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        counted = {group: f"{title} ({len(groups[group]):,})" for group, title in titles}
        chosen = groups[controls.choice("Winner", settings.WINNER, counted, switch)]
        st.space("stretch")
        at = sentences.stepper(first.analysis, chosen)

    if at is not None:
        gold, number = first.analysis.pairs[at][0], first.analysis.indices[at] + 1
        parses = {name: tree for name, run in runs.items() if (tree := run.pairs[at][1])}
        verdicts = [
            f"{name} has F1 {run.measures.scores[at].f1:.1f}"
            if name in parses
            else f"{name} has no parse"
            for name, run in runs.items()
        ]
        say(f"{'; '.join(verdicts)}.", f"Tree {number:,}.")
        show_against_gold(
            Pane("Gold", gold), [Pane(*item) for item in parses.items()], key="compared-trees"
        )
        sentences.listing(first.analysis, chosen, at, {f"F1, {n}": run for n, run in runs.items()})
        roles = {role: run.pairs[at][1] for role, run in zip(groups, runs.values(), strict=False)}
        trees = {role: tree for role, tree in roles.items() if tree}
        controls.brackets_and_files({"gold": gold, **trees}, number)

    st.subheader("Where each errs", anchor=False)
    rows = [[Cell("F1"), *(Cell(f"{run.measures.labelled.f1:.1f}") for run in runs.values())]]
    rows += [[Cell("No parse"), *(Cell(f"{run.measures.unparsed:,}") for run in runs.values())]]
    for kind in ErrorClass:
        cells = [
            Cell(f"{run.tally(kind).brackets:,}", f"{which} class:{kind}")
            for which, run in enumerate(runs.values())
        ]
        rows.append([Cell(f"{CLASS_NAMES[kind][0]}, wrong brackets"), *cells])
    header = [Cell(""), *map(Cell, names)]
    if action := show_table(header, rows, key="by-parser", style="numeric by-parser"):
        _open_class(first, second, *action.split())
    totals.downloads("comparison", header, rows)


def _open_class(first: Run, second: Run, which: str, only: str) -> None:
    """Open a class of errors, for the parser in whose column it was clicked."""
    if second.files:
        settings.OUTPUT.set(("first", "second")[int(which)])
    elif which == "1":
        settings.choose_system(second.name)
        settings.AGAINST.set(first.name)
    totals.open_sentences(only)
