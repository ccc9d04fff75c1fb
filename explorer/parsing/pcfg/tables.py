"""A grammar packed into the arrays that the chart kernel reads.

Phrase labels are numbered from 0, and terminals after them. A *weight* is a rule's cost with the
rule's number in its low bits: the least of several weights then also says which rule won.

Rules fall into three groups, each with its own table:

    A → t β    begins with a terminal   `tag_first`, a trie of whole right-hand sides
    A → X β    begins with a phrase     `tails`, a trie of the β, one *slot* for each (X, A)
    A → X      unary                    the `chains`, closed in advance
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from explorer.errors import ExplorerError
from explorer.parsing.pcfg.costs import cost
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol, Terminal
from explorer.parsing.threads import available_cores
from explorer.trees.tree import MAX_LENGTH, Sentence

Ints: TypeAlias = NDArray[np.int64]

INFINITY = 1 << 61
"""The weight of the impossible. The sum of three still fits in 64 bits."""
NATS_BITS = 15
"""A parse may cost up to 2¹⁵ nats. The bits that the rule number leaves hold the fraction."""
MAX_CHART_BYTES = 2 * 10**9
"""All the charts that one parser has open at once must fit in this."""
MAX_CONTEXTS = 200_000_000
"""This limits phrase labels times terminals, since `may_start` has a byte for each pair."""
MAX_CHAINS = 3_000_000
"""This limits the pairs of labels that unary rules link. Finding each takes about 100 bytes."""


class Lists(NamedTuple):
    """A list of (target, weight) pairs for each key: from `first[key]` to `first[key + 1]`."""

    first: Ints
    target: Ints
    weight: Ints


class Trie(NamedTuple):
    """Nodes in preorder, without the root."""

    symbol: Ints
    depth: Ints
    """The root's children have depth 1."""
    skip: Ints
    """The next node that is not a descendant."""
    ends: Lists
    """The rules that end at each node."""


class Tables(NamedTuple):
    phrases: int
    symbols: int
    start: int
    rule_mask: int
    tag_first: Trie
    """Its ends target the rule's left-hand side."""
    tails: Trie
    """Its ends target a slot."""
    slots: Lists
    """For each X, its slots in order. A slot's target is its A."""
    chains: Lists
    """For each X, every A that reaches it by unary rules: the best chain's cost and top rule."""
    bodies: Lists
    """For each rule, the symbols of its right-hand side."""
    may_start: NDArray[np.bool_]
    """[the terminal before − phrases, phrase] The last row is for the start of a sentence."""


@dataclass
class _Branch:
    children: dict[int, "_Branch"] = field(default_factory=dict)
    ends: list[tuple[int, int]] = field(default_factory=list)

    def add(self, symbols: Iterable[int], target: int, weight: int) -> None:
        branch = self
        for symbol in symbols:
            branch = branch.children.get(symbol) or branch.children.setdefault(symbol, _Branch())
        branch.ends.append((target, weight))


def number_symbols(grammar: Grammar) -> dict[Symbol, int]:
    used = [symbol for rule in grammar.rules for symbol in (rule.lhs, *rule.rhs)]
    symbols = dict.fromkeys([grammar.start, *used])
    in_order = sorted(symbols, key=lambda symbol: isinstance(symbol, Terminal))
    return {symbol: number for number, symbol in enumerate(in_order)}


