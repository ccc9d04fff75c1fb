"""DOP1's estimates against the true frequencies, and what EM makes of them."""

from collections.abc import Mapping, Sequence
from functools import partial

import altair as alt
import pandas as pd
import streamlit as st

from explorer.app import work
from explorer.app.components.table import Cell, show_table
from explorer.app.internals import Container
from explorer.app.numbers import percent
from explorer.app.text import say
from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE
from explorer.papers.dop.experiments.corpus import EM_STEPS, SHARES, Fit, SmallCorpus
from explorer.papers.dop.views import settings as link
from explorer.wording import count

_FRAGMENTS_A_SECOND = 60
_HEIGHT = 330


def em_fits(corpus: SmallCorpus) -> list[Fit]:
    return work.Task("Running EM", partial(corpus.run_em)).now()


def show(corpus: SmallCorpus, side: Container) -> None:
    with side:
        st.slider("Steps of EM", 1, EM_STEPS, **link.COMPARED_STEPS.widget())
    steps = link.COMPARED_STEPS.value
    fits = em_fits(corpus)
    first, later = fits[0], fits[steps]
    ratios = [p / share for p, share in zip(first.probabilities, corpus.shares, strict=True)]
    number = min(link.BIASED.value, len(ratios))
    which = number - 1 if number else ratios.index(min(ratios))
    share, estimates = corpus.shares[which], [fit.probabilities[which] for fit in (first, later)]
    say(
        f"After {count(steps, 'step')}, EM gives it {estimates[1]:.3f}. The likelihood peaks where "
        "each tree has its frequency, which leaves nothing for new trees.",
        lead=f"Tree {which + 1} has frequency {share:.3f}, and DOP1 gives it {estimates[0]:.3f}.",
    )

    left, right = st.columns(2)
    with right:
        likelihoods = [fit.log_likelihood for fit in fits]
        chart = _likelihood_chart(likelihoods, corpus.best_log_likelihood, steps)
        st.altair_chart(chart, width="stretch")
    with left:
        if len(corpus.trees) == 1:
            say("Add a different tree, to see how the two share the probability.")
        elif curves := _curves(corpus, which):
            named = {"DOP1": curves[0], "EM": curves[steps]}
            st.altair_chart(_bias_chart(SHARES, named, share, estimates), width="stretch")

    rows = []
    for index, tree in enumerate(corpus.trees):
        values = corpus.shares[index], first.probabilities[index], later.probabilities[index]
        place = Cell(str(index + 1), style="current" if index == which else "")
        name = Cell(str(tree), str(index + 1), "Plot this tree", "words")
        rows.append([place, name, *(Cell(percent(value)) for value in values)])
    left_over = (Cell(percent(value)) for value in (0, first.unseen, later.unseen))
    rows.append([Cell(""), Cell("All other trees", style="words"), *left_over])
    header = [Cell(""), Cell("Tree", style="words"), *map(Cell, ("Frequency", "DOP1", "EM"))]
    if clicked := show_table(header, rows, "dop-estimates", "list"):
        link.BIASED.set(int(clicked))
        st.rerun()


def _curves(corpus: SmallCorpus, which: int) -> list[list[float]] | None:
    call, seconds = partial(corpus.bias_curves, which), corpus.size / _FRAGMENTS_A_SECOND
    return work.result(work.Task("The curves", call, seconds=seconds))


def _bias_chart(
    shares: Sequence[float],
    curves: Mapping[str, Sequence[float]],
    share: float,
    estimates: Sequence[float],
) -> alt.LayerChart:
    """Plot estimates against true frequency, with a point on each curve for the corpus's own."""
    lines = {**curves, "Truth": shares}
    rows = pd.DataFrame(
        {"Estimate": name, "Frequency": at, "Probability": value}
        for name, curve in lines.items()
        for at, value in zip(shares, curve, strict=True)
    )
    own = pd.DataFrame({"Estimate": list(curves), "Frequency": share, "Probability": estimates})
    x = alt.X("Frequency:Q", title="The tree's true frequency").axis(tickCount=5)
    y = alt.Y("Probability:Q", title="Its estimated probability").axis(tickCount=5)
    colour, dash = _keys("Estimate", list(lines), [ORANGE, BLUE, GREY], [[7, 4], [1, 0], [2, 3]])
    points = alt.Chart(own).mark_point(size=130, opacity=1, strokeWidth=0)
    fill = alt.Fill("Estimate:N", legend=None).scale(colour["scale"])
    tooltip = ["Estimate", *(alt.Tooltip(f"{name}:Q", format=".4f") for name in own.columns[1:])]
    layers = [
        alt.Chart(rows).mark_line(strokeWidth=2.5).encode(x, y, colour, dash),
        points.encode(x, y, fill, tooltip=tooltip),
    ]
    return alt.LayerChart(layer=layers, height=_HEIGHT, config=CONFIG)


def _likelihood_chart(log_likelihoods: Sequence[float], best: float, step: int) -> alt.LayerChart:
    lines = {"EM": log_likelihoods, "The most possible": [best] * len(log_likelihoods)}
    rows = pd.DataFrame(
        {"Curve": name, "Step": at, "Likelihood": value}
        for name, curve in lines.items()
        for at, value in enumerate(curve)
    )
    x = alt.X("Step:Q", title="Steps of EM, from DOP1").axis(tickCount=6)
    y = alt.Y("Likelihood:Q", title="The corpus's log likelihood").scale(zero=False, padding=8)
    current = alt.Chart(rows[(rows.Step == step) & (rows.Curve == "EM")])
    keys = _keys("Curve", list(lines), [BLUE, GREY], [[1, 0], [2, 3]])
    layers = [
        alt.Chart(rows).mark_line(strokeWidth=2.5).encode(x, y.axis(tickCount=5), *keys),
        current.mark_point(size=130, opacity=1, filled=True, color=BLUE).encode(
            x, y, tooltip=["Step", alt.Tooltip("Likelihood:Q", format=".4f")]
        ),
    ]
    return alt.LayerChart(layer=layers, height=_HEIGHT, config=CONFIG)


def _keys(
    field: str, names: list[str], colours: list[str], dashes: list[list[int]]
) -> tuple[alt.Color, alt.StrokeDash]:
    legend = alt.Legend(title=None, symbolType="stroke", symbolSize=400)
    return (
        alt.Color(f"{field}:N", legend=legend).scale(domain=names, range=colours),
        alt.StrokeDash(f"{field}:N", legend=legend).scale(domain=names, range=dashes),
    )
