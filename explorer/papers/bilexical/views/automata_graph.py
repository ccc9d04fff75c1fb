"""A word between its left and right automata, each running outward, as DOT."""

import graphviz

from explorer.app.numbers import short_probability
from explorer.draw.graphs import COLOURS, digraph, marked_up, plain
from explorer.papers.bilexical.experiments.head_automata import Automata, Automaton
from explorer.papers.bilexical.model.grammar import START
from explorer.treebank.dependencies import LEFT, SIDE_NAMES

_PATH = {"color": COLOURS["blue"], "fontcolor": COLOURS["blue"], "penwidth": "2.4", "weight": "4"}
_OTHER = {"color": COLOURS["faint"], "fontcolor": COLOURS["grey"], "fontsize": "12"}
_CLEAR_OF_THE_ARC = '<br/><font point-size="5"> </font>'


def automata_graph(automata: Automata, right_to_left: bool = False) -> str:
    """The path taken is thick, with numbered arcs, and ends in a double outline."""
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
    for (state, move), probability in automaton.other_arcs.items():
        arc(state, move, [short_probability(probability)], _OTHER)


def _small(text: str) -> str:
    return f'<font point-size="12" color="{COLOURS["grey"]}">{marked_up(text)}</font>'
