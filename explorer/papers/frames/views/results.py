"""How well each model predicts held-out rules, beside the paper's results."""

from math import inf

import streamlit as st

from explorer.app import controls, exports, settings
from explorer.app.components.table import Cell, show_table
from explorer.app.text import say
from explorer.papers.frames.experiments import paper
from explorer.papers.frames.experiments.comparison import TITLES, Comparison
from explorer.papers.frames.experiments.training import BASELINES, BASES, COLUMNS, Baseline
from explorer.papers.frames.model.options import Options
from explorer.papers.frames.views import disambiguation, scatter, training
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views.models import ComparedModels
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_PARTS = {
    "perplexity": "Perplexity",
    "scatter": "Rule by rule",
    "disambiguation": "Which verb takes which frame",
}
_HEADLINE = ["bigram", "treebank-bigram", *(name for name in TITLES if name not in BASELINES)]
_THEORY = """
**Perplexity** is one over the geometric mean of the held-out rules' probabilities, given their
verbs. Lower is better. The interval is the middle 95% when the held-out sentences are resampled.

**MAP** (`map`) is Eisner's estimator. **Leave-one-out** (`transformation`) and **joint** are ours:
they train the same graph to predict each training rule from the others, and joint adds the verb's
own 3-gram.

A **Treebank** model knows only the rules that it saw. An ***n*-gram** model writes a frame from
left to right. **Collins**'s model 2 first draws the arguments. **Katz** and **one-count** put a
Treebank model in front of one of these. A **non-flat** model builds a rule from its S and VP
levels.
"""


def show(treebank: Treebank) -> None:
    controls.introduce(
        "Which model best predicts the frames of verbs in new sentences? The one to beat is the "
        "2-gram, which writes a frame one phrase at a time."
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        part = controls.choice("Part", link.RESULTS_PART, _PARTS)
        st.toggle("Half the training set", **link.HALF.widget())
        if (variance := link.OPTIONS.value.variance) != Options.variance:
            say(f"The prior's variance is {variance:g}, as set in Edits.", kind="small")
    training.say_if_loaded()
    training.data(treebank).held_out(settings.split().score_on)
    compared, progress = ComparedModels(treebank, link.HALF.value), st.container()
    others = {"scatter": scatter.show, "disambiguation": disambiguation.show}
    others.get(part, _show_perplexities)(compared)
    with progress:
        compared.watch()


def _show_perplexities(compared: ComparedModels) -> None:
    scores = compared.scores()
    ours = scores.perplexities if scores else {}
    papers = paper.TABLE_4_HALF if compared.half else paper.TABLE_4
    held_out = count(len(compared.data.held_out(compared.score_on)), f"{compared.score_on} rule")
    say(
        f"Trained on {count(len(compared.data.train), 'rule')}. MAP is the paper's way to train "
        "the model; leave-one-out and joint are ours. Its data differ, so compare the ratios.",
        lead=f"Perplexity of {held_out}: lower is better.",
    )

    def cell(name: str, aside: str | None = None) -> Cell:
        if not scores or name not in ours:
            return Cell("…", style="pending", aside=aside)
        impossible = scores.impossible(name)
        hint = f"No probability for {count(impossible, 'rule')}" if impossible else TITLES[name]
        style = "best" if ours[name] == min(ours.values()) else ""
        return Cell(_text(ours[name]), name, hint, style, aside=aside)

    header = [*map(Cell, ("Model", "Perplexity", "Ratio to 2-gram", "95% interval"))]
    header += [Cell(title, style="reference") for title in ("Paper's", "Paper's ratio")]
    rows = [
        [
            Cell(TITLES[name]),
            cell(name),
            *_ratio(scores, name),
            Cell(_text(papers.get(name)), style="reference"),
            Cell(
                f"{papers[name] / papers['bigram']:.2f}" if name in papers else "",
                style="reference",
            ),
        ]
        for name in _HEADLINE
    ]
    clicked = show_table(header, rows, key="perplexities", style="numeric small")
    grid = [
        [
            Cell(title),
            *(
                cell(name, _text(papers.get(name))) if name in BASELINES else Cell("")
                for name in (Baseline(base, *column).name for column in COLUMNS.values())
            ),
        ]
        for base, title in BASES.items()
    ]
    header = [Cell("Baselines (paper's in small type)"), *map(Cell, COLUMNS)]
    clicked = show_table(header, grid, key="baselines", style="numeric small") or clicked
    best = compared.baselines and compared.baselines.best
    if clicked:
        link.MODEL.set(clicked)
        link.BASELINE.set("bigram" if clicked == best else "")
        link.POINT.reset()
        link.RESULTS_PART.set("scatter")
        st.rerun()
    partner = f"Averages are with {TITLES[best]}, the best baseline on dev. " if best else ""
    say(f"{partner}Click a perplexity to see it rule by rule.", kind="small")
    values = [[title, _value(ours.get(n)), _value(papers.get(n))] for n, title in TITLES.items()]
    name = "frame-perplexities-half" if compared.half else "frame-perplexities"
    exports.table_downloads(name, ["Model", "Perplexity", "Paper's"], values, "perplexities")
    with st.expander("What the models are"):
        st.markdown(_THEORY)


def _ratio(scores: Comparison | None, name: str) -> list[Cell]:
    if not (scores and name in scores.probabilities and (ratio := scores.ratio(name))):
        return [Cell(""), Cell("")]
    interval = "" if name == "bigram" else f"{ratio.low:.2f}–{ratio.high:.2f}"
    return [Cell(f"{ratio.value:.2f}"), Cell(interval)]


def _text(perplexity: float | None) -> str:
    if perplexity is None:
        return ""
    return "∞" if perplexity == inf else f"{perplexity:,.{1 if perplexity < 10_000 else 0}f}"


def _value(perplexity: float | None) -> float | str | None:
    return "infinite" if perplexity == inf else perplexity
