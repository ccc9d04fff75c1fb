"""Coarse-to-fine pruning: a cheap PCFG says where an expensive model should look.

The PCFG is binarized, and its symbols are numbers. Inside–outside gives the posterior probability
of each constituent and of each hyperedge (a rule over a span, split at one point). The expensive
model then builds only the likely ones. A sentence of n tokens takes O(n³ · rules) time.

`forest/inside_outside.py` does the same sums for rules of any length, over a sparse chart that CKY
must fill first. It cannot replace this pass: on the WSJ sample's dev set it takes twice as long for
DOP's grammar, and a little longer for Collins's.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.parsing.forest.inside_outside import Closure, unary_closure
from explorer.parsing.forest.states import Floats
from explorer.parsing.parser import chart_too_large
from explorer.parsing.pcfg.tables import Ints
from explorer.runtime.compiled import kernel, step, unsigned

MISSING = -1
"""Stands for the right child of a unary rule, and for the rule that builds a token."""
MAX_ENTRIES = 40_000_000
"""The chart has an entry of 16 bytes for each symbol over each span."""
MAX_HYPEREDGES = 200_000
"""Any more that pass the threshold are dropped."""


class CoarseRule(NamedTuple):
    parent: int
    left: int
    right: int
    probability: float


class PrunedChart(NamedTuple):
    """The likely hyperedges, in order of the items that they build.

    An *item* is a symbol over a span. Items are in order of width, start and symbol, after item 0,
    which stands for a missing child.
    """

    symbol: Ints
    """[item]"""
    start: Ints
    end: Ints
    parent: Ints
    """[hyperedge] The item that it builds from the items `left` and `right`."""
    left: Ints
    right: Ints
    rule: Ints
    """[hyperedge] The position of its rule among the grammar's, or `MISSING` for a token."""


class _Rules(NamedTuple):
    number: Ints
    parent: Ints
    left: Ints
    right: Ints
    probability: Floats


class _Grammar(NamedTuple):
    unary: _Rules
    closure: Closure
    binary: _Rules
    """These are grouped by their left child."""
    lefts: Ints
    """[group] Its left child."""
    first: Ints
    """[group] Its first rule."""


class _Chart(NamedTuple):
    """A *cell* is a span. Cells are in order of width and start, so children precede parents."""

    starts: Ints
    ends: Ints
    cells: Ints
    """[start, end]"""
    inside: Floats
    """[cell, symbol] Each cell is divided by its sum before unary rules, against underflow."""
    log_scale: Floats
    """[cell] The logarithm of what it was divided by, or −∞ if it is empty."""
    outside: Floats
    """[cell, symbol] These are scaled so that inside times outside is the posterior."""
    ends_from: NDArray[np.int16]
    """[start, symbol] The earliest and the latest end of such a constituent."""
    starts_to: NDArray[np.int16]
    """[end, symbol] The earliest and the latest start. With `ends_from` they leave few split points
    to try for a rule, and for most rules none."""


