import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer import ExplorerError, Tree, parse_tree
from explorer.parsing.pcfg.grammar import Grammar, Rule, Terminal
from explorer.parsing.pcfg.viterbi import ViterbiParser
from explorer.trees.tree import MAX_LENGTH
from tests.parsing.pcfg.oracle import Oracle
from tests.support.strategies import trees


def sentence(tags):
    return [Tree(tag, (f"w{position}",)) for position, tag in enumerate(tags)]


def assert_matches_oracle(grammar, tokens):
    """Returns how many best parses there are."""
    oracle = Oracle(grammar, tokens)
    parse, contrary = (ViterbiParser(grammar, flag).parse(tokens) for flag in (False, True))
    if not oracle.probability:
        assert parse is None
        assert contrary is None
        return 0
    best = oracle.best_trees()
    assert parse.log_probability == pytest.approx(math.log(oracle.probability), abs=1e-10)
    assert (parse.tree, contrary.tree) == (best[0], best[-1])
    return len(best)


def test_random_grammars_match_the_oracle():
    """Dense little grammars with small counts: full of unary cycles, long rules and ties."""
    rng = random.Random(0)
    symbols = ["S", "A", "B", Terminal("a"), Terminal("b"), Terminal("A")]
    numbers_of_parses = []
    for _ in range(900):
        counts = {Rule(rng.choice("SAB"), (tag,)): 1 for tag in symbols[3:]}
        for _ in range(rng.randint(3, 16)):
            rhs = tuple(rng.choices(symbols, k=rng.choice([1, 1, 2, 2, 2, 3, 4])))
            counts[Rule(rng.choice("SSAB"), rhs)] = rng.randint(1, 3)
        tags = rng.choices("aabbA", k=rng.randint(1, 7))
        numbers_of_parses.append(assert_matches_oracle(Grammar(counts, "S"), sentence(tags)))
    assert min(numbers_of_parses.count(0), numbers_of_parses.count(1)) > 40
    assert sum(number > 1 for number in numbers_of_parses) > 20


@settings(max_examples=60)
@given(st.lists(trees(size=6), min_size=1, max_size=6))
def test_treebank_grammars_match_the_oracle(training):
    shortest, *_, longest = sorted([tree.tokens() for tree in training] * 2, key=len)
    grammar = Grammar.estimate(training)
    assert assert_matches_oracle(grammar, shortest) >= 1
    assert_matches_oracle(grammar, longest[:7])


def test_equal_products_of_different_rules_tie_exactly():
    a, other = Terminal("a"), Terminal("z")
    counts = {
        ("S", ("X",)): 2, ("X", (a,)): 1, ("X", (other,)): 6,
        ("S", ("Y",)): 3, ("Y", (a,)): 2, ("Y", (other,)): 19,
    }  # fmt: skip
    grammar = Grammar({Rule(*rule): count for rule, count in counts.items()}, "S")
    assert assert_matches_oracle(grammar, sentence("a")) == 2  # 2/5 · 1/7 = 3/5 · 2/21


def test_a_unary_cycle_is_never_taken_and_a_chain_is():
    grammar = Grammar.estimate([parse_tree("(S (A (B (A (B (A (B (C (t w)))))))))")])
    tree, log_probability = ViterbiParser(grammar).parse(sentence("t"))
    assert str(tree) == "(S (A (B (C (t w0)))))"
    assert log_probability == pytest.approx(math.log(1 / 3))


def test_an_unseen_tag_has_no_parse():
    parser = ViterbiParser(Grammar.estimate([parse_tree("(S (a w) (b w))")]))
    parses = parser.parse_all([sentence("ab"), sentence("ac"), sentence("S"), sentence("b")])
    assert [parse is not None for parse in parses] == [True, False, False, False]


def test_trees_need_not_share_a_root_label():
    training = [parse_tree(text) for text in ("(S (a w0))", "(NP (b w0))", "(c w0)", "(S (a w0))")]
    grammar = Grammar.estimate(training)
    parses = ViterbiParser(grammar).parse_all([tree.tokens() for tree in training])
    assert [parse.tree for parse in parses] == training
    assert parses[0].log_probability == grammar.log_probability(training[0]) == math.log(0.5)


def test_the_longest_sentence_parses_and_a_longer_is_refused():
    a = Terminal("a")
    rare = 10**6
    grammar = Grammar(
        {Rule("S", ("S", "S")): 1, Rule("S", (a,)): 1, Rule("S", (a, "Z")): rare}, "S"
    )
    parser = ViterbiParser(grammar)
    parse = parser.parse(sentence("a" * MAX_LENGTH))
    assert parse.log_probability == pytest.approx((2 * MAX_LENGTH - 1) * -math.log(rare + 2))
    for length, message in (0, "is empty"), (MAX_LENGTH + 1, f"has {MAX_LENGTH + 1} tokens"):
        with pytest.raises(ExplorerError, match=message):
            parser.parse(sentence("a" * length))


def test_parses_depend_on_neither_threads_nor_the_order_of_training(sample):
    training = list(sample.trees[:900])
    sentences = [tree.tokens() for tree in sample.trees[900:]]
    first = ViterbiParser(Grammar.estimate(training)).parse_all(sentences, threads=1)
    random.Random(0).shuffle(training)
    assert ViterbiParser(Grammar.estimate(training)).parse_all(sentences, threads=4) == first
