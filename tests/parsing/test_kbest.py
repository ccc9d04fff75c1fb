import random
from itertools import islice, product

import pytest

from explorer import ExplorerError
from explorer.parsing.kbest import Hyperedge, derivations_in_order


def random_graph(rng):
    """Return each item's sorted hyperedges, and all the derivations of the last item."""
    incoming, every = [], []
    for item in range(4):
        edges, derivations = [], []
        for number in range(rng.randint(1, 3)):
            children = tuple(rng.choices(range(item), k=rng.randint(0, 2))) if item else ()
            weight, rule = rng.randint(0, 4), (item, number)
            found = [
                (weight + sum(cost for cost, _ in parts), sum((r for _, r in parts), [rule]))
                for parts in product(*(every[child] for child in children))
            ]
            edges.append(Hyperedge(min(found)[0], rule, children))
            derivations += found
        incoming.append(sorted(edges))
        every.append(derivations)
    return incoming, every[-1]


def test_every_derivation_comes_once_and_in_order():
    rng, longest = random.Random(0), 0
    for _ in range(60):
        incoming, expected = random_graph(rng)
        found = list(derivations_in_order(3, incoming.__getitem__))
        assert sorted(found) == sorted(expected)
        assert [cost for cost, _ in found] == sorted(cost for cost, _ in expected)
        longest = max(longest, len(found))
    assert longest > 50


def test_a_cycle_gives_derivations_up_to_the_limit_on_their_size():
    graph = {"S": [Hyperedge(1, "stop", ()), Hyperedge(3, "again", ("S",))]}
    derivations = derivations_in_order("S", graph.get, max_rules=3)
    assert list(islice(derivations, 3)) == [(1 + 2 * n, ["again"] * n + ["stop"]) for n in range(3)]
    with pytest.raises(ExplorerError, match="over 3 rules"):
        next(derivations)


def test_an_item_with_no_hyperedge_has_no_derivation():
    assert list(derivations_in_order("S", lambda _: [])) == []
