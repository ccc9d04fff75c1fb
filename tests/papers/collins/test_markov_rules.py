"""Unlexicalised Markov rules, against their W-grammar and against enumeration."""

import math
from itertools import product

import pytest

from explorer import ExplorerError, Tree, parse_tree
from explorer.evaluation.registry import read_model
from explorer.papers.collins.model.chain_parser import ChainParser
from explorer.papers.collins.model.chains import MarkovChains
from explorer.papers.wgrammars.model.embeddings.collins import ChainGrammar
from explorer.papers.wgrammars.model.mass import total_mass
from explorer.papers.wgrammars.model.notation import read_grammar, write_grammar
from explorer.papers.wgrammars.model.parsing import best_derivation, tree_log_probability
from tests.papers.collins.support import every_tree
from tests.papers.dop.support import PHRASES, random_corpus

CASES = list(product(range(3), range(3)))


@pytest.mark.parametrize(("order", "expected"), [(0, 0.4**3 * 0.4), (1, 0), (2, 0)])
def test_only_order_0_repeats_what_never_repeated(order, expected):
    trees = map(parse_tree, ["(NP (DT a) (JJ old) (NN owl))", "(NP (JJ old) (NN owl))"])
    model = MarkovChains(trees, order)
    longer = parse_tree("(NP (JJ old) (JJ old) (JJ old) (NN owl))")
    assert math.exp(model.log_probability(longer)) == pytest.approx(expected)


@pytest.mark.parametrize(("seed", "order"), CASES)
def test_the_model_and_its_w_grammar_agree_on_every_tree(seed, order):
    trees = random_corpus(seed, size=20, widest=4)
    model = MarkovChains(trees, order)
    embedding = ChainGrammar(model)
    whole = embedding.whole()  # which checks that each symbol's rules sum to 1
    assert total_mass(whole) == pytest.approx(1)
    assert len(read_grammar(write_grammar(whole)).rules) == len(whole.rules)
    for tree in [*trees, *random_corpus(seed + 100, size=20, widest=4)]:
        direct, w_tree = model.log_probability(tree), embedding.w_tree(tree)
        assert direct > -math.inf or tree not in trees
        for grammar in whole, embedding.excerpt(tree):
            assert tree_log_probability(grammar, w_tree) == pytest.approx(direct)


@pytest.mark.parametrize("order", range(3))
def test_the_parser_finds_the_oracles_best_derivation(order):
    trees = random_corpus(order, size=60, widest=4)
    model = MarkovChains(trees, order)
    parser = ChainParser(model)

    def best(tree):
        return sum(
            max(model.derivation_log_probability(rule, head) for head in range(len(rule.rhs)))
            for rule in model.treebank_grammar.derivation(tree)
        )

    tagged = [tree.tokens() for tree in trees if all(isinstance(t, Tree) for t in tree.tokens())]
    pairs, triples = ([tokens for tokens in tagged if len(tokens) == n] for n in (2, 3))
    for tokens in [*pairs[:3], triples[0]]:
        rivals = every_tree(tokens, PHRASES, 2 if len(tokens) == 2 else 1)
        parses = parser.k_best(tokens, 4)
        scores = [best(parse.tree) for parse in parses]
        assert len({parse.tree for parse in parses}) == 4
        assert scores == pytest.approx(sorted(scores, reverse=True), abs=1e-3)
        found = {parse.tree for parse in parses}
        assert max(best(tree) for tree in rivals if tree not in found) <= scores[-1] + 1e-3
        assert [p.log_probability for p in parses] == parser.log_probabilities(
            [p.tree for p in parses]
        )


def test_a_rule_sums_over_the_children_that_could_be_its_head():
    texts = (
        "(NP (CD 1) (NN owl))",
        "(NP (CD 1))",
        "(NP (NN owl) (NN owl))",
        "(NP (NN o) (CC &) (NN o))",
    )
    model = MarkovChains(map(parse_tree, [*texts, "(NP (NN o) (CC &) (NN o) (NN o))"]), 0)
    tree, embedding = parse_tree(texts[2]), ChainGrammar(model)
    one = best_derivation(embedding.whole(), embedding.w_tree(tree))
    assert one.log_probability < model.log_probability(tree) - 0.01


def test_an_unseen_tag_has_no_parse_and_a_bad_order_is_refused():
    parser = ChainParser(MarkovChains([parse_tree("(S (A a) (B b))")], 1))
    assert parser.parse_all([[Tree("C", ("c",))]]) == [None]
    assert parser.k_best([Tree("C", ("c",))], 3) == []
    with pytest.raises(ExplorerError, match="must be 0 or more, not −1"):
        read_model("markov-rules:order=-1")
