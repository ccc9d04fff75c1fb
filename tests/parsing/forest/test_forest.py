import math
import random
from collections import Counter
from itertools import combinations, islice

import pytest

from explorer import ExplorerError, Tree, parse_tree
from explorer.parsing.forest import forest as forest_module
from explorer.parsing.forest.decoding import best_brackets
from explorer.parsing.forest.forest import Constituent, ForestParser
from explorer.parsing.forest.subsumption import subsumed_rules
from explorer.parsing.pcfg.grammar import Grammar, Rule, Terminal, symbol_of
from explorer.parsing.pcfg.viterbi import ViterbiParser
from explorer.trees.tree import MAX_LENGTH
from tests.parsing.forest import enumeration
from tests.parsing.forest.enumeration import random_grammar, random_sentence

A = Terminal("a")


def cases(number, cycles, longest):
    rng = random.Random(0)
    for _ in range(number):
        grammar, sentence = random_grammar(rng, cycles), random_sentence(rng, longest)
        yield grammar, sentence, ForestParser(grammar).parse(sentence)


def posteriors(forest):
    symbols = forest.parser.symbols
    return {
        (symbols[symbol], start, end): posterior
        for symbol, start, end, *_, posterior in zip(*forest.entries, strict=True)
        if posterior and isinstance(symbols[symbol], str)
    }


def assert_in_order(derivations, expected):
    assert {derivation.tree for derivation in derivations} == set(expected)
    probabilities = [expected[derivation.tree] for derivation in derivations]
    assert probabilities == sorted(expected.values(), reverse=True)
    logs = [derivation.log_probability for derivation in derivations]
    assert logs == pytest.approx(list(map(math.log, probabilities)))


def test_lists_and_posteriors_match_the_oracle():
    sizes = []
    for grammar, sentence, forest in cases(230, cycles=False, longest=5):
        expected = enumeration.parses(grammar, sentence)
        assert_in_order(list(forest.derivations()), expected)
        total, uses = sum(expected.values()), Counter()
        for tree, probability in expected.items():
            for span in tree.spans():
                uses[span] += float(probability / total)
        assert posteriors(forest) == pytest.approx(uses)
        assert math.exp(forest.log_probability) == pytest.approx(float(total))
        assert forest.has_parse == bool(expected)
        sizes.append(len(expected))
    assert sizes.count(0) > 30
    assert sum(size > 5 for size in sizes) > 20


def test_lists_with_unary_cycles_match_the_oracle():
    with_cycle = 0
    for grammar, sentence, forest in cases(120, cycles=True, longest=3):
        best = ViterbiParser(grammar).parse(sentence)
        if not best:
            assert not forest.has_parse
            continue
        derivations, floor = list(islice(forest.derivations(), 15)), 0
        if len(derivations) == 15:  # cut just above the last, and those that tie with it
            floor = math.exp(derivations[-1].log_probability + 1e-9)
            derivations = [d for d in derivations if d.log_probability > math.log(floor)]
        expected = enumeration.parses(grammar, sentence, floor)
        assert_in_order(derivations, expected)
        assert next(forest.derivations()).tree == best.tree
        with_cycle += any(len(set(tree.spans())) < len(tree.spans()) for tree in expected)
    assert with_cycle > 20


def test_posteriors_with_unary_cycles_match_the_oracle():
    """A bracket's expected count is the derivative of the log total in a weight on the bracket."""
    above_one = 0
    for grammar, sentence, forest in cases(60, cycles=True, longest=3):
        total = enumeration.total_probability(grammar, sentence)
        assert math.exp(forest.log_probability) == pytest.approx(total, rel=1e-9)
        found = posteriors(forest)
        for start, end in combinations(range(len(sentence) + 1), 2) if total else ():
            for label in "SAB":
                boost = (label, start, end), 1 + 1e-7
                boosted = enumeration.total_probability(grammar, sentence, boost)
                expected = math.log(boosted / total) / 1e-7
                assert found.get((label, start, end), 0) == pytest.approx(expected, abs=1e-5)
                above_one += expected > 1.01
    assert above_one > 5


def test_back_pointers_match_the_oracle():
    for grammar, sentence, forest in cases(80, cycles=False, longest=5):
        expected = {}
        for tree, probability in enumeration.parses(grammar, sentence).items():
            start, children = 0, []
            for child in tree.children:
                children.append(Constituent(symbol_of(child), start, start + len(child.words())))
                start = children[-1].end
            expected[tuple(children)] = max(probability, expected.get(tuple(children), 0))
        found = list(forest.back_pointers(forest.whole))
        assert [expected[pointer.children] for pointer in found] == sorted(
            expected.values(), reverse=True
        )
        for pointer in found:
            assert pointer.log_probability == pytest.approx(
                math.log(expected[pointer.children]), abs=1e-9
            )


