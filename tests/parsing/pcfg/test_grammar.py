import math

import nltk
import pytest

from explorer import parse_tree
from explorer.parsing.pcfg.grammar import Grammar, Rule, Terminal
from explorer.transforms.spec import pipeline

NP, PP = "(NP (Det d) (N n))", "(PP (P p) (NP (Det d) (N n)))"
LOW, HIGH = f"(S (VP (V v) (NP {NP} {PP})))", f"(S (VP (V v) {NP} {PP}))"


@pytest.mark.parametrize(
    ("spec", "closed_form"),
    [
        ("id", lambda f: f**2 / (2 - f)),
        ("npvp", lambda f: (f**2 - 2 * f) / (2 * f**2 - f - 2)),
        ("flatten", lambda f: f**2 / (2 - 3 * f + 2 * f**2)),
        ("parent", lambda f: f**2 / (f**2 + (1 - f) ** 2)),
    ],
)
@pytest.mark.parametrize("percent", [10, 48, 85])
def test_the_two_tree_corpus_gives_the_papers_closed_forms(spec, closed_form, percent):
    low, high = (pipeline(spec).apply(parse_tree(text)) for text in (LOW, HIGH))
    grammar = Grammar.estimate([low] * percent + [high] * (100 - percent))
    p_low, p_high = (math.exp(grammar.log_probability(tree)) for tree in (low, high))
    assert p_low / (p_low + p_high) == pytest.approx(closed_form(percent / 100))


def test_probabilities_agree_with_nltk(sample):
    productions = [
        production
        for tree in sample.trees
        for production in nltk.Tree.fromstring(str(tree)).productions()
        if production.is_nonlexical()
    ]
    peer = nltk.induce_pcfg(nltk.Nonterminal("ROOT"), productions).productions()
    grammar = Grammar.estimate(sample.trees)
    expected = {f"{p.lhs()} → {' '.join(map(str, p.rhs()))}": p.prob() for p in peer}
    assert {str(rule): grammar.probability(rule) for rule in grammar.rules} == expected


def test_a_tag_a_phrase_and_a_word_of_one_name_are_three_symbols():
    grammar = Grammar.estimate([parse_tree("(S (X (X x)) X)")])
    assert set(grammar.rules) == {
        Rule("S", ("X", Terminal("X", is_word=True))),
        Rule("X", (Terminal("X"),)),
    }
    assert grammar.log_probability(parse_tree("(S (X x) X)")) == -math.inf
