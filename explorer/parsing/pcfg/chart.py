"""Exact Viterbi parsing with n-ary rules: CKY, arranged so that its inner loop is vectorised.

The unit of work is a *vector*: for one thing that starts at a known position, its least cost up to
each end position. The only arithmetic is `_relax`. Starts are taken from right to left, so
whatever lies to the right of the current start is complete.

A sentence of n tokens takes O(n³ · trie nodes) time at worst, and O(n² · slots) memory.
`tables.py` explains weights, tries and slots.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.parsing.pcfg.tables import INFINITY, Ints, Lists, Tables, Trie
from explorer.runtime.compiled import kernel, step, unsigned

LANES = 4
"""Vectors are padded to a multiple of this, so that no loop ends in single steps."""


class Vectors(NamedTuple):
    cost: Ints
    """[vector, end]"""
    first: Ints
    """[vector] The first end with a finite cost. If it is past n, the costs are uninitialised."""


class Chart(NamedTuple):
    n: int
    last_before: Ints
    """[position, symbol] The last place before a position where the symbol could start, or −1."""
    phrases: Vectors
    """[start · phrases + X] Weights while a span is open; costs alone once it is finished."""
    tails: Vectors
    """[start · slots + slot] For the slot (X, A), the best β of any rule A → X β."""
    path: Vectors
    """[depth] The symbols from a trie's root down to the current node."""
    top_rule: Ints
    """[start · phrases + X, end] The winning rule of a finished span."""
    found: Ints
    """The phrases that begin at the current start, so far. Most of a large grammar's do not."""
    wanted: NDArray[np.bool_]
    """[phrase] Whether it can follow the tag before the current start."""


@kernel
def best_derivations(tables: Tables, tags: Ints, bounds: Ints, late: bool) -> tuple[Ints, Ints]:
    """Parse the sentences `tags[bounds[s]:bounds[s + 1]]`.

    Returns the rule numbers of all their parses in preorder, and each sentence's bounds among
    them; a sentence with no parse has none. Of tied ways to split a span among a rule's children,
    the earliest wins, or the latest if `late`.
    """
    rules = [0][:0]
    rule_bounds = np.empty(len(bounds), np.int64)
    rule_bounds[0] = 0
    for s in range(len(bounds) - 1):
        sentence = tags[bounds[s] : bounds[s + 1]]
        chart = fill_chart(tables, sentence)
        if _cost(chart.phrases, tables.start, chart.n) < INFINITY:
            _trace_back(tables, chart, sentence, late, rules)
        rule_bounds[s + 1] = len(rules)
    return np.array(rules), rule_bounds


@kernel
def fill_chart(tables: Tables, tags: Ints) -> Chart:
    n, phrases, slots = len(tags), tables.phrases, len(tables.slots.target)
    vectors = _new_vectors(n * phrases, n)
    chart = Chart(
        n,
        _last_before(tables, tags),
        vectors,
        _new_vectors((n + 1) * slots, n),
        _new_vectors(n + 2, n),
        np.empty(vectors.cost.shape, np.int64),
        np.empty(phrases, np.int64),
        np.empty(phrases, np.bool_),
    )
    for start in range(n - 1, -1, -1):
        _walk(tables.tag_first, phrases, chart, start, vectors, start * phrases)
        found = 0
        before = tags[start - 1] - phrases if start > 0 and tags[start - 1] >= 0 else -1
        for phrase in range(phrases):
            chart.wanted[phrase] = tables.may_start[before, phrase]
            if not chart.wanted[phrase]:
                vectors.first[start * phrases + phrase] = n + 1
            elif vectors.first[start * phrases + phrase] <= n:
                chart.found[found] = phrase
                found += 1
        for end in range(start + 1, n + 1):
            found = _close_cell(tables, chart, start, end, found)
            found = _extend_cell(tables, chart, start, end, found)
        if start > 0:
            _walk(tables.tails, phrases, chart, start, chart.tails, start * slots)
    return chart


