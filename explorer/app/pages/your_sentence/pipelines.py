"""One sentence's best parse under several pipelines or models, side by side."""

from typing import Any, NamedTuple

import streamlit as st

from explorer.app import results, settings, systems, work
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_variants
from explorer.app.numbers import percent, probability
from explorer.app.pages.your_sentence import settings as link
from explorer.app.pages.your_sentence.parses import k_best_of_model, written
from explorer.app.pages.your_sentence.parsing import (
    k_best,
    parse,
    stand_in,
)
from explorer.app.text import say
from explorer.evaluation.ambiguity import Ambiguity
from explorer.evaluation.registry import System
from explorer.evaluation.titles import title_of
from explorer.evaluation.trained import Trained
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Sentence, Tree

_TITLES = "Best parse", "All parses", "The best one's share"


class _Verdict(NamedTuple):
    tree: Tree
    numbers: tuple[Cell, ...] = ()
    why_no_parse: str = ""


def show(treebank: Treebank, sentence: Sentence) -> None:
    if not (names := systems.several("Pipelines", link.BESIDE)):
        say("Choose some transforms or models above to see how each parses the sentence.")
        return
    tasks: list[work.Task[Any]] = [
        (results.analyser if System.read(name).has_grammar else results.trained)(treebank, name)
        for name in names
    ]
    found = work.so_far(tasks)
    work.watch(tasks, found)
    verdicts = {
        name: _under_model(treebank, parser, sentence)
        if isinstance(parser, Trained)
        else _under_grammar(parse(parser, sentence))
        for name, parser in zip(names, found, strict=True)
        if parser
    }
    if not verdicts:
        return
    panes = [
        Pane(title_of(name) + (": no parse" if why else ""), tree)
        for name, (tree, _, why) in verdicts.items()
    ]
    show_variants(panes[0], panes[1:], key="pipeline-trees")
    _show_table(verdicts)
    say(
        "Marks are against the first tree. A PCFG's probabilities are of tags. A pipeline that "
        "splits tags, or a model of words, has more to predict, and so smaller probabilities.",
        kind="small",
    )


def _under_grammar(ambiguity: Ambiguity) -> _Verdict:
    """Use a PCFG's whole chart, which also sums over parses, and says why there is none."""
    if not (parses := k_best(ambiguity, 1)):
        return _Verdict(ambiguity.partial_parse(), why_no_parse=ambiguity.why_no_parse())
    share = ambiguity.share(parses[0])
    logs = parses[0].log_probability or 0, ambiguity.forest.log_probability
    bar = Cell(percent(share), style="bar", share=share)
    return _Verdict(parses[0].tree, (*(Cell(probability(log)) for log in logs), bar))


def _under_model(treebank: Treebank, trained: Trained, sentence: Sentence) -> _Verdict:
    if not (parses := k_best_of_model(trained, sentence, 1)):
        tree, why = stand_in(treebank, sentence)
        return _Verdict(tree, why_no_parse=why)
    return _Verdict(parses[0].tree, (Cell(written(parses[0].log_probability)),))


def _show_table(verdicts: dict[str, _Verdict]) -> None:
    rows = []
    for name, (tree, numbers, why) in verdicts.items():
        first = next(other for other in verdicts if verdicts[other].tree == tree)
        remark = why or (f"the same tree as under {title_of(first)}" if first != name else "")
        missing = [Cell("–")] * (len(_TITLES) - len(numbers))
        parser = Cell(title_of(name), name, "Open its parses")
        rows.append([parser, Cell(remark, style="remark left"), *numbers, *missing])
    header = [Cell("Parser"), Cell(""), *map(Cell, _TITLES)]
    if clicked := show_table(header, rows, key="beside", style="list"):
        settings.choose_system(clicked)
        link.VIEW.reset()
        st.rerun()