def pack(grammar: Grammar, rules: Sequence[Rule], number: dict[Symbol, int]) -> Tables:
    """Build a grammar's tables. When two rules tie, the earlier in `rules` wins."""
    phrases = sum(not isinstance(symbol, Terminal) for symbol in number)
    if phrases * (terminals := len(number) - phrases) > MAX_CONTEXTS:
        raise ExplorerError(
            f"The grammar has {phrases:,} labels and {terminals:,} tags or words, and the parser "
            f"takes {MAX_CONTEXTS:,} pairs of them. Use a simpler pipeline."
        )
    rule_mask, weights = _weigh(grammar, rules)
    heads = [number[rule.lhs] for rule in rules]
    bodies = [[number[symbol] for symbol in rule.rhs] for rule in rules]

    tag_first, tails = _Branch(), _Branch()
    unary: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    by_slot: defaultdict[tuple[int, int], list[tuple[list[int], int]]] = defaultdict(list)
    for weight, lhs, body in zip(weights, heads, bodies, strict=True):
        if body[0] >= phrases:
            tag_first.add(body, lhs, weight)
        elif len(body) == 1:
            unary[body[0]].append((lhs, weight))
        else:
            by_slot[body[0], lhs].append((body[1:], weight))

    slots: list[list[tuple[int, int]]] = [[] for _ in range(phrases)]
    for slot, (first, lhs) in enumerate(sorted(by_slot)):
        slots[first].append((lhs, 0))
        for tail, weight in by_slot[first, lhs]:
            tails.add(tail, slot, weight)

    return Tables(
        phrases=phrases,
        symbols=len(number),
        start=number[grammar.start],
        rule_mask=rule_mask,
        tag_first=_flatten(tag_first),
        tails=_flatten(tails),
        slots=packed_lists(slots),
        chains=packed_lists(best_chains(phrases, unary, rule_mask)),
        bodies=packed_lists([[(symbol, 0) for symbol in body] for body in bodies]),
        may_start=may_start(heads, bodies, number[grammar.start], phrases, len(number)),
    )


def pack_backwards(grammar: Grammar, rules: Sequence[Rule], number: dict[Symbol, int]) -> Trie:
    """Build a trie of each rule's label, then its reversed right-hand side. Ends target rules."""
    root, (_, weights) = _Branch(), _weigh(grammar, rules)
    for index, (rule, weight) in enumerate(zip(rules, weights, strict=True)):
        root.add([number[symbol] for symbol in (rule.lhs, *rule.rhs[::-1])], index, weight)
    return _flatten(root)


def _weigh(grammar: Grammar, rules: Sequence[Rule]) -> tuple[int, list[int]]:
    """Return a mask of the bits that hold a rule's number, and each rule's weight."""
    numbers = 1 << len(rules).bit_length()
    scale = (INFINITY >> NATS_BITS) // numbers
    costs = (cost(grammar.counts[rule], grammar.totals[rule.lhs], scale) for rule in rules)
    return numbers - 1, [one * numbers | index for index, one in enumerate(costs)]


