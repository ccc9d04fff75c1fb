"""The bilexical grammar against enumeration, sums to 1, hand arithmetic and its W-grammar."""

import math
import random
from functools import cache
from itertools import product

import numpy as np
import pytest

from explorer import ExplorerError, parse_tree
from explorer.papers.bilexical.model.grammar import START, STOP, BilexicalGrammar, Steps, Vocabulary
from explorer.papers.bilexical.model.learning import LearnedGrammar
from explorer.papers.bilexical.model.parser import parse
from explorer.papers.wgrammars.model.embeddings.bilexical import excerpt, w_tree, whole_grammar
from explorer.papers.wgrammars.model.notation import read_grammar, write_grammar
from explorer.papers.wgrammars.model.parsing import tree_log_probability
from explorer.treebank.dependencies import LEFT, NO_HEAD, RIGHT, Dependencies, Word, dependencies_of
from explorer.treebank.profiles.heads import head_token
from explorer.trees.tree import MAX_LENGTH

# Joined by slashes, the last three would have the same names as each other or as a state.
WORDS = [Word("a", "N"), Word("b", "N"), Word("a", "PRP$"), Word("a/N", ""), Word("a", "N/")]
STRANGERS = [Word("new", "N"), Word("a", "NEW")]


@cache
def projective_trees(length):
    """Every choice of heads with one root, in which a head dominates all up to its dependent."""

    def dominates(heads, above, below):
        for _ in range(length + 1):
            if below in (above, NO_HEAD):
                return below == above
            below = heads[below]
        return False

    return [
        heads
        for heads in product(range(NO_HEAD, length), repeat=length)
        if heads.count(NO_HEAD) == 1
        and all(dominates(heads, NO_HEAD, at) for at in range(length))
        and all(
            dominates(heads, head, between)
            for at, head in enumerate(heads)
            for between in range(min(at, head) + 1, max(at, head))
        )
    ]


def random_tree(rng, words=WORDS):
    length = rng.randint(1, 5)
    return Dependencies(tuple(rng.choices(words, k=length)), rng.choice(projective_trees(length)))


def random_grammar(rng):
    return LearnedGrammar([random_tree(rng) for _ in range(rng.choice([1, 8, 40]))])