@step
def _relax(into: Ints, target: int, source: Ints, row: int, first: int, extra: int) -> None:
    """into[target] = min(into[target], source[row] + extra), for each end from `first` on."""
    target, row = unsigned(target), unsigned(row)
    for end in range(unsigned(first & -LANES), unsigned(into.shape[1])):
        into[target, end] = min(into[target, end], source[row, end] + extra)


@step
def _walk(trie: Trie, phrases: int, chart: Chart, start: int, out: Vectors, offset: int) -> None:
    """Match every symbol string in a trie from `start`, and record the rules that end in `out`.

    The walk is depth first with one vector for each depth, so partial rules never enter the chart.
    """
    path, ends = chart.path, trie.ends
    _clear(path.cost, 0)
    path.cost[0, start] = 0
    path.first[0] = start
    node = unsigned(0)
    while node < unsigned(len(trie.symbol)):
        depth, symbol = trie.depth[node], trie.symbol[node]
        low = path.first[unsigned(depth - 1)]
        high = chart.last_before[unsigned(chart.n if depth > 1 else start + 1), unsigned(symbol)]
        first = chart.n + 1
        if low <= high:
            _clear(path.cost, depth)
            if symbol < phrases:
                first = _follow_phrase(chart, depth, symbol, phrases, low, high)
            else:
                first = _follow_tag(chart, depth, symbol, low, high)
        if first > chart.n:
            node = unsigned(trie.skip[node])
            continue
        path.first[unsigned(depth)] = first
        for rule in _entries(ends, node):
            target = unsigned(offset + ends.target[rule])
            _open(out, target, first, chart.n)
            _relax(out.cost, target, path.cost, depth, start + 1, ends.weight[rule])
        node += unsigned(1)


@step
def _follow_phrase(chart: Chart, depth: int, phrase: int, phrases: int, low: int, high: int) -> int:
    """Extend the path by a phrase that starts between `low` and `high`. Returns the first end."""
    path, first = chart.path.cost, chart.n + 1
    for middle in range(low, high + 1):
        so_far = path[unsigned(depth - 1), unsigned(middle)]
        row = unsigned(middle * phrases + phrase)
        if so_far < INFINITY and chart.phrases.first[row] <= chart.n:
            first = min(first, chart.phrases.first[row])
            _relax(path, depth, chart.phrases.cost, row, middle + 1, so_far)
    return first


@step
def _follow_tag(chart: Chart, depth: int, tag: int, low: int, high: int) -> int:
    """Extend the path by one token, wherever the tag occurs. Returns the first end."""
    path, first = chart.path.cost, chart.n + 1
    position = chart.last_before[unsigned(high + 1), unsigned(tag)]
    while position >= low:
        so_far = path[unsigned(depth - 1), unsigned(position)]
        if so_far < INFINITY:
            first = position + 1
            path[unsigned(depth), unsigned(first)] = so_far
        position = chart.last_before[unsigned(position), unsigned(tag)]
    return first


@step
def _close_cell(tables: Tables, chart: Chart, start: int, end: int, found: int) -> int:
    """Put the best unary chains on top of a span's other rules. Returns the new `found`."""
    vectors, chains, offset = chart.phrases, tables.chains, start * tables.phrases
    for index in range(found):
        bottom = chart.found[index]
        cost = vectors.cost[unsigned(offset + bottom), unsigned(end)] & ~tables.rule_mask
        if cost >= INFINITY:
            continue
        for chain in _entries(chains, bottom):
            if not chart.wanted[unsigned(chains.target[chain])]:
                continue
            top = unsigned(offset + chains.target[chain])
            if _open(vectors, top, end, chart.n):
                chart.found[found] = chains.target[chain]
                found += 1
            weight = cost + chains.weight[chain]
            vectors.cost[top, unsigned(end)] = min(vectors.cost[top, unsigned(end)], weight)
    return found


