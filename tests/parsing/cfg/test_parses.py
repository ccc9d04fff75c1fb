"""Counts, probabilities and lists of parses, and Chomsky normal form, against independent ones."""

import math
import random
from fractions import Fraction
from itertools import islice, product

import nltk
import pytest

from explorer import CFG, ExplorerError, read_grammar
from explorer.parsing.cfg import cky, parses
from explorer.parsing.cfg.cnf import is_normal
from explorer.parsing.forest.forest import ForestParser
from explorer.parsing.pcfg.grammar import Rule, Terminal
from explorer.parsing.pcfg.viterbi import ViterbiParser

A, B = Terminal("a", True), Terminal("b", True)
SENTENCES = [list(words) for length in range(5) for words in product("ab", repeat=length)]


def random_grammar(seed, lengths=(0, 1, 1, 2, 2, 3, 4)):
    draw, labels = random.Random(seed), ["S", "P", "Q"]
    counts = {Rule(label, (draw.choice([A, B]),)): draw.randint(1, 9) for label in labels}
    for _ in range(draw.randint(2, 6)):
        rhs = tuple(draw.choices([*labels, *labels, A, B], k=draw.choice(lengths)))
        counts[Rule(draw.choice(labels), rhs)] = draw.randint(1, 9)
    return CFG(counts, "S")


def by_depth(grammar, words, weigh, add):
    """Yield the sum over the trees of each greater depth, straight from the definition."""
    spans = [(i, j) for j in range(len(words) + 1) for i in range(j + 1)]
    leaves = {(Terminal(word, True), i, i + 1): 1 for i, word in enumerate(words)}
    values = leaves

    def over(symbols, i, j):
        if not symbols:
            return int(i == j)
        firsts = ((k, values.get((symbols[0], i, k))) for k in range(i, j + 1))
        return add([0, *(first * over(symbols[1:], k, j) for k, first in firsts if first)])

    while True:
        values = leaves | {
            (label, i, j): add(weigh(rule) * over(rule.rhs, i, j) for rule in rules)
            for label, rules in grammar.expansions.items()
            for i, j in spans
        }
        yield values["S", 0, len(words)]


def at_depth(depth, *arguments):
    return next(islice(by_depth(*arguments), depth, None))


@pytest.mark.parametrize("seed", range(40))
def test_counts_and_probabilities_follow_the_definition(seed):
    grammar = random_grammar(seed)
    for words in random.Random(seed).sample(SENTENCES[:15], 4):
        found = grammar.parse(words)
        # With three labels, a tree this deep repeats a label over one span. Counts are capped.
        capped = by_depth(grammar, words, lambda _: 1, lambda terms: min(sum(terms), 10**6))
        counts = list(islice(capped, 20))
        is_endless = counts[-1] > counts[14] or counts[-1] == 10**6
        assert found.count == (math.inf if is_endless else counts[-1])
        inside = at_depth(80 if is_endless else 15, grammar, words, grammar.probability, sum)
        assert found.probability == pytest.approx(inside, rel=1e-4 if is_endless else 1e-12)

        listed = list(islice(found, 60))
        probabilities = [math.exp(parse.log_probability) for parse in listed]
        assert len({str(parse.tree) for parse in listed}) == min(found.count, 60)
        assert all(parse.tree.words() == words for parse in listed)
        assert probabilities == pytest.approx(sorted(probabilities, reverse=True))
        best = at_depth(15, grammar, words, grammar.probability, max)
        assert max(probabilities, default=0) == pytest.approx(best)
        if found.count <= 60:
            assert sum(probabilities) == pytest.approx(inside)


@pytest.mark.parametrize("seed", range(60))
def test_normal_form_keeps_each_probability_and_parses_come_back(seed):
    grammar = random_grammar(seed)
    normal = grammar.to_cnf()
    again = read_grammar(str(normal))
    assert normal.is_cnf
    assert list(again.counts) == list(normal.counts)
    assert nltk.PCFG.fromstring(str(normal)).start().symbol() == normal.start
    steps = [CFG.of(step.probabilities, step.start) for step in grammar.conversion.steps]
    for words in SENTENCES[::3]:
        found = grammar.parse(words)
        for other in *steps[:3], normal, again:
            assert other.parse(words).probability == pytest.approx(found.probability, rel=1e-11)
        restored = [grammar.from_cnf(parse.tree) for parse in normal.parse(words)]
        assert len(set(map(str, restored))) == len(restored)
        probabilities = []
        for tree in restored:
            rules, tokens = grammar.derivation_over_words(tree)
            assert (tree.label, tokens) == ("S", words)
            probabilities.append(math.prod(map(grammar.probability, rules)))
        assert all(probabilities)
        best = [math.exp(parse.log_probability) for parse in found.best()]
        assert max(probabilities, default=0) <= max(best, default=0) * (1 + 1e-9)
        if found.count == len(restored):
            assert set(restored) == {parse.tree for parse in found}


