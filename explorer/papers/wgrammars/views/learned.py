"""One learned W-grammar: its meta-rules at work, what it covers, and its parses."""

from collections.abc import Sequence

import streamlit as st

from explorer.app import controls
from explorer.app.components.graph import show_graph
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import ERRORS, Pane, show_pair, show_tree
from explorer.app.text import say
from explorer.app.training_tree import pick_tree
from explorer.papers.wgrammars.experiments.learning import COUNTING, Trial, likeliest_arcs, tag_tree
from explorer.papers.wgrammars.model.probability import best_derivation
from explorer.papers.wgrammars.views import settings as link
from explorer.papers.wgrammars.views.charts import automaton_graph
from explorer.papers.wgrammars.views.showing import show_both, show_grammar
from explorer.parsing.pcfg.grammar import Rule, symbol_of
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree
from explorer.wording import count

_DETAILS = {
    "hidden": "Hidden level",
    "new": "New rules",
    "missed": "Missed rules",
    "parses": "Parses",
    "text": "Grammar",
}
_ARCS = 16


def show_learned(treebank: Treebank, split: Split, trial: Trial) -> None:
    say(trial.learner.summary, lead=f"{trial.learner.family}: {trial.learner.title}.")
    detail = controls.choice("Detail", link.DETAIL, _DETAILS, _set_detail)
    if detail == "hidden":
        if trial.learner.family != COUNTING:
            _show_automaton(trial)
        tree = tag_tree(trial.grammar, treebank.trees[pick_tree(treebank, split)])
        if derivation := best_derivation(trial.grammar, tree):
            show_both(derivation, "w-learned")
    elif detail == "parses":
        _show_parses(trial)
    elif detail == "text":
        show_grammar(trial.grammar, link.LEARNER.value)
    else:
        _show_rules(treebank, trial, are_covered=detail == "new")


def _set_detail(detail: str) -> None:
    link.DETAIL.set(detail)
    link.ROW.reset()


def _show_automaton(trial: Trial) -> None:
    labels = [rule.lhs.name for rule in trial.grammar.pseudo_rules]
    label = link.LABEL.value if link.LABEL.value in labels else labels[0]
    arcs = likeliest_arcs(trial.grammar, label, _ARCS)
    with st.container(horizontal=True, vertical_alignment="center"):
        widget = link.LABEL.widget(label)
        st.selectbox("Label", labels, label_visibility="collapsed", width=140, **widget)
        say(f"Its automaton's likeliest {count(len(arcs), 'arc')}, from the shaded start.")
    show_graph(automaton_graph(trial.grammar, arcs), "w-automaton", height=380, clicks=False)


def _show_rules(treebank: Treebank, trial: Trial, are_covered: bool) -> None:
    unseen = [one for one in trial.held_out if not one.is_seen]
    rules = [one for one in unseen if one.is_covered == are_covered]
    verb = "derives" if are_covered else "cannot derive"
    among = count(len(unseen), "held-out rule")
    say(f"Of {among} that training never had, it {verb} {len(rules):,}.")
    if not rules:
        return
    opened = min(link.ROW.value, len(rules)) - 1
    left, right = st.columns([2, 3], gap="medium")
    with left:
        _show_list("Rule", "Uses", [(str(one.rule), str(len(one.trees))) for one in rules], opened)
    with right:
        index = rules[opened].trees[0]
        tree = treebank.trees[index]
        show_tree(Pane(f"Tree {index + 1}", tree, _uses(tree, rules[opened].rule)), "w-held-out")


def _uses(tree: Tree, rule: Rule) -> frozenset[int]:
    return frozenset(
        index
        for index, node in enumerate(tree.nodes())
        if isinstance(node, Tree) and not node.is_tag
        if (node.label, tuple(map(symbol_of, node.children))) == rule
    )


def _show_parses(trial: Trial) -> None:
    outcomes = trial.outcomes
    opened = min(link.ROW.value, len(outcomes)) - 1
    outcome = outcomes[opened]
    gold = Pane(f"Gold tree {outcome.index + 1}", outcome.gold)
    if outcome.parse:
        show_pair(gold, Pane("Parse", outcome.parse), "w-parse", ERRORS)
    else:
        say("The grammar has no parse of this sentence.")
        show_tree(gold, "w-unparsed")
    rows = [(" ".join(one.gold.words()), f"{one.score.f1:.1f}") for one in outcomes]
    _show_list("Sentence", "F1", rows, opened)


def _show_list(what: str, figure: str, items: Sequence[tuple[str, str]], opened: int) -> None:
    """A page of rows that slides along as they are opened."""
    first = max(0, min(opened - 2, len(items) - controls.PAGE_SIZE))
    rows = [
        [
            Cell(str(number), style="current" if number == opened + 1 else ""),
            Cell(text, str(number), text, "words"),
            Cell(value, str(number)),
        ]
        for number, (text, value) in enumerate(items[first : first + controls.PAGE_SIZE], first + 1)
    ]
    header = [Cell(""), Cell(what, style="words"), Cell(figure)]
    if clicked := show_table(header, rows, key="w-rows", style="list"):
        link.ROW.set(int(clicked))
        st.rerun()
