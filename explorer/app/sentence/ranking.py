"""A sentence's best parses, from any model: one beside the best, and the list of them."""

from collections.abc import Sequence
from typing import TypeAlias

import streamlit as st

from explorer.app import controls, settings
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_pair, show_tree
from explorer.app.numbers import percent, probability
from explorer.app.settings import sentence as link
from explorer.app.text import say
from explorer.evaluation.ambiguity import RankedParse
from explorer.evaluation.trained import Choice
from explorer.scoring.brackets import brackets
from explorer.trees.tree import Span, Tree

Parses: TypeAlias = Sequence[RankedParse] | Sequence[Choice]
_CHANGES_NAMED = 3


def chosen(parses: Parses) -> int:
    return min(link.RANK.value, len(parses)) - 1


def show_chosen(parses: Parses, verdict: str, shares: Sequence[float] = ()) -> None:
    at = chosen(parses)
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            say(verdict)
        controls.step_button("Previous", link.RANK, range(len(parses)), at - 1)
        controls.step_button("Next", link.RANK, range(len(parses)), at + 1)
    as_parsed = _is_transformed(parses) and settings.AS_PARSED.value
    best, other = (
        Pane(
            f"{name}: {percent(shares[rank])}" if shares else name,
            parses[rank].transformed if as_parsed else parses[rank].tree,
        )
        for name, rank in (("Best parse", 0), (f"Parse {at + 1}", at))
    )
    if at:
        show_pair(best, other, key="ranked-trees")
    else:
        show_tree(best, key="ranked-trees")


def show_list(parses: Parses, lead: str, remark: str, shares: Sequence[float] = ()) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            say(remark, lead)
        if _is_transformed(parses):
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
    at = chosen(parses)
    first = max(0, min(at - 2, len(parses) - controls.PAGE_SIZE))
    rows = []
    for index in range(len(parses))[first : first + controls.PAGE_SIZE]:
        rank, parse = str(index + 1), parses[index]
        changes = _changes(parses[0].tree, parse.tree) if index else "the best parse"
        row = [
            Cell(rank, style="current" if index == at else ""),
            Cell(changes, rank, changes, "words"),
            Cell(written(parse.log_probability), rank, "Open this parse"),
        ]
        share = [Cell(percent(shares[index]), style="bar", share=shares[index])] if shares else []
        rows.append(row + share)
    header = [Cell("Rank"), Cell("Against the best", style="words"), Cell("Probability")]
    if clicked := show_table(
        header + [Cell("Share")] * bool(shares), rows, key="ranking", style="list"
    ):
        link.RANK.set(int(clicked))
        st.rerun()


def written(log_probability: float | None) -> str:
    return "–" if log_probability is None else probability(log_probability)


def _is_transformed(parses: Parses) -> bool:
    return any(parses[at].transformed != parses[at].tree for at in (0, chosen(parses)))


def _changes(best: Tree, other: Tree) -> str:
    words = best.words()

    def name(sign: str, span: Span) -> str:
        label, start, end = span
        covered = (
            words[start:end]
            if end - start < 5
            else [*words[start : start + 2], "…", words[end - 1]]
        )
        return f"{sign} [{label} {' '.join(covered)}]"

    old, new = brackets(best), brackets(other)
    names = [name("+", span) for span in new - old] + [name("−", span) for span in old - new]
    more = [f"and {len(names) - _CHANGES_NAMED} more"] * (len(names) > _CHANGES_NAMED)
    return ", ".join(names[:_CHANGES_NAMED] + more) or "the same brackets, with other tags or order"
