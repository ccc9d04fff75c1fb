"""NLTK's tgrep, which walks one tree at a time, is the oracle."""

from importlib.util import find_spec

import nltk
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer.search.arrays import TreeArrays
from explorer.search.matcher import Matcher
from explorer.search.pattern import parse_pattern
from explorer.search.treebanks import CHUNK, find
from tests.support.needs import lacking
from tests.support.strategies import trees

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:(nltk|pyparsing)")

SHARED = (
    "< > << >> <, >, <- >- <: >: <2 >2 <-2 >-2 <<, >>, <<: >>: . , .. ,, $ $. $, $.. $,,".split()
)
IN_TGREP = {symbol: symbol for symbol in SHARED} | {
    "<<-": "<<'",
    ">>-": ">>'",
    "<`": "<'",
    ">`": ">'",
    "<<`": "<<'",
    ">>`": ">>'",
    "$+": "$.",
    "$-": "$,",
    "$++": "$..",
    "$--": "$,,",
}
FORESTS = st.lists(trees(words=st.sampled_from("ab"), size=8), min_size=1, max_size=3)
NODES = st.sampled_from(["NP", "PP|S", "__", "__", "/P$/", "a", '","', "N|V|b"])


class OracleNode(nltk.ParentedTree):
    """NLTK's words have no parent or sisters, so the oracle gets them as childless nodes."""

    def __bool__(self):
        return True

    def __eq__(self, other):
        return self is other


def for_oracle(node):
    if isinstance(node, str):
        return OracleNode(node, [])
    return OracleNode(node.label, [for_oracle(child) for child in node.children])


@pytest.fixture(scope="module")
def expected():
    if not find_spec("pyparsing"):
        lacking("needs pyparsing, for NLTK's tgrep")
    from nltk.tgrep import tgrep_compile

    def expected(pattern, trees):
        holds = tgrep_compile(" ".join(IN_TGREP.get(part, part) for part in pattern.split()))
        return [
            (index, number)
            for index, tree in enumerate(trees)
            for number, node in enumerate(for_oracle(tree).subtrees())
            if holds(node)
        ]

    return expected


def found(pattern, trees):
    arrays = TreeArrays(trees)
    return list(zip(*arrays.locate(Matcher(parse_pattern(pattern)).matches(arrays)), strict=True))


def with_relations(targets):
    one = st.builds(
        "{} {} ( {} )".format, st.sampled_from(["", "!"]), st.sampled_from([*IN_TGREP]), targets
    )
    shapes = st.sampled_from(["{}", "{} {}", "{} & {}", "{} | {} {}", "! [ {} | {} ] {}"])
    return st.builds("{} {}".format, NODES, st.builds(str.format, shapes, one, one, one))


@pytest.mark.parametrize("symbol", IN_TGREP)
def test_each_relation_on_the_sample(symbol, sample, expected):
    trees, total = sample.trees[:12], 0
    for pattern in f"__ {symbol} NP|DT|the|NNS", f"NP|NN|PP !{symbol} /^[VN]/":
        wanted = expected(pattern.replace("!", "! "), trees)
        assert found(pattern, trees) == wanted
        total += len(wanted)
    assert total


@settings(max_examples=200)
@given(with_relations(NODES | with_relations(NODES)), FORESTS)
def test_random_patterns_on_random_trees(expected, pattern, trees):
    assert found(pattern, trees) == expected(pattern, trees)


@pytest.mark.parametrize("symbol", "<>.,")
def test_a_chain_is_its_relation_repeated(symbol, sample, expected):
    trees, through, target = sample.trees[:12], "VP|PP|JJ|DT|NN", "NP|S|IN"
    spelled_out = f"__ {symbol} {target}"
    for _ in range(5):
        spelled_out = f"__ {symbol} {target} | {symbol} ( {through} {spelled_out[2:]} )"
    chained = found(f"__ {symbol}+({through}) {target}", trees)
    assert chained == expected(spelled_out, trees)
    assert chained != found(f"__ {symbol} {target}", trees)


def test_matches_keep_their_trees_across_chunks(wsj, expected):
    pattern, near = "VP < ( NP $+ PP )", range(CHUNK - 40, CHUNK + 40)
    matches = find(wsj, pattern)
    pairs = zip(matches.tree_indices, matches.node_indices, strict=True)
    assert [(tree - near.start, node) for tree, node in pairs if int(tree) in near] == expected(
        pattern, wsj.trees[near.start : near.stop]
    )
