"""The view Learn: W-grammars learned in both ways, by size, coverage and F1, and one in detail."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

import altair as alt
import pandas as pd
import streamlit as st

from explorer.app import controls, exports, settings, work
from explorer.app.components.graph import show_graph
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import ERRORS, Pane, show_pair, show_tree
from explorer.app.text import say
from explorer.app.training_tree import pick_tree
from explorer.draw.charts import BLUE, CONFIG, GREY, ORANGE, TICKS
from explorer.draw.graphs import COLOURS, digraph, plain
from explorer.draw.point_labels import place_labels
from explorer.papers.wgrammars.experiments.learning import (
    COUNTING,
    LEARNERS,
    MERGING,
    NGRAMS,
    Trial,
    expected_seconds,
    likeliest_arcs,
    tag_tree,
    try_learner,
)
from explorer.papers.wgrammars.model.grammar import Nonterminal, Rule, WGrammar
from explorer.papers.wgrammars.model.parsing import best_derivation
from explorer.papers.wgrammars.views import settings as link
from explorer.papers.wgrammars.views.showing import show_both, show_grammar
from explorer.parsing.pcfg import grammar as pcfg
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree
from explorer.wording import count

_THEORY = """
A treebank shows w-rules, but not how they were made. So one level must be fixed in advance.

1. **Fix the meta-rules.** Expand every local tree with its hidden derivation, and count, as for any
   PCFG. The three sets here give each local tree one expansion, so nothing needs sharing out.
2. **Fix the pseudo-rules**, as `NP -> $NP.0`. Collect each label's bodies, and induce an automaton
   for them. Its states are the variables, and its arcs the meta-rules.

An **n-gram** automaton decides beforehand what a state remembers. **State merging** (ALERGIA) lets
the data decide: a smaller α merges more.

