"""The k best parses: each beside the best, with its probability opened into its rules."""

import math
from collections.abc import Sequence

import streamlit as st

from explorer.experiments.ambiguity import Ambiguity, RankedParse
from explorer.scoring.brackets import brackets
from explorer.trees.tree import Span
from explorer.ui import controls, exports, settings
from explorer.ui.components.table import Cell, show_table
from explorer.ui.components.viewer import Pane, show_pair, show_tree
from explorer.ui.factors import show_factors
from explorer.ui.numbers import percent, probability, times
from explorer.ui.sentence.analysis import Analysis
from explorer.ui.settings import sentence as link
from explorer.ui.text import say

_CHANGES_NAMED = 3


def show(analysis: Analysis) -> None:
    ambiguity, k = analysis.ambiguity, link.K.value
    parses = analysis.once(("best", k), lambda found: found.best(k))
    at = min(link.RANK.value, len(parses)) - 1
    best, chosen = parses[0], parses[at]
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            say(_verdict(parses, at, is_all=len(parses) < k))
        controls.step_button("Previous", link.RANK, range(len(parses)), at - 1)
        controls.step_button("Next", link.RANK, range(len(parses)), at + 1)

    is_transformed = any(parse.transformed != parse.tree for parse in (best, chosen))
    as_parsed = is_transformed and settings.AS_PARSED.value
    panes = [
        Pane(f"{name}: {percent(ambiguity.share(one))}", one.transformed if as_parsed else one.tree)
        for name, one in (("Best parse", best), (f"Parse {at + 1}", chosen))
    ]
    if at:
        show_pair(panes[0], panes[1], key="ranked-trees")
    else:
        show_tree(panes[0], key="ranked-trees")

    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            _say_share(ambiguity, parses, is_all=len(parses) < k)
        if is_transformed:
            st.toggle("Before detransforming", **settings.AS_PARSED.widget())
        st.text("List up to")
        st.number_input(
            "How many parses",
            1,
            500,
            step=10,
            width=130,
            label_visibility="collapsed",
            **link.K.widget(),
        )
    _show_list(ambiguity, parses, at)
    say(
        "A parse's probability is the product of its rules' probabilities."
        + " The rules that set these two apart come first." * bool(at),
        lead="Rule by rule.",
    )
    derivations = {"Best parse": best.rules} | ({f"Parse {at + 1}": chosen.rules} if at else {})
    show_factors(ambiguity.analyser.grammar, derivations, key="factors")
    rows = [
        (rank, parse.log_probability, ambiguity.share(parse), str(parse.tree))
        for rank, parse in enumerate(parses, start=1)
    ]
    exports.table_downloads("parses", ["rank", "log_probability", "share", "tree"], rows, "parses")
    controls.brackets_and_files({"parse": chosen.tree}, at + 1)


def _verdict(parses: Sequence[RankedParse], at: int, is_all: bool) -> str:
    if at == 0:
        only = "The only parse" if is_all and len(parses) == 1 else "The best parse"
        return f"{only} has probability {probability(parses[0].log_probability)}."
    log_odds = parses[0].log_probability - parses[at].log_probability
    if log_odds < 1e-9:
        return f"Parse {at + 1} is exactly as probable as the best, and lost the tie."
    return f"The best parse is {times(log_odds)} as probable as parse {at + 1}."


def _say_share(ambiguity: Ambiguity, parses: Sequence[RankedParse], is_all: bool) -> None:
    if len(parses) == 1:
        lead, hold = f"The {'only' if is_all else 'best'} parse.", "It holds"
    else:
        lead, hold = f"{'All' if is_all else 'The best'} {len(parses)} parses.", "They hold"
    say(
        f"{hold} {percent(math.fsum(map(ambiguity.share, parses)))} of the sentence's "
        f"probability, which is {probability(ambiguity.forest.log_probability)}.",
        lead,
    )


def _show_list(ambiguity: Ambiguity, parses: Sequence[RankedParse], at: int) -> None:
    first = max(0, min(at - 2, len(parses) - controls.PAGE_SIZE))
    rows = []
    for index, parse in list(enumerate(parses))[first : first + controls.PAGE_SIZE]:
        rank, share = str(index + 1), ambiguity.share(parse)
        changes = _changes(parses[0], parse, ambiguity.words) if index else "the best parse"
        rows.append(
            [
                Cell(rank, style="current" if index == at else ""),
                Cell(changes, rank, changes, "words"),
                Cell(probability(parse.log_probability), rank, "Open its rules"),
                Cell(percent(share), style="bar", share=share),
            ]
        )
    header = [
        Cell("Rank"),
        Cell("Against the best", style="words"),
        Cell("Probability"),
        Cell("Share"),
    ]
    if clicked := show_table(header, rows, key="ranking", style="list"):
        link.RANK.set(int(clicked))
        st.rerun()


def _changes(best: RankedParse, other: RankedParse, words: Sequence[str]) -> str:
    def name(sign: str, span: Span) -> str:
        label, start, end = span
        covered = (
            words[start:end]
            if end - start < 5
            else [*words[start : start + 2], "…", words[end - 1]]
        )
        return f"{sign} [{label} {' '.join(covered)}]"

    old, new = brackets(best.tree), brackets(other.tree)
    names = [name("+", span) for span in new - old] + [name("−", span) for span in old - new]
    more = [f"and {len(names) - _CHANGES_NAMED} more"] * (len(names) > _CHANGES_NAMED)
    return ", ".join(names[:_CHANGES_NAMED] + more) or "the same brackets, with other tags or order"
