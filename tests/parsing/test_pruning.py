"""The coarse pass, against the enumeration of every parse and against the forest."""

import random
from collections import Counter

import numpy as np
import pytest

from explorer.parsing.forest.forest import ForestParser
from explorer.parsing.pcfg.grammar import Grammar, symbol_of, terminal_of
from explorer.parsing.pcfg.tables import number_symbols
from explorer.parsing.pruning import MISSING, CoarseGrammar, CoarseRule
from explorer.trees.tree import MAX_LENGTH
from tests.parsing.forest import enumeration


def cases(number, cycles):
    """Yield random grammars without their longer rules, each with a sentence of its tags."""
    rng = random.Random(0)
    for _ in range(number):
        whole, sentence = (
            enumeration.random_grammar(rng, cycles),
            enumeration.random_sentence(rng, 5),
        )
        counts = {rule: count for rule, count in whole.counts.items() if len(rule.rhs) <= 2}
        # Larger totals leave no unary cycle with probability 1, as no treebank has one.
        totals = {label: total + 1 for label, total in whole.totals.items()}
        grammar = Grammar(counts, whole.start, totals)
        numbers = number_symbols(grammar)
        tags = [numbers.get(terminal_of(token)) for token in sentence]
        if None in tags:
            continue
        rules = []
        for rule in grammar.rules:
            left, right = [*map(numbers.get, rule.rhs), MISSING][:2]
            rules.append(CoarseRule(numbers[rule.lhs], left, right, grammar.probability(rule)))
        yield grammar, sentence, CoarseGrammar(rules, len(numbers), numbers[grammar.start]), tags


def test_the_hyperedges_kept_are_those_that_the_oracle_finds_likely():
    ambiguous = 0
    for grammar, sentence, coarse, tags in cases(250, cycles=False):
        parses = enumeration.parses(grammar, sentence)
        if not parses:
            assert coarse.prune(tags, 1e-12) is None
            continue
        expected, total = Counter(), sum(parses.values())
        for tree, probability in parses.items():
            for phrase, (label, start, end) in zip(tree.phrases(), tree.spans(), strict=True):
                middle = start + len(phrase.children[0].words())
                rule = label, tuple(map(symbol_of, phrase.children))
                expected[rule, start, middle, end] += float(probability / total)

        def kept(threshold, grammar=grammar, coarse=coarse, tags=tags):
            chart = coarse.prune(tags, threshold)
            edges = zip(chart.rule, chart.parent, chart.left, strict=True) if chart else ()
            return {
                (grammar.rules[rule], chart.start[parent], chart.end[left], chart.end[parent])
                for rule, parent, left in edges
                if rule != MISSING
            }

        assert kept(1e-12) == set(expected)
        # Skipping unlikely parents can only lower a posterior, and never by much.
        assert kept(0.31) <= {edge for edge, chance in expected.items() if chance > 0.31}
        assert kept(0.01) >= {edge for edge, chance in expected.items() if chance > 0.3}
        ambiguous += len(parses) > 1
    assert ambiguous > 10


def test_posteriors_with_unary_cycles_are_the_forests():
    above_one = 0
    for grammar, sentence, coarse, tags in cases(200, cycles=True):
        forest = ForestParser(grammar).parse(sentence)
        found = coarse.constituent_posteriors(tags, list(range(len(forest.parser.symbols))))
        assert (found is not None) == forest.has_parse
        if forest.has_parse:
            expected, entries = np.zeros(found.shape), forest.entries
            expected[entries.start, entries.end, entries.symbol] = entries.posterior
            assert found == pytest.approx(expected)
            above_one += found.max() > 1.01
    assert above_one > 5


def test_the_longest_sentence_does_not_underflow():
    """Its one parse has a probability of 10⁻¹⁵⁰⁰."""
    rules = [CoarseRule(0, 1, 0, 1e-6), CoarseRule(0, 2, MISSING, 1e-6)]
    found = CoarseGrammar(rules, 3, 0).constituent_posteriors([1] * (MAX_LENGTH - 1) + [2], [0])
    assert found[:-1, -1, 0] == pytest.approx(1)
    assert found.sum() == pytest.approx(MAX_LENGTH)
