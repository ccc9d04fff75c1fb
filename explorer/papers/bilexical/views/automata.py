"""One word's automata, the factors of the path through them, and the training trees behind each."""

import math

import graphviz
import streamlit as st

from explorer.app import settings
from explorer.app.components.graph import graph_downloads, show_graph
from explorer.app.components.table import Cell, show_table
from explorer.app.numbers import probability, short_probability
from explorer.app.text import say
from explorer.draw.graphs import COLOURS, digraph, marked_up, plain
from explorer.draw.text import runs_right_to_left
from explorer.papers.bilexical.model.grammar import START, UNKNOWN
from explorer.papers.bilexical.model.head_automata import (
    LIKELY,
    Automata,
    Automaton,
    Step,
    automata_of,
)
from explorer.papers.bilexical.model.learning import LearnedGrammar
from explorer.papers.bilexical.views import settings as link
from explorer.treebank.dependencies import LEFT, SIDE_NAMES, Dependencies
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_EXAMPLES = 8
_OPENED = "bilexical-opened-step"
_LEGEND = (
    "The chosen word picks its dependents outward on each side, until it stops. A rounded box is a "
    "state: the last tag picked. An arc has the next tag's probability, and the thick path is this "
    f"tree's. Most states, and other arcs under {LIKELY}, are left out."
)
_PATH = {"color": COLOURS["blue"], "fontcolor": COLOURS["blue"], "penwidth": "2.4", "weight": "4"}
_OTHER = {"color": COLOURS["faint"], "fontcolor": COLOURS["grey"], "fontsize": "12"}
_CLEAR_OF_THE_ARC = '<br/><font point-size="5"> </font>'


def show(treebank: Treebank, grammar: LearnedGrammar, tree: Dependencies, position: int) -> None:
    automata = automata_of(grammar, tree, position)
    dot = automata_graph(automata, runs_right_to_left(word.text for word in tree.words))
    legend = _LEGEND
    if not grammar.vocabulary.knows(automata.word):
        legend += f" “{automata.word}” is too rare in training to have automata of its own."
    with st.container(gap="xxsmall"):
        show_graph(dot, "bilexical-automata", height=230, clicks=False)
        say(legend, kind="small")
    if step := _show_factors(automata):
        _show_examples(treebank, step)
    with st.container(horizontal=True, gap="xsmall"):
        graph_downloads(dot, "automata")


def _show_factors(automata: Automata) -> Step | None:
    """Show each step's factors, and return the step whose count was clicked, if any."""
    steps: dict[str, Step] = {}
    rows = []
    for automaton in automata.sides:
        for number, step in enumerate(automaton.path, 1):
            steps[name := f"{automata.word} {automaton.side} {step.state} {step.move}"] = step
            word = _written(step.word_probability) if step.dependent else ""
            reads = (
                f"{step.dependent}, as {UNKNOWN}" if step.is_rare else str(step.dependent or "stop")
            )
            seen = f"{len(step.trees):,} of {step.visits:,}"
            rows.append(
                [
                    Cell(f"{SIDE_NAMES[automaton.side]} {number}"),
                    Cell(automaton.names[step.state], style="left"),
                    Cell(reads, style="left"),
                    *map(Cell, (_written(step.move_probability), word, _written(step.probability))),
                    Cell(f"{seen} ›", name) if step.trees else Cell(seen),
                ]
            )
    header = [Cell("Step"), Cell("In state", style="left"), Cell("Reads", style="left")]
    header += map(Cell, ("P(tag or stop)", "P(word | tag)", "Product"))
    header.append(Cell("In training", hint="How often this word made this move from this state"))
    if clicked := show_table(header, rows, "bilexical-factors", "numeric"):
        st.session_state[_OPENED] = clicked
    return steps.get(st.session_state.get(_OPENED, ""))


def _show_examples(treebank: Treebank, step: Step) -> None:
    indices = sorted(set(step.trees), key=lambda index: (treebank.lengths[index], index))
    move = f"reads {step.dependent.tag or 'a bare word'}" if step.dependent else "stops"
    say(
        f"It {move} from that state in {count(len(indices), 'training tree')}, shortest first.",
        kind="small",
    )
    rows = []
    for index in indices[:_EXAMPLES]:
        number, words = str(index + 1), " ".join(treebank.trees[index].words())
        rows.append([Cell(number), Cell(words, number, words, "words")])
    header = [Cell("Tree"), Cell("Sentence", style="words")]
    if clicked := show_table(header, rows, "bilexical-examples", "list"):
        link.SOURCE.set("training")
        settings.TRAINING_TREE.set(int(clicked))
        st.rerun()


def _written(share: float) -> str:
    return probability(math.log(share))


def automata_graph(automata: Automata, right_to_left: bool = False) -> str:
    """Draw a word between its two automata, in DOT. Each runs outward.

    The path taken is thick, with numbered arcs, and ends in a double outline.
    """
    dot = digraph(rankdir="RL" if right_to_left else "LR", ranksep="0.16", nodesep="0.2", pad="0.1")
    name = f"<<b>{marked_up(automata.entry.text)}</b><br/>{_small(automata.entry.tag or ' ')}>"
    shade = {"style": "filled", "fillcolor": COLOURS["shade"]}
    dot.node("head", name, fontsize="16", tooltip=plain(str(automata.entry)), **shade)
    for automaton in automata.sides:
        _draw(dot, automaton)
    return str(dot.source)


def _draw(dot: graphviz.Digraph, automaton: Automaton) -> None:
    side = SIDE_NAMES[automaton.side]
    order = {state: place for place, state in enumerate(automaton.names)}
    on_path = {step.state for step in automaton.path}
    for state, name in automaton.names.items():
        title = f"{side} {name}" if state == START else name
        stop = f"stop {short_probability(automaton.stops[state])}"
        dot.node(
            f"{side}{state}",
            f"<{marked_up(title)}<br/>{_small(stop)}>",
            tooltip=plain(f"{title}: {stop}"),
            peripheries="2" if state == automaton.path[-1].state else "1",
            style="rounded,filled" if state in on_path else "rounded,dashed",
            fillcolor=COLOURS["tint"],
            color=COLOURS["blue" if state in on_path else "grey"],
            margin="0.08,0.05",
        )

    def join(tail: str, tip: str, is_outward: bool, **style: str) -> None:
        """Graphviz puts tips after tails, so an arc that runs leftward is written backwards."""
        if is_outward == (automaton.side == LEFT):
            tail, tip, style["dir"] = tip, tail, "back"
        dot.edge(tail, tip, **style)

    def arc(state: int, move: int, lines: list[str], style: dict[str, str]) -> None:
        ends = f"{side}{state}", f"{side}{move}"
        label = f"<{'<br/>'.join(map(marked_up, lines))}{_CLEAR_OF_THE_ARC}>"
        join(*ends, order[move] > order[state], label=label, **style)

    join("head", f"{side}{START}", True, **_PATH)
    taken: dict[tuple[int, int], list[str]] = {}
    for number, step in enumerate(automaton.path, 1):
        if step.dependent:
            words = taken.setdefault(
                (step.state, step.move), [short_probability(step.move_probability)]
            )
            words.insert(-1, f"{number} “{step.dependent.text}”")
    for (state, move), lines in taken.items():
        arc(state, move, lines, _PATH)
    for (state, move), chance in automaton.other_arcs.items():
        arc(state, move, [short_probability(chance)], _OTHER)


def _small(text: str) -> str:
    return f'<font point-size="12" color="{COLOURS["grey"]}">{marked_up(text)}</font>'