class CoarseGrammar:
    """A PCFG with one or two children to a rule. Both methods return None if there is no parse.

    Unary rules may form cycles, if each has a way out, as in any grammar that is read off trees.
    With S → S S | a, each of the two parses of "a a a" has one S of two tokens:

    >>> rules = [CoarseRule(0, 0, 0, 0.5), CoarseRule(0, 1, MISSING, 0.5)]
    >>> found = CoarseGrammar(rules, symbols=2, start=0).constituent_posteriors([1, 1, 1], [0])
    >>> found[0, :, 0].round(3).tolist()
    [0.0, 1.0, 0.5, 1.0]
    """

    def __init__(self, rules: Sequence[CoarseRule], symbols: int, start: int) -> None:
        self._symbols, self._start = symbols, start
        numbered = list(enumerate(rules))
        unary = _columns([pair for pair in numbered if pair[1].right == MISSING])
        pairs = (pair for pair in numbered if pair[1].right != MISSING)
        binary = _columns(sorted(pairs, key=lambda pair: (pair[1].left, pair[1].right)))
        lefts, first = np.unique(binary.left, return_index=True)
        closure = unary_closure(symbols, unary.parent, unary.left, unary.probability)
        self._grammar = _Grammar(unary, closure, binary, lefts, np.append(first, len(binary.left)))

    def constituent_posteriors(self, tags: Sequence[int], wanted: Sequence[int]) -> Floats | None:
        """Return [start, end, i]: how often a parse is expected to have the symbol `wanted[i]`."""
        if not (chart := self._chart_with_inside(tags)):
            return None
        _outside(self._grammar, chart, 0.0, np.empty((0, 4), np.int64))
        found = np.zeros((*chart.cells.shape, len(wanted)))
        found[chart.starts, chart.ends] = chart.inside[:, wanted] * chart.outside[:, wanted]
        return found

    def prune(self, tags: Sequence[int], threshold: float) -> PrunedChart | None:
        """Return the tokens, and the hyperedges whose posterior is above the threshold.

        To save time, the outside pass does not split a constituent that is under the threshold.
        So what lies below one may seem a little less likely than it is.
        """
        if not (chart := self._chart_with_inside(tags)):
            return None
        edges = np.empty((MAX_HYPEREDGES, 4), np.int64)
        if not (found := _outside(self._grammar, chart, threshold, edges)):
            return None
        tokens = np.full((len(tags), 4), MISSING)
        tokens[:, 0] = np.arange(len(tags)) * self._symbols + tags
        edges = np.concatenate((tokens, edges[:found]))
        edges = edges[np.argsort(edges[:, 0], kind="stable")]
        entries, items = np.unique(edges[:, :3], return_inverse=True)
        parent, left, right = np.ascontiguousarray(items.reshape(-1, 3).T)
        cell, symbol = np.divmod(np.maximum(entries, 0), self._symbols)
        start, end = chart.starts[cell], chart.ends[cell]
        return PrunedChart(symbol, start, end, parent, left, right, edges[:, 3])

    def _chart_with_inside(self, tags: Sequence[int]) -> _Chart | None:
        n = len(tags)
        widths, starts = np.nonzero(np.add.outer(np.arange(n), np.arange(n)) < n)
        if len(starts) * self._symbols > MAX_ENTRIES:
            raise chart_too_large(n, MAX_ENTRIES, "entries")
        ends, cells = starts + widths + 1, np.zeros((n + 1, n + 1), np.int64)
        cells[starts, ends] = np.arange(len(starts))
        inside, outside = np.zeros((2, len(starts), self._symbols))
        ends_from, starts_to = np.tile(np.array([n, 0], np.int16), (2, n + 1, self._symbols, 1))
        scales = np.zeros(len(starts))
        chart = _Chart(starts.copy(), ends, cells, inside, scales, outside, ends_from, starts_to)
        _inside(self._grammar, chart, np.array(tags, np.int64))
        if not inside[-1, self._start]:
            return None
        outside[-1, self._start] = 1 / inside[-1, self._start]
        return chart


def _columns(rules: Sequence[tuple[int, CoarseRule]]) -> _Rules:
    whole = np.array([(number, *rule[:3]) for number, rule in rules], np.int64).reshape(-1, 4)
    number, parent, left, right = whole.T.copy()
    return _Rules(number, parent, left, right, np.array([rule[3] for _, rule in rules], float))


@kernel
def _inside(grammar: _Grammar, chart: _Chart, tags: Ints) -> None:
    """Fill in the inside probabilities, which start as zeros."""
    _, closure, binary, lefts, first = grammar
    starts, ends, cells, inside, log_scale, _, ends_from, starts_to = chart
    below = np.zeros(inside.shape[1])  # These are the cell's values before any unary rule.
    factors = np.empty(len(cells))
    for cell in range(len(starts)):
        start, end, here = starts[cell], ends[cell], inside[cell]
        log_scale[cell], total = -math.inf, 0.0
        if end == start + 1:
            below[tags[start]], log_scale[cell], total = 1, 0, 1.0
        for middle in range(start + 1, end):
            halves = log_scale[cells[start, middle]] + log_scale[cells[middle, end]]
            log_scale[cell] = max(log_scale[cell], halves)
        if log_scale[cell] == -math.inf:
            continue

        _set_factors(chart, cell, factors)
        for group in range(len(lefts)):
            left = unsigned(lefts[group])
            earliest, latest = ends_from[start, left, 0], ends_from[start, left, 1]
            if earliest > latest:
                continue
            for rule in range(unsigned(first[group]), unsigned(first[group + 1])):
                right = unsigned(binary.right[rule])
                low = max(earliest, starts_to[end, right, 0])
                high = min(latest, starts_to[end, right, 1])
                if low > high:
                    continue
                both = 0.0
                for middle in range(unsigned(low), unsigned(high + 1)):
                    one, other = unsigned(cells[start, middle]), unsigned(cells[middle, end])
                    both += factors[middle] * inside[one, left] * inside[other, right]
                below[unsigned(binary.parent[rule])] += binary.probability[rule] * both
                total += binary.probability[rule] * both

        log_scale[cell] += math.log(total) if total else -math.inf
        for bottom in range(len(below)):
            if below[bottom]:
                share, below[bottom] = below[bottom] / total, 0
                for chain in range(
                    unsigned(closure.first[bottom]), unsigned(closure.first[bottom + 1])
                ):
                    top = unsigned(closure.top[chain])
                    here[top] += closure.mass[chain] * share
                    # Spans come in order of width, so this one is the widest so far.
                    ends_from[start, top, 0] = min(ends_from[start, top, 0], end)
                    starts_to[end, top, 1] = max(starts_to[end, top, 1], start)
                    ends_from[start, top, 1], starts_to[end, top, 0] = end, start


