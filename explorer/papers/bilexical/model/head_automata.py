"""One word's two automata: the path that a tree takes through each, and the likely other arcs."""

from typing import NamedTuple

import numpy as np

from explorer.papers.bilexical.model.grammar import NO_DEPENDENT, START, STOP, Steps
from explorer.papers.bilexical.model.learning import LearnedGrammar
from explorer.treebank.dependencies import SIDES, Dependencies, Word

LIKELY = 0.05
"""An arc that is not on the path is shown if it is at least this probable."""
_STATES_SHOWN = 3
"""States are added to a shorter path's until there are this many."""


class Step(NamedTuple):
    state: int
    move: int
    dependent: Word | None
    """This is None for the last step, which stops."""
    is_rare: bool
    """Whether the dependent is read as the unknown word."""
    move_probability: float
    word_probability: float
    trees: list[int]
    """A training tree's index, for each time that this word made this move from this state."""
    visits: int
    """How often the word was in this state in training."""

    @property
    def probability(self) -> float:
        return self.move_probability * self.word_probability


class Automaton(NamedTuple):
    side: int
    path: list[Step]
    names: dict[int, str]
    """The states to show, with their names."""
    stops: dict[int, float]
    other_arcs: dict[tuple[int, int], float]
    """The probability of going from one shown state to another, summed over the words read."""


class Automata(NamedTuple):
    word: Word
    entry: Word
    """The word as the vocabulary knows it."""
    sides: list[Automaton]


def automata_of(grammar: LearnedGrammar, tree: Dependencies, position: int) -> Automata:
    word, dependents = tree.words[position], tree.dependents()[position]
    head = grammar.vocabulary.number(word)
    sides = [
        _automaton(grammar, head, side, [tree.words[at] for at in dependents[side]])
        for side in SIDES
    ]
    return Automata(word, grammar.vocabulary.entries[head], sides)


def _automaton(grammar: LearnedGrammar, head: int, side: int, read: list[Word]) -> Automaton:
    numbers = np.append(grammar.vocabulary.numbers(read), NO_DEPENDENT)
    moves = grammar.state_after[numbers]
    steps = Steps(np.array(head), np.array(side), np.append(START, moves[:-1]), numbers)
    all_moves = np.arange(len(grammar.vocabulary.tags) + 1)

    def moves_from(state: int) -> list[float]:
        row = grammar.move_probabilities(steps.heads, steps.sides, np.array(state), all_moves)
        return list(map(float, row))

    rows = {state: moves_from(state) for state in steps.states.tolist()}
    path = []
    for state, move, word, probability in zip(
        steps.states.tolist(),
        moves.tolist(),
        [*read, None],
        grammar.probabilities(steps).tolist(),
        strict=True,
    ):
        trees = grammar.trees_taking(head, side, state, move).tolist()
        visits, of_move = len(grammar.trees_taking(head, side, state)), rows[state][move]
        is_rare = word is not None and not grammar.vocabulary.knows(word)
        factors = of_move, probability / of_move
        path.append(Step(state, move, word, is_rare, *factors, trees, visits))

    strongest = np.max(list(rows.values()), axis=0)
    for state in np.argsort(-strongest, kind="stable").tolist():
        if len(rows) < _STATES_SHOWN and strongest[state] >= LIKELY and state not in rows:
            rows[state] = moves_from(state)
    taken = {(step.state, step.move) for step in path}
    other_arcs = {
        (state, move): row[move]
        for state, row in rows.items()
        for move in rows
        if move != STOP and row[move] >= LIKELY and (state, move) not in taken
    }
    names = ["start", *(tag or "no tag" for tag in grammar.vocabulary.tags)]
    stops = {state: row[STOP] for state, row in rows.items()}
    return Automaton(side, path, {state: names[state] for state in rows}, stops, other_arcs)
