"""Probabilistic automata, induced from a bag of strings by n-grams or by merging states."""

import heapq
import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from explorer.papers.wgrammars.model.grammar import Symbol

Body: TypeAlias = tuple[Symbol, ...]
Bodies: TypeAlias = Mapping[Body, int]
"""A bag of rule bodies, each with its count. No body is empty."""
STOP = None


@dataclass(eq=False)
class State:
    counts: Counter[Symbol | None] = field(default_factory=Counter)
    """How often each symbol was read in this state, and how often a string stopped in it."""
    visits: int = 0
    following: dict[Symbol, "State"] = field(default_factory=dict, repr=False)

    def count(self, symbol: Symbol | None, times: int) -> None:
        self.counts[symbol] += times
        self.visits += times


Automaton: TypeAlias = list[State]
"""A deterministic automaton. No arc leads back to its first state, which never stops."""


def ngram_automaton(bodies: Bodies, n: int | None) -> Automaton:
    """Build an automaton whose states remember the last n − 1 symbols.

    If n is None they remember everything, which gives the prefix tree.
    """
    start = State()
    states: dict[Body, State] = {}
    for body, times in bodies.items():
        state = start
        for read, symbol in enumerate(body, start=1):
            state.count(symbol, times)
            if symbol not in state.following:
                memory = body[max(read - n + 1, 0) if n else 0 : read]
                state.following[symbol] = states.setdefault(memory, State())
            state = state.following[symbol]
        state.count(STOP, times)
    return [start, *states.values()]


def merged_automaton(bodies: Bodies, alpha: float) -> Automaton:
    """ALERGIA: merge the states of the prefix tree whose futures do not differ significantly.

    `alpha` is the level of each test, so a smaller one merges more. States are taken busiest
    first, and of several compatible partners a state joins the one that predicts it best.
    """
    start = ngram_automaton(bodies, None)[0]
    strictness = math.sqrt(math.log(2 / alpha) / 2)
    kept = {start: None}
    # The arcs that lead out of the kept states. An arc is listed again whenever its count grows.
    frontier: list[tuple[int, int, State, Symbol]] = []
    listed = 0
    changed = [(start, symbol) for symbol in start.following]
    while changed or frontier:
        for parent, symbol in changed:
            if parent in kept and parent.following[symbol] not in kept:
                listed += 1
                heapq.heappush(frontier, (-parent.counts[symbol], listed, parent, symbol))
        changed = []
        if not frontier:
            break
        _, _, parent, symbol = heapq.heappop(frontier)
        if (state := parent.following[symbol]) in kept:
            continue
        partners = sorted(list(kept)[1:], key=lambda partner: -_log_likelihood(partner, state))
        if partner := next((p for p in partners if _compatible(p, state, strictness)), None):
            parent.following[symbol] = partner
            changed = _fold(state, partner)
        else:
            kept[state] = None
            changed = [(state, symbol) for symbol in state.following]
    return list(kept)


def _log_likelihood(partner: State, state: State) -> float:
    """Return the log likelihood of a state's choices under its partner's smoothed counts."""
    seen = partner.counts
    logs = (n * math.log(seen.get(choice, 0) + 0.01) for choice, n in state.counts.items())
    return sum(logs) - state.visits * math.log(partner.visits + 1)


def _compatible(partner: State, state: State, strictness: float) -> bool:
    """Apply Hoeffding's test to each choice, here and wherever the same symbols lead."""
    pairs = [(partner, state)]
    for one, two in pairs:  # the list grows as it is read, and ends as `state` heads a tree
        bound = strictness * (one.visits**-0.5 + two.visits**-0.5)
        if bound >= 1:
            continue  # nothing can differ by so much, here or below
        for choice in one.counts.keys() | two.counts.keys():
            if abs(one.counts[choice] / one.visits - two.counts[choice] / two.visits) > bound:
                return False
        pairs += [(one.following[s], to) for s, to in two.following.items() if s in one.following]
    return True


def _fold(state: State, partner: State) -> list[tuple[State, Symbol]]:
    """Add a tree of states to the automaton, keeping it deterministic. Return the arcs used."""
    changed = []
    pairs = [(partner, state)]
    for into, folded in pairs:
        for choice, times in folded.counts.items():
            into.count(choice, times)
        for symbol, target in folded.following.items():
            changed.append((into, symbol))
            if into.following.setdefault(symbol, target) is not target:
                pairs.append((into.following[symbol], target))
    return changed
