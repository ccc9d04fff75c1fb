"""A W-grammar's mass, and the size of learned ones against what they achieve."""

import math
from collections.abc import Mapping, Sequence

import altair as alt
import pandas as pd

from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE, TICKS
from explorer.draw.graphs import COLOURS, digraph, plain
from explorer.draw.point_labels import place_labels
from explorer.papers.wgrammars.experiments.learning import COUNTING, MERGING, NGRAMS, Trial
from explorer.papers.wgrammars.model.grammar import Nonterminal, Rule, WGrammar

_MASS = alt.Y("Mass:Q", title="Mass").scale(domain=[0, 1.05], nice=False).axis(format=".1f")
_FAMILIES = {COUNTING: "square", NGRAMS: "circle", MERGING: "triangle-up"}
_PURPLE = "#9a6fd8"
_PLOT = 400, 200
"""The pixels inside a size chart's axes, on the smallest screen."""
_LABEL_SIZE = 13
_SIZES = [step * 10**power for power in range(7) for step in (1, 2, 3, 5)]


def mass_chart(curve: Mapping[float, float], p: float, mass: float) -> alt.LayerChart:
    """The mass of the finite trees against one rule's probability, with a dot for the present."""
    x = alt.X("p:Q", title="p, the rule's probability").scale(domain=[0, 1]).axis(format=".1f")
    rows = pd.DataFrame(sorted({**curve, p: mass}.items()), columns=["p", "Mass"])
    tooltip = ["p", alt.Tooltip("Mass:Q", format=".4f")]
    area = alt.Chart(rows).mark_area(color=BLUE, opacity=0.15).encode(x, _MASS, tooltip=tooltip)
    line = alt.Chart(rows).mark_line(color=BLUE, strokeWidth=3).encode(x, _MASS)
    here = alt.Chart(pd.DataFrame([{"p": p, "Mass": mass}]))
    dot = here.mark_point(filled=True, size=220, color=ORANGE, opacity=1).encode(x, _MASS)
    return alt.LayerChart(layer=[area, line, dot], height=270, config=CONFIG)


def depth_chart(by_depth: Sequence[float], mass: float) -> alt.LayerChart:
    """How the mass of ever deeper derivations nears the total."""
    rows = pd.DataFrame({"Depth": range(1, len(by_depth) + 1), "Mass": by_depth})
    x = alt.X("Depth:Q", title="Derivations up to this depth (dashed: of any depth)")
    line = alt.Chart(rows).mark_line(color=BLUE, strokeWidth=3)
    total = alt.Chart(pd.DataFrame([{"Mass": mass}]))
    layers = [
        line.encode(x, _MASS, tooltip=["Depth", alt.Tooltip("Mass:Q", format=".4f")]),
        total.mark_rule(color=ORANGE, strokeWidth=2, strokeDash=[6, 4]).encode(_MASS),
    ]
    return alt.LayerChart(layer=layers, height=270, config=CONFIG)


def size_chart(trials: Sequence[Trial], measure: str, title: str) -> alt.LayerChart:
    """A point for each learned grammar. `measure` names a property of the trials."""
    rows = pd.DataFrame(
        {"Learner": t.learner.title, "Way": t.learner.family, "Rules": t.rules, title: value}
        for t in trials
        for value in [round(getattr(t, measure), 1)]
    )
    left, right = rows["Rules"].min() / 1.2, rows["Rules"].max() * 1.2
    margin = 1 + (rows[title].max() - rows[title].min()) / 8
    low, high = rows[title].min() - margin, rows[title].max() + margin
    base = alt.Chart(rows).encode(
        alt.X("Rules:Q", title="Rules (log scale)")
        .scale(type="log", domain=[left, right], nice=False)
        .axis(format=",d", values=[size for size in _SIZES if left <= size <= right]),
        alt.Y(field=title, type="quantitative")
        .scale(domain=[low, high], nice=False)
        .axis(format=TICKS, tickCount=5),
    )
    width, height = _PLOT
    places = [
        (width * math.log(x / left, right / left), height * (high - y) / (high - low))
        for x, y in zip(rows["Rules"], rows[title], strict=True)
    ]
    labels = [
        base.transform_filter(alt.datum.Learner == name)
        .mark_text(fontSize=_LABEL_SIZE, color=GREY, baseline="middle", **side._asdict())
        .encode(text="Learner:N")
        for name, side in zip(
            rows["Learner"],
            place_labels(list(rows["Learner"]), places, _PLOT, _LABEL_SIZE),
            strict=True,
        )
        if side
    ]
    colour = alt.Color("Way:N", title=None).scale(
        domain=list(_FAMILIES), range=[ORANGE, BLUE, _PURPLE]
    )
    shape = alt.Shape("Way:N", title=None).scale(
        domain=list(_FAMILIES), range=list(_FAMILIES.values())
    )
    points = base.mark_point(filled=True, size=130, opacity=1)
    layers = [points.encode(colour, shape, tooltip=list(rows.columns)), *labels]
    return alt.LayerChart(layer=layers, height=330, config=CONFIG)


def automaton_graph(grammar: WGrammar, arcs: Sequence[Rule]) -> str:
    """Meta-rules $p → X $q as arcs. A state that may stop has two rings, and that probability."""
    graph = digraph(rankdir="LR", nodesep="0.18", ranksep="0.3")
    states = list(dict.fromkeys(state for rule in arcs for state in (rule.lhs, rule.body[-1])))
    for number, state in enumerate(states):
        stop = sum(rule.probability for rule in grammar.expansions[state] if not rule.body)
        graph.node(
            f"s{number}",
            plain(f"${state.name}" + (f"\nstop {stop:.2g}" if stop else "")),
            peripheries="2" if stop else "1",
            style="rounded,filled",
            fillcolor=COLOURS["paper" if number else "tint"],
        )
    for rule in arcs:
        symbol, target = rule.body
        graph.edge(
            f"s{states.index(rule.lhs)}",
            f"s{states.index(target)}",
            plain(f" {symbol.name} {rule.probability:.2g} "),
            penwidth=f"{0.8 + 2.5 * rule.probability:.1f}",
            fontcolor=COLOURS["blue" if isinstance(symbol, Nonterminal) else "ink"],
        )
    return str(graph.source)
