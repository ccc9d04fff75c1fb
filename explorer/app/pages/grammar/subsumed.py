"""Rules that no best parse uses, because other rules do the same with a higher probability."""

import math
from functools import partial

import streamlit as st

from explorer.app import work
from explorer.app.components.table import Cell
from explorer.app.components.viewer import Pane, show_pair
from explorer.app.exports import table_downloads
from explorer.app.numbers import probability, times
from explorer.app.pages.grammar import listing
from explorer.app.pages.grammar.listing import Source, name_cell
from explorer.app.tables import show_factors
from explorer.app.text import say
from explorer.parsing.forest.subsumption import Subsumed, subsumed_rules
from explorer.parsing.pcfg.grammar import Grammar, Rule
from explorer.parsing.pcfg.notation import write_rule
from explorer.trees.tree import Node, Tree
from explorer.wording import count

_RULES_A_SECOND = 5000
_IN_THE_PAPER = {"untransformed": (1327, 14962), "with parent annotation": (965, 22773)}


def show(source: Source) -> None:
    grammar = source.grammar
    call, seconds = partial(subsumed_rules, grammar), len(grammar) / _RULES_A_SECOND
    if (found := work.result(work.Task("Subsumed rules", call, seconds=seconds))) is None:
        return
    say(
        "Other rules derive their children more probably, so no best parse uses them.",
        lead=f"{len(found):,} of {count(len(grammar), 'rule')} ({len(found) / len(grammar):.1%}) "
        f"{'is' if len(found) == 1 else 'are'} subsumed.",
    )
    papers = (f"{n:,} of {of:,} ({n / of:.1%}) {how}" for how, (n, of) in _IN_THE_PAPER.items())
    say(f"The paper's counts, on WSJ sections 2–21: {'; '.join(papers)}.", kind="small")
    if found:
        _show_list(source, found)


def _show_list(source: Source, found: list[Subsumed]) -> None:
    grammar = source.grammar
    shown = {write_rule(item.rule): item for item in listing.page_of(found)}
    opened = listing.open_row(shown)
    rows = [
        [
            name_cell(str(item.rule), name, name == opened),
            Cell(f"{grammar.counts[item.rule]:,}", name),
        ]
        for name, item in shown.items()
    ]
    item = shown[opened]
    left, right = st.columns([1, 2], gap="medium")
    with left:
        listing.show_page(["Rule", "Count"], rows, found)
    with right:
        _show_derivations(grammar, item)
    with st.expander("The better derivation, rule by rule"):
        show_factors(grammar, {"Probability": item.rules}, "subsumed-factors")
    listing.show_examples(source, [item.rule], f"Training trees with {item.rule}")
    values = [
        (
            str(item.rule),
            grammar.counts[item.rule],
            grammar.probability(item.rule),
            str(item.derivation),
            math.exp(item.log_probability),
        )
        for item in found
    ]
    header = ["Rule", "Count", "Probability", "Better derivation", "Its probability"]
    table_downloads("subsumed", header, values, "grammar-table")


def _show_derivations(grammar: Grammar, item: Subsumed) -> None:
    def fraction(rule: Rule) -> str:
        return f"{grammar.counts[rule]:,}/{grammar.totals[rule.lhs]:,}"

    own = math.log(grammar.probability(item.rule))
    with st.container(gap="xxsmall"):
        say(f"{fraction(item.rule)} = {probability(own)}", lead="The rule:")
        say(
            f"{' × '.join(map(fraction, item.rules))} = {probability(item.log_probability)}, "
            f"which is {times(item.log_probability - own)} as much",
            lead="Better:",
        )
    flat = Tree(item.rule.lhs, tuple(item.derivation.words()))
    panes = Pane("The rule", _as_phrases(flat)), Pane("Better", _as_phrases(item.derivation))
    show_pair(*panes, key="subsumed-trees")


def _as_phrases(derivation: Tree) -> Tree:
    """Put an empty tag over each symbol, so that a node over one is drawn as a phrase."""

    def padded(node: Node) -> Tree:
        if isinstance(node, str):
            return Tree("", (node,))
        return Tree(node.label, (Tree("", node.children),)) if node.is_tag else node

    if derivation.is_tag:
        return padded(derivation)
    return derivation.rewrite(
        lambda phrase: Tree(phrase.label, tuple(map(padded, phrase.children)))
    )
