"""The two-tree corpus: its trees, its grammar's arithmetic, and the curves of the estimate."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import partial

import altair as alt
import pandas as pd
import streamlit as st

from explorer.app import controls, exports, links, settings
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_pair
from explorer.app.text import say
from explorer.app.widgets import pressed
from explorer.app.work import Task
from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE
from explorer.papers.johnson.two_trees import (
    NP_ATTACHMENTS,
    REPRESENTATIONS,
    STEPS,
    VP_ATTACHMENTS,
    Count,
    TwoTrees,
)
from explorer.papers.johnson.views.settings import F_PERCENT, REPRESENTATION
from explorer.parsing.pcfg.grammar import rules_of
from explorer.scoring.attachments import AttachmentCounts, count_attachments
from explorer.scoring.difference import Mark
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree
from explorer.wording import count

_TITLES = "NP attachment", "VP attachment"
_DIFFERENCES = dict.fromkeys(Mark, "only here") | {Mark.RELABELLED: "relabelled"}
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_DASHES = [[1, 0], [8, 4], [2, 3], [10, 3, 2, 3], [1, 0]]
_THEORY = """
A PCFG assumes that a phrase expands in the same way wherever it stands. These two trees break that
assumption: the object NP takes a PP exactly when the VP does not. So the grammar spends probability
on trees that the corpus never had, and spends it unevenly.

What the grammar expects, its **estimate** of f, is the NP attachment's share of the probability
that it gives the two trees. A faithful model would lie on the diagonal. The trees have the same
tags, so a parser that takes the most probable tree always takes the same one.

The trees start in the Penn Treebank's form, under an S that is not drawn. The other forms come from
the transforms `npvp`, `flatten` and `parent`. Every point of a curve is counted from those trees in
exact fractions.

