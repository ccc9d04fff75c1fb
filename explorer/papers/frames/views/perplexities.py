"""Table 4, beside the paper's."""

from math import inf

import streamlit as st

from explorer.app import exports
from explorer.app.components.table import Cell, show_table
from explorer.app.text import say
from explorer.papers.frames.experiments import paper
from explorer.papers.frames.experiments.comparison import TITLES, Comparison
from explorer.papers.frames.experiments.rivals import BASES, COLUMNS, RIVALS, Rival
from explorer.papers.frames.views import experiment_settings as link
from explorer.papers.frames.views.contest import Contest
from explorer.wording import count

_HEADLINE = ["bigram", "treebank-bigram", *(name for name in TITLES if name not in RIVALS)]
_THEORY = """
**Perplexity** is one over the geometric mean of the held-out rules' probabilities, given their
verbs. Lower is better. The interval is the middle 95% when the held-out sentences are resampled.

**MAP** is the paper's estimator. **Leave-one-out** and **joint** are not in the paper: they train
the same graph to predict each training rule from the others, and joint adds the verb's own 3-gram.

A **Treebank** model knows only the rules that it saw. An ***n*-gram** model writes a frame from
left to right. **Collins**'s model 2 first draws the arguments. **Katz** and **one-count** put a
Treebank model in front of one of these. A **non-flat** model builds a rule from its S and VP
levels.
"""


def show(contest: Contest) -> None:
    scores = contest.scores()
    ours = scores.perplexities if scores else {}
    papers = paper.TABLE_4_HALF if contest.half else paper.TABLE_4
    held_out = count(len(contest.data.held_out(contest.score_on)), f"{contest.score_on} rule")
    say(
        f"Trained on {count(len(contest.data.train), 'rule')}. The paper's data differ, so compare "
        "the ratios.",
        lead=f"Perplexity of {held_out}: lower is better.",
    )

    def figure(name: str, aside: str | None = None) -> Cell:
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
            figure(name),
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
                figure(name, _text(papers.get(name))) if name in RIVALS else Cell("")
                for name in (Rival(base, *column).name for column in COLUMNS.values())
            ),
        ]
        for base, title in BASES.items()
    ]
    header = [Cell("Rivals (paper's in small type)"), *map(Cell, COLUMNS)]
    clicked = show_table(header, grid, key="rivals", style="numeric small") or clicked
    best = contest.rivals and contest.rivals.best
    if clicked:
        link.MODEL.set(clicked)
        link.BASELINE.set("bigram" if clicked == best else "")
        link.POINT.reset()
        link.RESULTS_PART.set("scatter")
        st.rerun()
    partner = f"Averages are with {TITLES[best]}, the best rival on dev. " if best else ""
    say(f"{partner}Click a perplexity to see it rule by rule.", kind="small")
    values = [[title, _value(ours.get(n)), _value(papers.get(n))] for n, title in TITLES.items()]
    name = "frame-perplexities" + "-half" * contest.half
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