@kernel
def _outside(grammar: _Grammar, chart: _Chart, threshold: float, edges: Ints) -> int:
    """Fill in the outside probabilities, and return how many likely hyperedges were found.

    Each is written to `edges`, while there is room: the positions in the flattened chart of its
    parent and its two children, and its rule's number.
    """
    unary, closure, binary, _, _ = grammar
    starts, ends, cells, inside, log_scale, outside, ends_from, starts_to = chart
    size, found = inside.shape[1], 0
    above, factors = np.empty(size), np.empty(len(cells))
    for cell in range(len(starts) - 1, -1, -1):
        if log_scale[cell] == -math.inf:
            continue
        start, end, here, around = starts[cell], ends[cell], inside[cell], outside[cell]
        for symbol in range(size):
            above[symbol], around[symbol] = around[symbol], 0
        for bottom in range(size):
            if here[bottom]:
                for chain in range(
                    unsigned(closure.first[bottom]), unsigned(closure.first[bottom + 1])
                ):
                    around[bottom] += closure.mass[chain] * above[unsigned(closure.top[chain])]
        for rule in range(len(unary.parent) - 1, -1, -1):
            parent, child = unary.parent[rule], unary.left[rule]
            posterior = around[unsigned(parent)] * unary.probability[rule] * here[unsigned(child)]
            if posterior > threshold and found < len(edges):
                edges[found, 0], edges[found, 1] = cell * size + parent, cell * size + child
                edges[found, 2], edges[found, 3] = MISSING, unary.number[rule]
                found += 1

        _set_factors(chart, cell, factors)
        for rule in range(len(binary.parent)):
            parent = binary.parent[rule]
            if around[unsigned(parent)] * here[unsigned(parent)] <= threshold:
                continue
            left, right = binary.left[rule], binary.right[rule]
            weight = around[parent] * binary.probability[rule]
            low = max(ends_from[start, left, 0], starts_to[end, right, 0])
            high = min(ends_from[start, left, 1], starts_to[end, right, 1])
            for middle in range(max(low, start + 1), min(high + 1, end)):
                one, other = cells[start, middle], cells[middle, end]
                scaled = weight * factors[middle]
                outside[one, left] += scaled * inside[other, right]
                outside[other, right] += scaled * inside[one, left]
                posterior = scaled * inside[one, left] * inside[other, right]
                if posterior > threshold and found < len(edges):
                    edges[found, 0], edges[found, 1] = cell * size + parent, one * size + left
                    edges[found, 2], edges[found, 3] = other * size + right, binary.number[rule]
                    found += 1
    return found


@step
def _set_factors(chart: _Chart, cell: int, factors: Floats) -> None:
    """For each split point, find what turns the product of the two halves into the cell's scale."""
    start, end, cells, log_scale = (
        chart.starts[cell],
        chart.ends[cell],
        chart.cells,
        chart.log_scale,
    )
    for middle in range(start + 1, end):
        both = log_scale[cells[start, middle]] + log_scale[cells[middle, end]]
        factors[middle] = math.exp(both - log_scale[cell])