def longest_sentence(tables: Tables) -> int:
    """Return the length up to which the chart fits in memory and no parse's cost can overflow.

    A parse of n tokens has under 2n rules that are not unary, each below at most one chain.
    """
    rule = max(int(trie.ends.weight.max(initial=0)) for trie in (tables.tag_first, tables.tails))
    exact = INFINITY // (2 * (rule + int(tables.chains.weight.max(initial=0))) + 1)
    return min(MAX_LENGTH, exact, math.isqrt(MAX_CHART_BYTES // _cell_bytes(tables)))


def threads_for(
    tables: Tables, sentences: Sequence[Sentence], max_length: int, wanted: int | None
) -> int:
    """Return as many threads as are wanted, or fewer if their charts would not fit in memory."""
    longest = max((len(one) for one in sentences if 1 <= len(one) <= max_length), default=1)
    room = MAX_CHART_BYTES // (longest**2 * _cell_bytes(tables))
    return max(1, min(wanted or available_cores(), room))


def _cell_bytes(tables: Tables) -> int:
    """A cell has a cost and a rule for each phrase, and a cost for each slot."""
    return 8 * (2 * tables.phrases + len(tables.slots.target))


def best_chains(
    symbols: int, unary: dict[int, list[tuple[int, int]]], rule_mask: int
) -> list[list[tuple[int, int]]]:
    """For each symbol, list the labels that reach it by unary rules, with each best weight."""
    chains, count = [], 0
    for bottom in range(symbols):
        chains.append(_chains_above(bottom, unary, rule_mask))
        if (count := count + len(chains[-1])) > MAX_CHAINS:
            raise ExplorerError(
                f"The grammar's unary rules link more than {MAX_CHAINS:,} pairs of labels, which "
                "is the most that the parser takes. Use a simpler pipeline."
            )
    return chains


def _chains_above(
    bottom: int, unary: dict[int, list[tuple[int, int]]], rule_mask: int
) -> list[tuple[int, int]]:
    """Run Dijkstra's algorithm up the unary rules. Costs are positive around any cycle."""
    best = {bottom: 0}
    frontier = [(0, bottom)]
    while frontier:
        weight, symbol = heapq.heappop(frontier)
        if weight >= INFINITY:
            raise ExplorerError("The grammar's unary chains are too improbable to represent.")
        for parent, step in unary.get(symbol, ()):
            through = (weight & ~rule_mask) + step
            if through < best.get(parent, 2 * INFINITY):
                best[parent] = through
                heapq.heappush(frontier, (through, parent))
    del best[bottom]
    return sorted(best.items())


def _flatten(root: _Branch) -> Trie:
    symbols: list[int] = []
    depths: list[int] = []
    skips: list[int] = []
    ends = []
    ancestors: list[int] = []
    waiting = [(symbol, 1, branch) for symbol, branch in root.children.items()]
    while waiting:
        symbol, depth, branch = waiting.pop()
        while len(ancestors) >= depth:
            skips[ancestors.pop()] = len(symbols)
        ancestors.append(len(symbols))
        symbols.append(symbol)
        depths.append(depth)
        skips.append(0)
        ends.append(branch.ends)
        waiting += [(symbol, depth + 1, child) for symbol, child in branch.children.items()]
    for node in ancestors:
        skips[node] = len(symbols)
    return Trie(_ints(symbols), _ints(depths), _ints(skips), packed_lists(ends))


def packed_lists(lists: Sequence[Sequence[tuple[int, int]]]) -> Lists:
    return Lists(
        first=_ints(accumulate(map(len, lists), initial=0)),
        target=_ints(target for pairs in lists for target, _ in pairs),
        weight=_ints(weight for pairs in lists for _, weight in pairs),
    )


def _ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)


def may_start(
    heads: Sequence[int], bodies: Sequence[Sequence[int]], start: int, phrases: int, symbols: int
) -> NDArray[np.bool_]:
    """Return which phrases can start after which tag, under the rules `heads[r] → bodies[r]`.

    The parser builds no others, and loses no parse. A binarized grammar gains most: `@NP_DT_…` is
    of no use except straight after a DT. The result is indexed by [terminal − phrases, phrase], and
    its extra last row is for the start of a sentence.

    >>> may_start([0, 1], [[2, 1], [3]], start=0, phrases=2, symbols=4).astype(int).tolist()
    [[0, 1], [0, 0], [1, 0]]
    """
    rows = symbols - phrases + 1
    ended, begun_by = defaultdict(set), defaultdict(set)
    for head, body in zip(heads, bodies, strict=True):
        ended[body[-1]].add(head)
        begun_by[head].add(body[0])

    last = [0] * phrases + [1 << row for row in range(rows - 1)]  # Each is a set of terminals.
    _spread(last, ended)
    before = [0] * symbols
    before[start] = 1 << (rows - 1)
    for left, right in {pair for body in bodies for pair in pairwise(body)}:
        before[right] |= last[left]
    _spread(before, begun_by)

    width = (rows + 7) // 8
    packed = b"".join(bits.to_bytes(width, "little") for bits in before[:phrases])
    table = np.frombuffer(packed, np.uint8).reshape(phrases, width)
    return np.unpackbits(table, axis=1, count=rows, bitorder="little").T.astype(bool, order="C")


def _spread(sets: list[int], arcs: Mapping[int, set[int]]) -> None:
    """Grow each set until it holds those of all that lead to it."""
    waiting = {source for source in arcs if sets[source]}
    while waiting:
        source = waiting.pop()
        for target in arcs.get(source, ()):
            if sets[source] & ~sets[target]:
                sets[target] |= sets[source]
                waiting.add(target)
