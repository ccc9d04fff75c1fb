"""Fragments written out: their counts, DOP1's bias, EM, and the W-grammar."""

import math
import random
from collections import Counter
from itertools import islice, pairwise

import pytest

from explorer import ExplorerError, Split, Tree, parse_tree
from explorer.app.training_tree import short_example
from explorer.papers.dop.experiments.corpus import EXAMPLES, SHARES, SmallCorpus, read_tree
from explorer.papers.dop.model.fragments import (
    derivations,
    fragment_counts,
    inner_nodes,
    occurrences,
)
from explorer.papers.dop.model.stsg import Dop1Index, dop1, em_steps, log_likelihood
from explorer.papers.wgrammars.model.embeddings.dop import embed, to_w_grammar, to_w_tree
from explorer.papers.wgrammars.model.notation import read_grammar, write_grammar
from explorer.papers.wgrammars.model.parsing import tree_derivations, tree_probability
from tests.papers.dop.support import all_parses, random_corpus, random_tree, summed

SEEDS = range(6)


def composed(derivation):
    rest = iter(derivation)

    def fill(node):
        if isinstance(node, str):
            return node
        if node.children:
            return Tree(node.label, tuple(map(fill, node.children)))
        fragment = next(rest)
        assert fragment.label == node.label
        return fill(fragment)

    return fill(next(rest))


@pytest.mark.parametrize("seed", SEEDS)
def test_derivations_compose_to_the_tree_and_use_exactly_its_fragments(seed):
    tree = random_tree(random.Random(seed), 4, widest=3)
    found = list(derivations(tree))
    assert len(set(found)) == 2 ** (len(inner_nodes(tree)) - 1)
    assert all(composed(derivation) == tree for derivation in found)
    assert {one.fragment for one in occurrences(tree)} == {f for one in found for f in one}
    for depth in 1, 2, None:
        assert len(occurrences(tree, depth)) == sum(fragment_counts(tree, depth))


def test_dop1_gives_a_third_where_the_truth_is_a_half():
    corpus = SmallCorpus("(S (A a))\n(S (A a) (A a))")
    assert corpus.shares[0] == 1 / 2
    assert corpus.dop1.probability(corpus.trees[0]) == pytest.approx(1 / 3)
    curves = corpus.bias_curves(0)
    assert curves[0] == pytest.approx([f / (2 - f) for f in SHARES])
    assert curves[-1] == pytest.approx(SHARES)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_tree_has_one_probability_by_enumeration_directly_and_as_a_w_grammar(seed):
    trees = random_corpus(seed, size=4)
    grammar = next(islice(em_steps(Counter(trees), dop1(Counter(trees))), seed % 2, None))
    w_grammar = to_w_grammar(grammar)
    assert read_grammar(write_grammar(w_grammar)) == w_grammar
    other_parses = [parse for tree in trees[:2] for parse in all_parses(trees, tree.tokens())[:3]]
    for tree in [*trees, *other_parses, random_tree(random.Random(-seed), 3, widest=3)]:
        expected = pytest.approx(summed(grammar, tree), rel=1e-9, abs=0)
        assert grammar.probability(tree) == expected
        assert tree_probability(w_grammar, to_w_tree(tree)) == expected


def test_derivations_and_hidden_derivations_are_one_to_one():
    corpus = SmallCorpus(EXAMPLES["Three sentences"].corpus)
    tree = corpus.trees[0]
    hidden = tree_derivations(to_w_grammar(corpus.dop1), to_w_tree(tree))
    direct = sorted(map(corpus.dop1.derivation_probability, derivations(tree)), reverse=True)
    assert [math.exp(one.log_probability) for one in hidden] == pytest.approx(direct)


def test_markers_tell_apart_local_trees_that_look_alike():
    alike = ["(S (A·B x))", "(S (A x) (B x))", "(S A (B x))", "(S (‘A’ x) (B x))"]
    assert len({to_w_tree(parse_tree(text)).children[0].label for text in alike}) == len(alike)


@pytest.mark.parametrize("seed", SEEDS)
def test_em_counts_what_enumeration_expects_and_never_lowers_the_likelihood(seed):
    corpus = Counter(random_corpus(seed, size=3))
    grammars = list(islice(em_steps(corpus, dop1(corpus)), 8))
    expected, totals = Counter(), Counter()
    for tree, times in corpus.items():
        for derivation in derivations(tree):
            share = grammars[0].derivation_probability(derivation) / grammars[0].probability(tree)
            for fragment in derivation:
                expected[fragment] += times * share
                totals[fragment.label] += times * share
    assert grammars[1].fragments == pytest.approx(
        {fragment: count / totals[fragment.label] for fragment, count in expected.items()}
    )
    fits = [log_likelihood(corpus, map(one.log_probability, corpus)) for one in grammars]
    assert all(later >= earlier - 1e-12 for earlier, later in pairwise(fits))


@pytest.mark.parametrize("example", EXAMPLES.values(), ids=list(EXAMPLES))
def test_em_converges_to_the_trees_frequencies(example):
    corpus = SmallCorpus(example.corpus)
    fits = corpus.run_em()
    assert fits[0].probabilities != pytest.approx(corpus.shares, abs=0.05)
    assert fits[-1].probabilities == pytest.approx(corpus.shares, abs=1e-4)
    assert fits[-1].log_likelihood == pytest.approx(corpus.best_log_likelihood, abs=1e-3)
    assert corpus.dop1.probability(read_tree(example.tree)) > 0


@pytest.mark.parametrize("seed", SEEDS)
def test_an_excerpt_has_the_whole_grammars_probabilities(seed):
    trees = random_corpus(seed, widest=3)
    whole, excerpt = dop1(Counter(trees), depth=2), Dop1Index(trees, depth=2).excerpt(trees[1])
    assert excerpt.fragments == pytest.approx({f: whole.fragments[f] for f in excerpt.fragments})
    found = embed(excerpt, trees[1])
    assert found.grammar_log_probability == pytest.approx(found.log_probability, abs=1e-8)
    assert math.exp(found.log_probability) == pytest.approx(
        summed(whole, trees[1]), rel=1e-9, abs=0
    )


def test_a_treebank_tree_is_embedded(sample):
    tree = sample.trees[short_example(sample, Split())]
    found = embed(Dop1Index(Split().training(sample), depth=2).excerpt(tree), tree)
    assert found.grammar_log_probability == pytest.approx(found.log_probability, abs=1e-8)
    assert -math.inf < found.derivation.log_probability < found.log_probability


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "is empty"),
        ("(S (A a))\n(S (A a)", "line 2"),
        ("(S (A a))\nowls hunt", "line 2"),
        ("(S (A a))\n(S" + " (A a)" * 20 + ")", "line 2: the tree has 1,048,596 fragments"),
        ("".join(f"(S{f' (A a{n})' * 10})\n" for n in range(4)), "corpus has 4,136 fragments"),
        ("(S " * 900 + "a" + ")" * 900, "fragments"),
        ("(S" + " a" * 60 + ")", "line 1: the tree has 61 nodes and words"),
    ],
    ids=range(7),
)
def test_a_bad_corpus_is_explained(text, message):
    with pytest.raises(ExplorerError, match=message):
        SmallCorpus(text)


def test_too_many_derivations_are_refused():
    with pytest.raises(ExplorerError, match="8,192 derivations, and at most 4,096"):
        next(derivations(parse_tree("(S " * 14 + "a" + ")" * 14)))