This is section 4 and Figure 4 of Mark Johnson, *PCFG Models of Linguistic Tree Representations*
(1998). The paper's own count, in the Wall Street Journal, is 7,033 NP attachments to 7,717 VP
attachments, or f = 0.48.
"""


def show(treebank: Treebank) -> None:
    controls.introduce(
        "“In a tree” can say which owl (NP attachment) or where it was seen (VP attachment). If a "
        "corpus has only these two trees, does the grammar counted from it learn how common each "
        "one is?"
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        with st.container(gap="xxsmall", width="content"):
            say("How the trees are drawn", kind="small")
            spec = controls.choice("Representation", REPRESENTATION, REPRESENTATIONS)
        st.slider(
            "f, the share of the corpus that is the NP attachment",
            0.0,
            1.0,
            step=0.01,
            **F_PERCENT.widget(F_PERCENT.value / 100, _set_f),
        )
    corpus, f = TwoTrees(spec), STEPS[F_PERCENT.value]
    curves = Task("Counting", partial(_curves)).now()
    own = Task("Counting attachments", partial(_count_attachments, treebank)).now()
    own_f = own.np / (own.np + own.vp) if own.np + own.vp else None

    _say_verdict(corpus, f)
    left, right = st.columns([5, 3])
    with left:
        first, second = map(Pane, _TITLES, corpus.trees)
        show_pair(first, second, key="two-trees", names=_DIFFERENCES)
        _show_grammar(corpus, f)
        _show_products(corpus, f)
    with right:
        st.altair_chart(estimate_chart(curves, REPRESENTATIONS[spec], f, own_f), width="stretch")
        _show_own(own, own_f)
    with st.expander("Why the grammar gets f wrong"):
        st.markdown(_THEORY)
    with st.expander("Curves and trees to take away"):
        rows = [[float(at), *(float(curve[at]) for curve in curves.values())] for at in STEPS]
        exports.table_downloads("two-tree-curves", ["f", *curves], rows, key="curve-files")
        for title, tree in zip(_TITLES, corpus.trees, strict=True):
            exports.tree_downloads(title, tree, f"{title.lower().replace(' ', '-')}-{spec}")


def _set_f(f: float) -> None:
    F_PERCENT.set(round(100 * f))


def _curves() -> dict[str, dict[Fraction, Fraction]]:
    return {name: TwoTrees(spec).curve() for spec, name in REPRESENTATIONS.items()}


def _count_attachments(treebank: Treebank) -> AttachmentCounts:
    return count_attachments(treebank.trees)


def _say_verdict(corpus: TwoTrees, f: Fraction) -> None:
    estimate = corpus.estimate(f)
    turn = f"f = {float(corpus.turning_point()):.2f}"
    if 2 * estimate == 1:
        verdict = "The trees tie, and the parser's rule for ties always picks the same one."
    elif 2 * estimate > 1:
        verdict = f"So the parser always chooses NP attachment, as it does from {turn} up."
    else:
        verdict = f"So the parser always chooses VP attachment, until {turn}."
    lead = (
        f"The corpus has {float(f):.0%} NP attachment. Its grammar expects {float(estimate):.0%}."
    )
    say(verdict, lead=lead)


def _show_grammar(corpus: TwoTrees, f: Fraction) -> None:
    titles = "Rule", "Count", "Total", "Probability", f"At f = {float(f):.2f}"
    rows = []
    for rule, times in corpus.counts.items():
        total, value = corpus.totals[rule.lhs], float(corpus.probability(rule, f))
        texts = str(rule), str(times), str(total), _ratio(times, total), f"{value:.4f}"
        rows.append(list(map(Cell, texts)))
    say("The grammar: a rule's count, over the total for its left-hand side.", kind="small")
    header = list(map(Cell, titles))
    show_table(header, rows, key="two-tree-grammar", style="numeric two-tree-grammar")


def _ratio(times: Count, total: Count) -> str:
    """
    >>> _ratio(Count(1, 0), Count(3, 2)), _ratio(Count(0, 1), Count(1, 1))
    ('f / (2 + f)', '1 − f')
    """
    if times == total or total == (1, 1):
        return "1" if times == total else str(times)
    return " / ".join(f"({text})" if " " in text else text for text in (str(times), str(total)))


def _show_products(corpus: TwoTrees, f: Fraction) -> None:
    likelihoods = [f"{float(corpus.likelihood(tree, f)):.4g}" for tree in corpus.trees]
    np, vp = likelihoods
    with st.container(gap="xxsmall"):
        for title, tree, likelihood in zip(_TITLES, corpus.trees, likelihoods, strict=True):
            say(f"{_factors(corpus, tree, f)} = {likelihood}", lead=f"P({title}) =")
        say(f"{np} / ({np} + {vp}) = {float(corpus.estimate(f)):.4f}", lead="Estimate =")


def _factors(corpus: TwoTrees, tree: Tree, f: Fraction) -> str:
    """Write a factor for each rule that the tree uses, in the order of the table."""
    uses = Counter(rules_of(tree))
    return " × ".join(
        f"{float(corpus.probability(rule, f)):.4g}"
        + (str(uses[rule]).translate(_SUPERSCRIPTS) if uses[rule] > 1 else "")
        for rule in corpus.counts
        if uses[rule]
    )


def _show_own(own: AttachmentCounts, own_f: float | None) -> None:
    if own_f is None:
        say(
            "This treebank has no f of its own: no tree has (VP V (NP NP PP)) or (VP V NP PP), "
            "with V a Penn verb tag.",
            kind="small",
        )
        return
    with st.container(gap=None):
        with st.container(horizontal=True, vertical_alignment="center"):
            say("", lead=f"This treebank has f = {own_f:.2f}")
            st.button(":primary[Use it]", type="tertiary", on_click=_set_f, args=(own_f,))
        with st.container(horizontal=True):
            searches = zip(_TITLES, (own.np, own.vp), (NP_ATTACHMENTS, VP_ATTACHMENTS), strict=True)
            for title, times, pattern in searches:
                label = f":primary[{count(times, title)} ›]"
                hint = "Open these trees"
                if pressed(label, f"open-{title}", type="tertiary", help=hint, disabled=not times):
                    with links.opening("trees"):
                        settings.SEARCH.set(pattern)


def estimate_chart(
    curves: Mapping[str, Mapping[Fraction, Fraction]], chosen: str, f: Fraction, own_f: float | None
) -> alt.LayerChart:
    """Plot each representation's estimate of f, with marks at `f` and at the treebank's `own_f`."""
    curves = {**curves, "Truth": {Fraction(end): Fraction(end) for end in (0, 1)}}
    names = list(curves)
    rows = pd.DataFrame(
        {"Representation": name, "f": float(step), "Estimate": float(estimate)}
        for name, curve in curves.items()
        for step, estimate in curve.items()
    )
    x = alt.X("f:Q", title="f, the corpus's share").scale(domain=[0, 1]).axis(tickCount=5)
    y = alt.Y("Estimate:Q", title="What the grammar expects").scale(domain=[0, 1]).axis(tickCount=5)
    legend = alt.Legend(title=None, columns=2, symbolType="stroke", symbolSize=600)
    colour = alt.Color("Representation:N", legend=legend).scale(
        domain=names, range=[BLUE, ORANGE, "#a06cd5", "#2a9d78", GREY]
    )
    dash = alt.StrokeDash("Representation:N", legend=legend).scale(domain=names, range=_DASHES)
    is_chosen = alt.datum.Representation == chosen

    def plot(*points: tuple[float, float]) -> alt.Chart:
        chart: alt.Chart = alt.Chart(pd.DataFrame(points, columns=["f", "Estimate"])).encode(x, y)
        return chart

    lines = alt.Chart(rows).encode(x, y, colour, dash)
    current = alt.Chart(rows[rows.f == float(f)]).encode(
        x, y, fill=alt.Fill("Representation:N", legend=None).scale(colour["scale"])
    )
    tooltip = ["Representation", "f", alt.Tooltip("Estimate:Q", format=".4f")]
    layers = [
        plot((float(f), 0), (float(f), 1)).mark_line(color=GREY, strokeWidth=1.5),
        lines.mark_line(strokeWidth=2),
        lines.transform_filter(is_chosen).mark_line(strokeWidth=4.5),
        current.mark_point(strokeWidth=0, opacity=1).encode(
            size=alt.when(is_chosen).then(alt.value(220)).otherwise(alt.value(60)), tooltip=tooltip
        ),
    ]
    if own_f is not None:
        mark = plot((own_f, 1))
        layers += [
            plot((own_f, 0), (own_f, 1)).mark_line(color=GREY, strokeWidth=1.5, strokeDash=[2, 4]),
            mark.mark_point(shape="triangle-down", filled=True, size=120, color=GREY, opacity=1),
            mark.mark_text(text="this treebank", color=GREY, dy=-15, size=13),
        ]
    return alt.LayerChart(layer=layers, height=430, config=CONFIG)