def test_the_longest_sentence_does_not_underflow():
    """Its parses are Catalan in number, and each is far below the smallest float."""
    rare, n = 10**6, MAX_LENGTH
    counts = {Rule("S", ("S", "S")): 1, Rule("S", (A,)): 1, Rule("S", (A, "Z")): rare}
    parser = ForestParser(Grammar(counts, "S"))
    forest = parser.parse([Tree("a", ("w",))] * n)
    catalan = math.comb(2 * n - 2, n - 1) // n
    expected = math.log(catalan) - (2 * n - 1) * math.log(rare + 2)
    assert forest.log_probability == pytest.approx(expected)
    assert sum(posteriors(forest).values()) == pytest.approx(2 * n - 1)
    for length, message in (0, "is empty"), (n + 1, f"has {n + 1} tokens"):
        with pytest.raises(ExplorerError, match=message):
            parser.parse([Tree("a", ("w",))] * length)


def test_a_chart_too_large_is_refused(monkeypatch):
    monkeypatch.setattr(forest_module, "MAX_ITEMS", 50)
    parser = ForestParser(Grammar({Rule("S", ("S", "S")): 1, Rule("S", (A,)): 1}, "S"))
    assert parser.parse([Tree("a", ("w",))] * 5).has_parse
    with pytest.raises(ExplorerError, match="9 tokens is too long for a grammar this large"):
        parser.parse([Tree("a", ("w",))] * 9)


def test_a_cycle_with_no_way_out_derives_nothing():
    counts = {Rule("S", ("A",)): 1, Rule("S", (A,)): 1, Rule("A", ("B",)): 1, Rule("B", ("A",)): 1}
    forest = ForestParser(Grammar(counts, "S")).parse([Tree("a", ("w",))])
    assert forest.log_probability == pytest.approx(math.log(0.5))


def test_the_best_brackets_match_brute_force():
    rng = random.Random(0)
    spans = [(label, *pair) for label in "AB" for pair in combinations(range(7), 2)]

    def gain(chosen):
        pairs = ((a[1:], b[1:]) for a in chosen for b in chosen)
        crossing = any(i < k < j < m for (i, j), (k, m) in pairs)
        return -1 if crossing else sum(scores[span] - 0.3 for span in chosen)

    for _ in range(60):
        scores = {span: rng.random() for span in rng.sample(spans, 8)}
        subsets = (subset for size in range(9) for subset in combinations(scores, size))
        assert gain(best_brackets(scores, 0.3)) == pytest.approx(max(map(gain, subsets)))


def test_the_papers_subsumed_rule():
    """Two uses of NP → NP PP beat one of NP → NP PP PP, unless they only tie."""
    counts = {Rule("NP", ("NP", "PP")): 10, Rule("NP", ("NP", "PP", "PP")): 1, Rule("NP", (A,)): 88}
    [found] = subsumed_rules(Grammar(counts, "NP"))
    assert found.rule == Rule("NP", ("NP", "PP", "PP"))
    assert found.derivation == parse_tree("(NP (NP NP PP) PP)")
    assert found.log_probability == pytest.approx(2 * math.log(10 / 99))
    assert not subsumed_rules(Grammar(counts | {Rule("NP", (A,)): 89}, "NP"))


def test_subsumed_rules_match_the_oracle():
    """Each phrase in a right-hand side becomes a token, by a new rule of probability 1."""
    rng, total = random.Random(1), 0
    for _ in range(150):
        grammar = random_grammar(rng, cycles=True)
        grammar = Grammar({r: c ** rng.choice([1, 4]) for r, c in grammar.counts.items()}, "S")
        totals = {label: grammar.totals[label] or 1 for label in "SAB"}
        stand_ins = {Rule(label, (Terminal(f"{label}!"),)): totals[label] for label in "SAB"}
        expected = set()
        for rule in grammar.rules:
            tokens = [
                Tree(s.name if isinstance(s, Terminal) else f"{s}!", ("w",)) for s in rule.rhs
            ]
            best = ViterbiParser(Grammar(grammar.counts | stand_ins, rule.lhs, totals)).parse(
                tokens
            )
            if best.log_probability > math.log(grammar.probability(rule)) + 1e-9:
                expected |= {rule} if rule.rhs != (rule.lhs,) else set()
        assert {found.rule for found in subsumed_rules(grammar)} == expected
        total += len(expected)
    assert total > 20


def test_removing_subsumed_rules_changes_no_viterbi_probability(wsj):
    grammar = Grammar.estimate(wsj.trees[:3131])
    dropped = {found.rule for found in subsumed_rules(grammar)}
    counts = {rule: count for rule, count in grammar.counts.items() if rule not in dropped}
    smaller = Grammar(counts, grammar.start, grammar.totals)
    assert len(smaller) < len(grammar) - 100
    sentences = [tree.tokens() for tree in wsj.trees[3131:3522] if len(tree.words()) <= 40]
    assert ViterbiParser(smaller).parse_all(sentences) == ViterbiParser(grammar).parse_all(
        sentences
    )
