"""The strongest learned edits, and how the prior's variance shapes training."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import exp

import altair as alt
import pandas as pd
import streamlit as st

from explorer.app import controls, work
from explorer.app.components.table import Cell, show_table
from explorer.app.numbers import short_probability
from explorer.app.tables import show_numbers
from explorer.app.text import alert, say
from explorer.app.widgets import tied
from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE
from explorer.papers.frames.experiments.clauses import clauses_of
from explorer.papers.frames.experiments.data import FrameData
from explorer.papers.frames.model.options import MAP
from explorer.papers.frames.model.transformation import weights
from explorer.papers.frames.model.transformation.model import Point, TransformationModel
from explorer.papers.frames.model.transformation.weights import Learned, strongest_edits
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views import training
from explorer.papers.frames.views.clause_list import open_clause
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_PARTS = {"strongest": "Strongest edits", "prior": "Training and the prior"}
_KINDS = {
    "all": "All",
    "insert": "Insert",
    "delete": "Delete",
    "substitute": "Replace",
    "swap": "Swap",
}
_SIGNS = {"favoured": "Favoured", "disfavoured": "Disfavoured"}
_VARIANCES = 0.01, 0.1, 0.6, 10.0
"""These variances of the prior are compared. They lie around the default."""
_LISTED, _EXAMPLES = 12, 10
_COLOURS = BLUE, ORANGE, GREY, "#2a9d78", "#a06cd5"
_DASHES = [1, 0], [6, 4], [2, 2], [10, 3, 2, 3], [12, 6]


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        part = controls.choice("Part", link.EDITS_PART, _PARTS)
        training.controls()
        st.space("stretch")
        with st.container(width="content"):
            say("Prior's variance")
        variances = sorted({*_VARIANCES, link.VARIANCE.value})
        st.segmented_control(
            "Prior's variance",
            variances,
            format_func="{:g}".format,
            required=True,
            label_visibility="collapsed",
            disabled=part == "strongest" and training.loaded() is not None,
            **tied(f"variance-from-{link.VARIANCE.value}", link.VARIANCE.value, link.VARIANCE.set),
        )
    if part == "prior":
        _show_prior(treebank, variances)
    elif model := training.trained(treebank):
        _show_strongest(training.data(treebank), model)


def _show_strongest(data: FrameData, model: TransformationModel) -> None:
    table, examples = st.columns([7, 5], gap="small")
    with table, st.container(gap="xsmall"):
        with st.container(horizontal=True, gap="xsmall"):
            kind = controls.choice("Kind of edit", link.EDIT_KIND, _KINDS)
            is_favoured = controls.choice("Sign", link.EDIT_SIGN, _SIGNS) == "favoured"
        edits = strongest_edits(model, _LISTED, None if kind == "all" else kind, is_favoured)
        if not edits:
            say(f"No such edit has a weight {'above' if is_favoured else 'below'} 0.")
            return
        shown = (at for at, edit in enumerate(edits, 1) if weights.examples(model, edit.feature))
        chosen = min(link.EDIT.value, len(edits)) or next(shown, 1)
        rows = [
            [
                Cell(
                    edit.name, str(at), edit.sentence, "words current" if at == chosen else "words"
                ),
                Cell(f"{edit.weight:+.2f}"),
                Cell(f"{'×' if is_favoured else '÷'} {exp(abs(edit.weight)):,.1f}"),
            ]
            for at, edit in enumerate(edits, 1)
        ]
        header = [Cell("Edit", style="words"), Cell("Weight"), Cell("Odds")]
        note = (
            "An arc sums the weights of all the descriptions that fit it. Click one for examples."
        )
        if clicked := show_numbers("strongest-edits", header, rows, "list", note):
            link.EDIT.set(int(clicked))
            st.rerun()
    with examples, st.container(gap="xsmall"):
        _show_examples(data, model, edits[chosen - 1])


def _show_examples(data: FrameData, model: TransformationModel, edit: Learned) -> None:
    say("", lead=edit.sentence)
    found = weights.examples(model, edit.feature)
    if not found:
        say("No verb was seen at both ends of such an arc.")
        return
    say(f"Such arcs join {count(len(found), 'pair')} of training rules that share a verb.")
    found = found[:_EXAMPLES]
    rules = [rule for example in found for rule in (example.source, example.target)]
    cells = [Cell(str(rule), str(at), style="left") for at, rule in enumerate(rules)]
    rows = [
        [*cells[2 * at : 2 * at + 2], Cell(short_probability(example.probability))]
        for at, example in enumerate(found)
    ]
    header = [Cell("From", style="left"), Cell("To", style="left"), Cell("p(arc)")]
    if clicked := show_table(header, rows, key="edit-examples", style="list numeric small"):
        for clause in clauses_of(data, [rules[int(clicked)]]):
            open_clause(data, clause)
        alert(f"This treebank has no clause with the loaded model's rule {rules[int(clicked)]}")
    say("The most probable arcs come first. Click a rule to see its tree.", kind="small")


def _show_prior(treebank: Treebank, variances: list[float]) -> None:
    options, data = link.OPTIONS.value, training.data(treebank)
    order = sorted(variances, key=lambda variance: variance != options.variance)
    tasks = [
        replace(
            training.task(training.flattening(treebank), replace(options, variance=variance)),
            title=f"Variance {variance:g}",
        )
        for variance in order
    ]
    results = work.so_far(tasks)
    models = dict(zip(order, results, strict=True))
    say(
        "A small variance holds all edits alike; a large one lets them fit accidents of training.",
        lead="The prior pulls every weight towards 0.",
    )
    training.say_if_loaded()
    with st.container():
        work.watch(tasks, results)
    if curves := {f"{v:g}": model.curve for v in variances if (model := models[v])}:
        left_out = "" if options.estimator == MAP else ", left out"
        titles = {"training": f"Training perplexity{left_out}", "dev": "Dev perplexity"}
        for column, part in zip(st.columns(2), list(titles)[: 1 + bool(data.dev)], strict=False):
            column.altair_chart(_curves(curves, part, titles[part]), width="stretch")
    names = "Weights", f"Beyond ±{weights.SUBSTANTIAL}", "Largest", "Training perplexity", "Dev"
    rows = [
        [Cell(f"{v:g}", style="current" if v == options.variance else ""), *_cells(models[v])]
        for v in variances
    ]
    show_numbers("prior-variance", [*map(Cell, ("Variance", *names))], rows, "list numeric")


def _cells(model: TransformationModel | None) -> list[Cell]:
    if model is None:
        return [Cell("…", style="pending")] * 5
    spread, last = weights.spread(model), model.curve[-1]
    texts = f"{spread.weights:,}", f"{spread.substantial:,}", f"{spread.largest:.2f}"
    perplexities = ("" if value is None else f"{value:,.1f}" for value in (last.training, last.dev))
    return [*map(Cell, (*texts, *perplexities))]


def _curves(curves: Mapping[str, Sequence[Point]], part: str, title: str) -> alt.Chart:
    """Chart each curve's perplexity on the `training` or the `dev` rules."""
    rows = pd.DataFrame(
        [
            (name, point.iteration, getattr(point, part))
            for name, curve in curves.items()
            for point in curve
            if getattr(point, part) is not None
        ],
        columns=["Variance", "Step", "Perplexity"],
    )
    names = list(curves)
    lines = alt.Chart(rows, height=310, config=CONFIG).mark_line(strokeWidth=2.5)
    chart: alt.Chart = lines.encode(
        alt.X("Step:Q", title="Steps of L-BFGS").axis(format="d", tickCount=5, tickMinStep=1),
        alt.Y("Perplexity:Q", title=title).scale(zero=False).axis(tickCount=5),
        alt.Color("Variance:N")
        .scale(domain=names, range=_COLOURS[: len(names)])
        .legend(titleOrient="left", symbolType="stroke", symbolSize=500),
        alt.StrokeDash("Variance:N").scale(domain=names, range=_DASHES[: len(names)]),
        tooltip=["Variance", "Step", alt.Tooltip("Perplexity:Q", format=",.1f")],
    )
    return chart
