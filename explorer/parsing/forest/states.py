"""A grammar as the forest's kernels read it: every step joins at most two things.

A *state* is the end of some rule's right-hand side. The symbols themselves come first, numbered as
in `pcfg/tables.py`. A longer state X β is built from the symbol X and the state β, so rules that
end alike share their work.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.parsing.pcfg.costs import cost
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol
from explorer.parsing.pcfg.tables import Ints, Lists, best_chains, packed_lists

Floats: TypeAlias = NDArray[np.float64]

SCALE = 2**40
"""Costs are whole numbers, with this many to the nat."""


class States(NamedTuple):
    symbols: int
    first: Ints
    """[X β] The symbol X."""
    rest: Ints
    """[X β] The state β."""
    longer: Lists
    """For each β, every X β; the weight holds X. An X that covers one token only comes last."""
    wide_end: Ints
    """[β] Where those last entries begin."""
    completed: Lists
    """For each state of several symbols, the label of each rule that it ends; the weight holds the
    rule's number."""
    expansions: Lists
    """For each label, the state that is each rule's right-hand side, and the rule's number."""
    chains: Lists
    """For each symbol, every label that reaches it by unary rules, and the best chain's cost."""
    rule_cost: Ints
    rule_probability: Floats


def pack_states(grammar: Grammar, rules: Sequence[Rule], number: dict[Symbol, int]) -> States:
    symbols = len(number)
    costs = [cost(grammar.counts[rule], grammar.totals[rule.lhs], SCALE) for rule in rules]
    joined: dict[tuple[int, int], int] = {}
    completed: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    expansions: list[list[tuple[int, int]]] = [[] for _ in range(symbols)]
    unary: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for index, rule in enumerate(rules):
        lhs, state = number[rule.lhs], number[rule.rhs[-1]]
        for symbol in reversed(rule.rhs[:-1]):
            state = joined.setdefault((number[symbol], state), symbols + len(joined))
        expansions[lhs].append((state, index))
        if state < symbols:
            unary[state].append((lhs, costs[index]))
        else:
            completed[state].append((lhs, index))

    chains = best_chains(symbols, unary, rule_mask=0)
    wide = {lhs for ends in completed.values() for lhs, _ in ends}
    wide |= {top for bottom in wide for top, _ in chains[bottom]}
    longer: list[list[tuple[int, int]]] = [[] for _ in range(symbols + len(joined))]
    for (first, rest), state in sorted(joined.items(), key=lambda pair: pair[0][0] not in wide):
        longer[rest].append((state, first))
    packed = packed_lists(longer)
    wide_counts = [sum(first in wide for _, first in entries) for entries in longer]
    parts = np.array([(-1, -1)] * symbols + list(joined), np.int64)
    return States(
        symbols=symbols,
        first=parts[:, 0].copy(),
        rest=parts[:, 1].copy(),
        longer=packed,
        wide_end=packed.first[:-1] + np.array(wide_counts, np.int64),
        completed=packed_lists([completed.get(state, []) for state in range(len(longer))]),
        expansions=packed_lists(expansions),
        chains=packed_lists(chains),
        rule_cost=np.array(costs, np.int64),
        rule_probability=np.array([grammar.probability(rule) for rule in rules], np.float64),
    )