**Coverage** is the share of held-out gold trees that a grammar can derive at all. **F1** is that of
the tree of the best derivation, from gold tags. A grammar that covers everything may choose badly.
"""
_DETAILS = {
    "hidden": "Hidden level",
    "new": "New rules",
    "missed": "Missed rules",
    "parses": "Parses",
    "text": "Grammar",
}
_ARCS = 16
_FAMILIES = {COUNTING: "square", NGRAMS: "circle", MERGING: "triangle-up"}
_PURPLE = "#9a6fd8"
_PLOT = 400, 200
"""The plot area has so many pixels on the smallest screen."""
_LABEL_SIZE = 13
_SIZES = [step * 10**power for power in range(7) for step in (1, 2, 3, 5)]


def show(treebank: Treebank) -> None:
    split = settings.split()
    sentences = count(len(split.scored(treebank)), f"{split.score_on} sentence")
    say(
        "Hidden steps can build rules that the treebank never had. Each point is a grammar learned "
        f"from it, and tried on {sentences}. Coverage is the share of their trees that it can "
        "build, and F1 is how well it parses them."
    )
    names = sorted(LEARNERS, key=lambda name: name != link.LEARNER.value)
    tasks = [trial_task(treebank, split, name) for name in names]
    results = work.so_far(tasks)
    work.watch(tasks, results)
    ready = dict(zip(names, results, strict=True))
    trials = {name: trial for name in LEARNERS if (trial := ready[name])}
    if trials:
        left, right = st.columns(2, gap="medium")
        for column, measure, title in (left, "coverage", "Coverage, %"), (right, "f1", "F1"):
            column.altair_chart(_size_chart(list(trials.values()), measure, title), width="stretch")
    _show_table(trials)
    if link.LEARNER.value in trials:
        _show_learned(treebank, split, trials[link.LEARNER.value])
    with st.expander("The two ways to learn"):
        st.markdown(_THEORY)
        rows = [(name, one.rules, one.coverage, one.f1) for name, one in trials.items()]
        header = ["Learner", "Rules", "Coverage", "F1"]
        exports.table_downloads("w-grammars", header, rows, key="w-learners")


def trial_task(treebank: Treebank, split: Split, name: str) -> work.Task[Trial]:
    return work.Task(
        LEARNERS[name].title,
        partial(try_learner, treebank, name, split),
        weigh=lambda trial: len(trial.outcomes) + trial.rules // 5,
        seconds=expected_seconds(treebank, split, name),
        is_stored=True,
    )


def _show_table(trials: Mapping[str, Trial]) -> None:
    """Show a column for each learner. A click on a number opens what lies behind it."""
    measures = {
        "Rules": ("rules", ",", "text"),
        "Coverage, %": ("coverage", ".1f", "missed"),
        "F1": ("f1", ".1f", "parses"),
    }
    marks = {name: "reference" if name == link.LEARNER.value else "" for name in LEARNERS}
    header = [Cell(one.title, f"{n} hidden", one.summary, marks[n]) for n, one in LEARNERS.items()]
    rows = []
    for title, (measure, form, detail) in measures.items():
        cells = [
            Cell(format(getattr(trials[name], measure), form), f"{name} {detail}", "", marks[name])
            if name in trials
            else Cell("…", style="pending")
            for name in LEARNERS
        ]
        rows.append([Cell(title), *cells])
    if clicked := show_table([Cell(""), *header], rows, key="w-trials", style="numeric"):
        name, detail = clicked.split()
        link.LEARNER.set(name)
        link.DETAIL.set(detail)
        link.ROW.reset()
        st.rerun()


def _show_learned(treebank: Treebank, split: Split, trial: Trial) -> None:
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
    show_graph(_automaton_graph(trial.grammar, arcs), "w-automaton", height=380, clicks=False)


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


def _uses(tree: Tree, rule: pcfg.Rule) -> frozenset[int]:
    """Return the positions in `Tree.nodes` of the phrases that use a rule."""
    return frozenset(
        index
        for index, node in enumerate(tree.nodes())
        if isinstance(node, Tree) and not node.is_tag
        if (node.label, tuple(map(pcfg.symbol_of, node.children))) == rule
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


def _show_list(what: str, column: str, items: Sequence[tuple[str, str]], opened: int) -> None:
    """Show a page of rows, which slides along as they are opened."""
    first = max(0, min(opened - 2, len(items) - controls.PAGE_SIZE))
    rows = [
        [
            Cell(str(number), style="current" if number == opened + 1 else ""),
            Cell(text, str(number), text, "words"),
            Cell(value, str(number)),
        ]
        for number, (text, value) in enumerate(items[first : first + controls.PAGE_SIZE], first + 1)
    ]
    header = [Cell(""), Cell(what, style="words"), Cell(column)]
    if clicked := show_table(header, rows, key="w-rows", style="list"):
        link.ROW.set(int(clicked))
        st.rerun()


def _size_chart(trials: Sequence[Trial], measure: str, title: str) -> alt.LayerChart:
    """Plot a point for each learned grammar. `measure` names a property of the trials."""
    rows = pd.DataFrame(
        {"Learner": t.learner.title, "Method": t.learner.family, "Rules": t.rules, title: value}
        for t in trials
        for value in [round(getattr(t, measure), 1)]
    )
    left, right = rows["Rules"].min() / 1.2, rows["Rules"].max() * 1.2
    margin = 1 + (rows[title].max() - rows[title].min()) / 8
    low, high = rows[title].min() - margin, rows[title].max() + margin
    base = alt.Chart(rows).encode(
        alt.X("Rules:Q", title="Rules (log scale)")
        .scale(type="log", domain=[left, right], nice=False)
        .axis(format=",d", values=[size for size in _SIZES if left <= size <= right]),
        alt.Y(field=title, type="quantitative")
        .scale(domain=[low, high], nice=False)
        .axis(format=TICKS, tickCount=5),
    )
    width, height = _PLOT
    places = [
        (width * math.log(x / left, right / left), height * (high - y) / (high - low))
        for x, y in zip(rows["Rules"], rows[title], strict=True)
    ]
    labels = [
        base.transform_filter(alt.datum.Learner == name)
        .mark_text(fontSize=_LABEL_SIZE, color=GREY, baseline="middle", **side._asdict())
        .encode(text="Learner:N")
        for name, side in zip(
            rows["Learner"],
            place_labels(list(rows["Learner"]), places, _PLOT, _LABEL_SIZE),
            strict=True,
        )
        if side
    ]
    colour = alt.Color("Method:N", title=None).scale(
        domain=list(_FAMILIES), range=[ORANGE, BLUE, _PURPLE]
    )
    shape = alt.Shape("Method:N", title=None).scale(
        domain=list(_FAMILIES), range=list(_FAMILIES.values())
    )
    points = base.mark_point(filled=True, size=130, opacity=1)
    layers = [points.encode(colour, shape, tooltip=list(rows.columns)), *labels]
    return alt.LayerChart(layer=layers, height=330, config=CONFIG)


def _automaton_graph(grammar: WGrammar, arcs: Sequence[Rule]) -> str:
    """Draw meta-rules $p → X $q as arcs, in DOT. A state that may stop has two rings."""
    graph = digraph(rankdir="LR", nodesep="0.18", ranksep="0.3")
    states = list(dict.fromkeys(state for rule in arcs for state in (rule.lhs, rule.body[-1])))
    for number, state in enumerate(states):
        stop = sum(rule.probability for rule in grammar.expansions[state] if not rule.body)
        graph.node(
            f"s{number}",
            plain(f"${state.name}" + (f"\nstop {stop:.2g}" if stop else "")),
            peripheries="2" if stop else "1",
            style="rounded,filled",
            fillcolor=COLOURS["paper" if number else "tint"],
        )
    for rule in arcs:
        symbol, target = rule.body
        graph.edge(
            f"s{states.index(rule.lhs)}",
            f"s{states.index(target)}",
            plain(f" {symbol.name} {rule.probability:.2g} "),
            penwidth=f"{0.8 + 2.5 * rule.probability:.1f}",
            fontcolor=COLOURS["blue" if isinstance(symbol, Nonterminal) else "ink"],
        )
    return str(graph.source)