def test_the_enumeration_has_the_known_size():
    sizes = [math.comb(3 * n - 2, n - 1) // n for n in range(1, 6)]
    assert [len(projective_trees(n)) for n in range(1, 6)] == sizes == [1, 2, 7, 30, 143]


@pytest.mark.parametrize("seed", range(10))
def test_the_parser_agrees_with_the_oracle(seed):
    rng = random.Random(seed)
    grammar, length = random_grammar(rng), seed % 5 + 1
    words = tuple(rng.choices(WORDS + STRANGERS, k=length))
    logs = {h: grammar.log_probability(Dependencies(words, h)) for h in projective_trees(length)}
    tree, log = parse(grammar, words)
    assert log == pytest.approx(max(logs.values()))
    assert log == pytest.approx(logs[tree.heads])


def test_every_shape_that_the_oracle_lists_is_found():
    """Random grammars favour few shapes, so teach each shape to a grammar of its own."""
    words = tuple(Word(letter, letter) for letter in "abcd")
    for heads in projective_trees(4):
        assert parse(LearnedGrammar([Dependencies(words, heads)] * 20), words).tree.heads == heads


def test_a_long_parse_has_the_probability_that_the_chart_claims(sample):
    grammar = LearnedGrammar([dependencies_of(tree) for tree in sample.trees[:100]])
    gold = dependencies_of(max(sample.trees[100:], key=lambda tree: len(tree.words())))
    tree, log = parse(grammar, gold.words)
    assert (
        grammar.log_probability(gold) - 1e-9 <= log == pytest.approx(grammar.log_probability(tree))
    )
    for length, message in (0, "is empty"), (MAX_LENGTH + 1, "has 251 tokens"):
        with pytest.raises(ExplorerError, match=message):
            parse(grammar, WORDS[:1] * length)


@pytest.mark.parametrize("seed", range(6))
def test_every_state_and_the_root_sum_to_one(seed):
    grammar = random_grammar(random.Random(seed))
    words, states = np.arange(len(grammar.vocabulary)), np.unique(grammar.state_after)
    grid = np.ix_(words, [LEFT, RIGHT], states, np.append(words, -1))
    arcs = grammar.probabilities(Steps(*grid))
    assert arcs.min() > 0
    assert arcs.sum(axis=-1) == pytest.approx(1)
    assert grammar.root_probabilities(words).sum() == pytest.approx(1)


@pytest.mark.parametrize("seed", range(4))
def test_the_w_grammar_gives_every_tree_the_same_probability(seed):
    rng = random.Random(seed)
    grammar = random_grammar(rng)
    whole = whole_grammar(grammar)  # making it checks that each symbol's rules sum to 1
    for _ in range(8):
        tree = random_tree(rng, WORDS + STRANGERS)
        visible, rules = w_tree(grammar, tree), excerpt(grammar, tree)
        assert read_grammar(write_grammar(rules)) == rules
        for w_grammar in whole, rules:
            expected = pytest.approx(grammar.log_probability(tree))
            assert tree_log_probability(w_grammar, visible) == expected


A, B = Word("a", "a"), Word("b", "b")


class ChaptersExample(BilexicalGrammar):
    """Example 4.2.1: l_a = b*, r_a = l_b = ε, r_b = (a|b)*, l_ROOT = a. The weights are ours."""

    #                  stop, a, b: on the left, then on the right
    MOVES = np.array([[[0.5, 0, 0.5], [1, 0, 0]], [[1, 0, 0], [0.7, 0.2, 0.1]]])

    def __init__(self):
        super().__init__(Vocabulary([A, B]))

    def root_probabilities(self, words):
        return (words == 0) * 1.0

    def move_probabilities(self, heads, sides, states, moves):
        return self.MOVES[heads, sides, moves] + 0 * states

    def word_probabilities(self, steps):
        return np.ones(steps.dependents.shape)


def test_the_chapters_example():
    grammar, words = ChaptersExample(), (B, B, A, B, A, A)
    tree = Dependencies(words, (5, 5, 1, 5, 3, NO_HEAD))  # the last a reads bbb; two b's read a
    visible = w_tree(grammar, tree)
    assert str(visible) == ("(ROOT′ (a/a′ (b/b′ b) (b/b′ b (a/a′ a)) (b/b′ b (a/a′ a)) a))")
    expected = pytest.approx(math.log(0.5**4 * 0.7 * (0.2 * 0.7 * 0.5) ** 2))
    assert grammar.log_probability(tree) == expected
    assert tree_log_probability(whole_grammar(grammar), visible) == expected
    assert parse(grammar, words).log_probability == expected
    with pytest.raises(ExplorerError, match="no tree for “a b”"):
        parse(grammar, (A, B))


def test_head_rules_give_dependencies():
    tree = parse_tree(
        "(ROOT (S (NP (DT a) (JJ b) (NN c)) (VP (VBD d) e (PP (IN f) (NN g))) (. h)))"
    )
    found = dependencies_of(tree)
    assert found.heads == (2, 2, 3, NO_HEAD, 3, 3, 5, 3)
    assert found.words[4] == Word("e", "")
    assert found.dependents()[2:4] == [([1, 0], []), ([2], [4, 5, 7])]


def test_the_root_is_the_trees_head_word(sample):
    for tree in sample.trees[:50]:
        assert tree.tokens()[dependencies_of(tree).root] is head_token(tree)


def test_a_move_leads_to_the_trees_that_make_it():
    alone, pair = Dependencies((A,), (NO_HEAD,)), Dependencies((B, A), (1, NO_HEAD))
    grammar = LearnedGrammar([alone, pair, alone, pair])
    a, b = grammar.vocabulary.numbers([A, B])
    assert grammar.trees_taking(a, LEFT, START, STOP).tolist() == [0, 2]
    assert grammar.trees_taking(a, LEFT, START, grammar.state_after[b]).tolist() == [1, 3]
    assert grammar.trees_taking(a, RIGHT, START).tolist() == [0, 1, 2, 3]
