"""One sentence's best parse under several pipelines, side by side."""

from collections.abc import Callable, Sequence

import streamlit as st

from explorer.transforms.registry import NAMED_PIPELINES, TRANSFORMS
from explorer.ui import controls, settings
from explorer.ui.components.table import Cell, show_table
from explorer.ui.components.viewer import Pane, show_variants
from explorer.ui.numbers import percent, probability
from explorer.ui.sentence.analysis import Analysis
from explorer.ui.settings import sentence as link
from explorer.ui.text import say


def show(analyse: Callable[[Sequence[str]], list[Analysis | None]]) -> None:
    specs = link.BESIDE.value
    st.multiselect(
        "Pipelines",
        dict.fromkeys([*TRANSFORMS, *NAMED_PIPELINES, *specs]),
        accept_new_options=True,
        placeholder="Choose transforms, or type a pipeline",
        label_visibility="collapsed",
        **link.BESIDE.widget(store=_set_specs),
    )
    if not specs:
        say("Choose some transforms above to see how each grammar parses the sentence.")
        return
    panes, rows = [], []
    ready = {spec: found for spec, found in zip(specs, analyse(specs), strict=True) if found}
    if not ready:
        return
    for spec, analysis in ready.items():
        ambiguity, name = analysis.ambiguity, Cell(spec, spec, "Open its parses")
        parses = analysis.once(("best", 1), lambda found: found.best(1))
        if not parses:
            panes.append(Pane(f"{spec}: no parse, only pieces", ambiguity.pieces()))
            rows.append([name, Cell(ambiguity.why_no_parse(), style="words"), *[Cell("–")] * 3])
            continue
        same = next((s for s, p in zip(ready, panes, strict=False) if p.tree == parses[0].tree), "")
        panes.append(Pane(spec, parses[0].tree))
        share = ambiguity.share(parses[0])
        rows.append(
            [
                name,
                Cell(f"the same tree as under {same}" if same else "", style="words"),
                Cell(probability(parses[0].log_probability)),
                Cell(probability(ambiguity.forest.log_probability)),
                Cell(percent(share), style="bar", share=share),
            ]
        )
    show_variants(panes[0], panes[1:], key="pipeline-trees")
    titles = "Best parse", "All parses", "The best one's share"
    header = [Cell("Pipeline"), Cell(""), *map(Cell, titles)]
    if clicked := show_table(header, rows, key="beside", style="list"):
        settings.TRANSFORM.set(clicked)
        link.VIEW.reset()
        st.rerun()
    say(
        "Marks are against the first tree. These are probabilities of tags, so a pipeline that "
        "splits tags by their words has more to predict, and smaller figures.",
        kind="small",
    )


def _set_specs(typed: list[str]) -> None:
    link.BESIDE.set(controls.checked_specs(typed))