@step
def _extend_cell(tables: Tables, chart: Chart, start: int, end: int, found: int) -> int:
    """Finish each phrase X of a span, and begin every rule A → X β. Returns the new `found`."""
    vectors, slots, tails = chart.phrases, tables.slots, chart.tails
    offset, tails_offset = start * tables.phrases, unsigned(end * len(slots.target))
    for index in range(found):
        phrase = chart.found[index]
        row = unsigned(offset + phrase)
        weight = vectors.cost[row, unsigned(end)]
        if weight >= INFINITY:
            continue
        chart.top_rule[row, unsigned(end)] = weight & tables.rule_mask
        vectors.cost[row, unsigned(end)] = cost = weight & ~tables.rule_mask
        for slot in _entries(slots, phrase):
            tail = tails_offset + slot
            if chart.wanted[unsigned(slots.target[slot])] and tails.first[tail] <= chart.n:
                lhs = unsigned(offset + slots.target[slot])
                if _open(vectors, lhs, tails.first[tail], chart.n):
                    chart.found[found] = slots.target[slot]
                    found += 1
                _relax(vectors.cost, lhs, tails.cost, tail, end + 1, cost)
    return found


@step
def _last_before(tables: Tables, tags: Ints) -> Ints:
    last = np.empty((len(tags) + 1, tables.symbols), np.int64)
    for position in range(len(tags) + 1):
        for symbol in range(tables.symbols):
            fits = position == 0 or symbol < tables.phrases or symbol == tags[position - 1]
            last[position, symbol] = position - 1 if fits else last[position - 1, symbol]
    return last


@step
def _new_vectors(count: int, n: int) -> Vectors:
    width = (n + LANES) & -LANES
    return Vectors(np.empty((count, width), np.int64), np.full(count, n + 1))


@step
def _entries(lists: Lists, key: int) -> range:
    key = unsigned(key)
    return range(unsigned(lists.first[key]), unsigned(lists.first[key + unsigned(1)]))


@step
def _cost(vectors: Vectors, row: int, end: int) -> int:
    cost: int = vectors.cost[row, end] if vectors.first[row] <= end else INFINITY
    return cost


@step
def _open(vectors: Vectors, row: int, first: int, n: int) -> bool:
    """Ready a vector to take finite costs from `first` on. Returns whether it is new."""
    is_new: bool = vectors.first[row] > n
    if is_new:
        _clear(vectors.cost, row)
    vectors.first[row] = min(vectors.first[row], first)
    return is_new


@step
def _clear(cost: Ints, row: int) -> None:
    for end in range(unsigned(cost.shape[1])):
        cost[unsigned(row), end] = INFINITY


@step
def _trace_back(tables: Tables, chart: Chart, tags: Ints, late: bool, rules: list[int]) -> None:
    """Append the winning rules from the top down. Split points were not kept: find them again."""
    waiting = [(tables.start, 0, chart.n)]
    while waiting:
        phrase, start, end = waiting.pop()
        rule = chart.top_rule[start * tables.phrases + phrase, end]
        rules.append(rule)
        body = tables.bodies.target[tables.bodies.first[rule] : tables.bodies.first[rule + 1]]
        splits = _best_splits(tables, chart, tags, body, start, end, late)
        for child in range(len(body) - 1, -1, -1):
            if body[child] < tables.phrases:
                waiting.append((body[child], splits[child], splits[child + 1]))


@step
def _best_splits(
    tables: Tables, chart: Chart, tags: Ints, body: Ints, start: int, end: int, late: bool
) -> Ints:
    """Where each symbol of a rule's body starts, in the cheapest way to cover a span."""
    rest = np.full((len(body) + 1, end + 1), INFINITY)  # [child, left] covering left to end
    choice = np.empty((len(body), end + 1), np.int64)
    rest[len(body), end] = 0
    for child in range(len(body) - 1, -1, -1):
        symbol = body[child]
        for right in range(start + child + 1, end + 1):
            if rest[child + 1, right] >= INFINITY:
                continue
            for left in range(start + child, right if child else start + 1):
                if symbol < tables.phrases:
                    cost = _cost(chart.phrases, left * tables.phrases + symbol, right)
                else:
                    cost = 0 if right == left + 1 and tags[left] == symbol else INFINITY
                cost += rest[child + 1, right]
                if cost < rest[child, left] or (late and cost == rest[child, left]):
                    rest[child, left], choice[child, left] = cost, right
    splits = np.full(len(body) + 1, start)
    for child in range(len(body)):
        splits[child + 1] = choice[child, splits[child]]
    return splits
