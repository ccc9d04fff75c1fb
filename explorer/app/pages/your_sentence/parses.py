"""The k best parses: each beside the best, and for a PCFG the factors of its probability."""

import math
from collections.abc import Sequence
from functools import partial
from typing import TypeAlias

import streamlit as st

from explorer.app import controls, exports, settings
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_beside, show_pair, show_tree
from explorer.app.numbers import percent, probability, times
from explorer.app.pages.your_sentence import settings as link
from explorer.app.pages.your_sentence.parsing import k_best, stand_in
from explorer.app.tables import show_factors
from explorer.app.text import alert, say
from explorer.app.work import Task
from explorer.evaluation.ambiguity import Ambiguity
from explorer.evaluation.registry import read_model
from explorer.evaluation.titles import title_of
from explorer.evaluation.trained import RankedParse, Trained
from explorer.parsing.pcfg.grammar import Grammar
from explorer.scoring.brackets import brackets
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Sentence, Span, Tree
from explorer.wording import count, elided

Parses: TypeAlias = Sequence[RankedParse]
_CHANGES_NAMED = 3


def show(ambiguity: Ambiguity) -> None:
    best = k_best(ambiguity, link.K.value)
    show_ranked(best, ambiguity.forest.log_probability, ambiguity.analyser.grammar)


def show_ranked(parses: Parses, log_total: float, grammar: Grammar) -> None:
    """Show a PCFG's best parses, with their shares of the sentence's probability."""
    k, at = link.K.value, _chosen(parses)
    shares = [min(math.exp((one.log_probability or 0) - log_total), 1) for one in parses]
    best, chosen = parses[0], parses[at]
    _show_chosen(parses, _verdict(parses, at, is_all=len(parses) < k), shares)
    _show_list(parses, *_their_share(log_total, shares, is_all=len(parses) < k), shares)
    order = " The rules that set these two apart come first." if at else ""
    product = "A parse's probability is the product of its rules' probabilities."
    say(product + order, lead="Rule by rule.")
    derivations = {"Best parse": best.rules} | ({f"Parse {at + 1}": chosen.rules} if at else {})
    show_factors(grammar, derivations, key="factors")
    rows = [
        (rank, parse.log_probability, shares[rank - 1], str(parse.tree))
        for rank, parse in enumerate(parses, start=1)
    ]
    exports.table_downloads("parses", ["rank", "log_probability", "share", "tree"], rows, "parses")
    controls.brackets_and_files({"parse": chosen.tree}, at + 1)


def _verdict(parses: Sequence[RankedParse], at: int, is_all: bool) -> str:
    if at == 0:
        only = "The only parse" if is_all and len(parses) == 1 else "The best parse"
        return f"{only} has probability {written(parses[0].log_probability)}."
    log_odds = (parses[0].log_probability or 0) - (parses[at].log_probability or 0)
    if log_odds < 1e-9:
        return f"Parse {at + 1} is exactly as probable as the best, and lost the tie."
    return f"The best parse is {times(log_odds)} as probable as parse {at + 1}."


def _their_share(log_total: float, shares: Sequence[float], is_all: bool) -> tuple[str, str]:
    if len(shares) == 1:
        lead, hold = f"The {'only' if is_all else 'best'} parse.", "It holds"
    else:
        lead, hold = f"{'All' if is_all else 'The best'} {len(shares)} parses.", "They hold"
    return lead, (
        f"{hold} {percent(math.fsum(shares))} of the sentence's "
        f"probability, which is {probability(log_total)}."
    )


def k_best_of_model(trained: Trained, sentence: Sentence, k: int) -> list[RankedParse]:
    call = partial(trained.best, sentence, k)
    return Task("Parsing", call, weigh=lambda found: 10 + len(found)).now()


def show_of_model(treebank: Treebank, trained: Trained, sentence: Sentence) -> None:
    """Show any trained model's best parses, through the parser protocol alone."""
    name, model = trained.system.name, read_model(trained.system.model)
    if not (parses := k_best_of_model(trained, sentence, link.K.value)):
        tree, why = stand_in(treebank, sentence)
        alert(f"No parse under {title_of(name)}. {why}", "warning")
        show_tree(Pane("From the plain PCFG", tree), key="partial-parses")
        return
    at = _chosen(parses)
    _show_chosen(parses, f"{model.title}. {model.summary}")
    if trained.has_k_best:
        _show_list(parses, f"{count(len(parses), 'parse')},", "in the model's own order.")
    rows = [(rank, one.log_probability, str(one.tree)) for rank, one in enumerate(parses, start=1)]
    exports.table_downloads("parses", ["rank", "log_probability", "tree"], rows, "parses")
    controls.brackets_and_files({"parse": parses[at].tree}, at + 1)


def _chosen(parses: Parses) -> int:
    return min(link.RANK.value, len(parses)) - 1


def _show_chosen(parses: Parses, verdict: str, shares: Sequence[float] = ()) -> None:
    at = _chosen(parses)
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            say(verdict)
        controls.step_button("Previous", link.RANK, range(len(parses)), at - 1)
        controls.step_button("Next", link.RANK, range(len(parses)), at + 1)
    as_parsed = _is_transformed(parses) and settings.AS_PARSED.value
    best, other = (
        Pane(
            f"{name}: {percent(shares[rank])} likely" if shares else name,
            parses[rank].transformed if as_parsed else parses[rank].tree,
        )
        for name, rank in (("Best parse", 0), (f"Parse {at + 1}", at))
    )
    if at and best.tree.words() != other.tree.words():  # Their empty phrases differ.
        show_beside([best, other], key="ranked-trees")
    elif at:
        show_pair(best, other, key="ranked-trees")
    else:
        show_tree(best, key="ranked-trees")


def _show_list(parses: Parses, lead: str, remark: str, shares: Sequence[float] = ()) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container():
            say(remark, lead)
        if _is_transformed(parses):
            st.toggle("Before detransforming", **settings.AS_PARSED.widget())
        st.text("List up to")
        controls.number_box("How many parses", 1, 500, 130, step=10, **link.K.widget())
    at = _chosen(parses)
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
    if shares:
        header.append(Cell("Share"))
    if clicked := show_table(header, rows, key="ranking", style="list"):
        link.RANK.set(int(clicked))
        st.rerun()


def written(log_probability: float | None) -> str:
    return "–" if log_probability is None else probability(log_probability)


def _is_transformed(parses: Parses) -> bool:
    return any(parses[at].transformed != parses[at].tree for at in (0, _chosen(parses)))


def _changes(best: Tree, other: Tree) -> str:
    words = best.words()

    def name(sign: str, span: Span) -> str:
        label, start, end = span
        return f"{sign} [{label} {elided(words[start:end], most=4, first=2)}]"

    old, new = brackets(best), brackets(other)
    names = [name("+", span) for span in new - old] + [name("−", span) for span in old - new]
    if (more := len(names) - _CHANGES_NAMED) > 0:
        names[_CHANGES_NAMED:] = [f"and {more} more"]
    return ", ".join(names) or "the same brackets, with other tags or order"