@pytest.mark.parametrize("seed", range(30))
def test_the_kernels_agree_with_the_textbooks_cky(seed):
    grammar = random_grammar(seed, lengths=(1, 2, 2, 3, 4))
    normal = grammar.to_cnf()
    assert all(map(is_normal, normal.counts))
    for words in SENTENCES[1::2]:
        pointers = list(cky.cky(normal, [Terminal(word, True) for word in words]))
        top = {
            name: cky.fill(normal, pointers, semiring)[0, len(words)].get("S", 0)
            for name, semiring in cky.SEMIRINGS.items()
        }
        assert (top["recognise"], top["count"]) == (top["inside"] > 0, normal.parse(words).count)
        best = ViterbiParser(normal).parse(words)
        assert (math.exp(best.log_probability) if best else 0) == pytest.approx(top["best"])
        for one in grammar, normal:
            inside = math.exp(ForestParser(one).parse(words).log_probability)
            assert inside == pytest.approx(top["inside"])


@pytest.mark.parametrize("seed", range(30))
def test_the_parses_are_those_of_nltks_chart_parser(seed):
    grammar = random_grammar(seed, lengths=(0, 2, 2, 2, 3))
    grammar.has_probabilities = False
    theirs = nltk.ChartParser(nltk.CFG.fromstring(str(grammar)))
    for words in SENTENCES[1::2]:
        found = grammar.parse(words)
        if found.count < 500 and not found.unknown:
            trees = [tree.pformat(margin=9999).replace(" )", ")") for tree in theirs.parse(words)]
            assert sorted(str(parse.tree) for parse in found) == sorted(trees)
            assert found.count == len(trees)


@pytest.mark.parametrize("length", [1, 2, 7, 60])
def test_bracketings_are_counted_by_the_catalan_numbers(length):
    catalan = math.comb(2 * length - 2, length - 1) // length
    found = read_grammar("S -> S S [0.001] | 'a' [0.999]").parse("a " * length)
    assert found.count == catalan
    each = (length - 1) * math.log(0.001) + length * math.log(0.999)
    assert found.log_probability == pytest.approx(math.log(catalan) + each)


def test_a_probability_too_small_for_a_float_has_a_logarithm():
    found = read_grammar("S -> 'a' S [1e-90] | 'a' [1]").parse("a " * 11)
    assert (found.log_probability, found.share(found.best()[0])) == pytest.approx(
        (-900 * math.log(10), 1)
    )


@pytest.mark.parametrize(
    ("text", "empty"),
    [
        ("S -> S S [0.5] | [0.5]", 1),
        ("S -> S S [0.75] | [0.25]", Fraction(1, 3)),
        ("S -> S S [0.25] | '(' S ')' [0.25] | [0.5]", 2 - math.sqrt(2)),
    ],
)
def test_the_empty_string_has_the_least_root_of_its_equation(text, empty):
    grammar = read_grammar(text)
    assert grammar.parse("").count == math.inf
    for one in grammar, grammar.to_cnf():
        assert one.parse("").probability == pytest.approx(empty, rel=1e-14)


def test_a_large_forest_goes_to_the_kernels_with_the_same_answers(monkeypatch):
    grammar = read_grammar("S -> S S [0.2] | S S S [0.1] | S [0.1] | 'a' [0.6]")
    small = grammar.parse("a " * 6)
    expected = [small.log_probability, *(parse.log_probability for parse in small.best(50))]
    monkeypatch.setattr(parses, "_QUICKER_IN_KERNELS", 5)
    large = grammar.parse("a " * 6)
    found = [large.log_probability, *(parse.log_probability for parse in large.best(50))]
    assert (large._graph, found) == (None, pytest.approx(expected))


def test_an_unknown_word_means_no_parse_and_punctuation_comes_off():
    grammar = read_grammar("S -> 'café' N '.'\nN -> \"it's\" | 'U.S.'")
    assert grammar.parse("cafe\u0301 it's.").count == grammar.parse("café U.S. .").count == 1
    found = grammar.parse("Café moon. moon.")
    assert (found.unknown, found.count, found.best(), bool(found)) == (
        ["Café", "moon."], 0, [], False
    )  # fmt: skip


def test_towers_of_rules_are_refused_or_handled_without_recursion():
    chain = read_grammar("".join(f"A{n} -> A{n + 1}\n" for n in range(3000)) + "A3000 -> 'a'")
    assert chain.parse("a").best()[0].tree.depth() == 3000
    with pytest.raises(ExplorerError, match="chains of unary rules"):
        chain.to_cnf()
    tower = read_grammar("".join(f"A{n} -> A{n + 1} A{n + 1}\n" for n in range(60)) + "A60 ->")
    assert tower.parse("").count == 1
    for ask in tower.to_cnf, tower.parse("").best:
        with pytest.raises(ExplorerError, match="has over"):
            ask()
