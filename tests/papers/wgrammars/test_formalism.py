"""Probabilities, parsing, mass and sampling, against enumeration and closed forms."""

import math
from collections import Counter, defaultdict
from itertools import islice

import pytest

from explorer import parse_tree
from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model import earley
from explorer.papers.wgrammars.model.mass import mass_by_depth
from explorer.parsing.pcfg.viterbi import ViterbiParser
from explorer.trees.tree import Tree
from explorer.wgrammars import (
    Nonterminal,
    Terminal,
    example_text,
    parse,
    read_grammar,
    rule_probability,
    samples,
    sentence_log_probability,
    total_mass,
    tree_log_probability,
    tree_probability,
    underlying_pcfg,
)
from tests.papers.wgrammars.support import every_derivation, random_grammar


def example(name):
    return read_grammar(example_text(name))


def test_the_adjectives_give_a_flat_tree_one_splice_at_a_time():
    grammar = example("adjectives")
    body = [*map(Nonterminal, ["Adj", "Adj", "Noun"])]
    assert rule_probability(grammar, grammar.start, body) == pytest.approx(0.24)
    derivation = parse(grammar, "big green ball".split()).best_derivation
    assert [(str(tree), lit) for tree, lit in map(derivation.picture, range(3))] == [
        ("(S ($ADJ ($ADJ (Adj big)) (Adj green)) (Noun ball))", {1, 2}),
        ("(S ($ADJ (Adj big)) (Adj green) (Noun ball))", {1}),
        ("(S (Adj big) (Adj green) (Noun ball))", set()),
    ]


@pytest.mark.parametrize(("length", "bracketings"), [(3, 2), (12, 58786)])
def test_a_w_rule_sums_its_meta_derivations(length, bracketings):
    grammar = example("bracketings")
    expected = bracketings * 0.3 ** (length - 1) * 0.7**length
    assert rule_probability(grammar, grammar.start, [Terminal("a")] * length) == pytest.approx(
        expected
    )


def test_an_outline_drops_the_branches_that_derive_no_word():
    grammar = read_grammar("S -> $X $Y \n $X -> $Y $Y \n $Y -> 'a' [0.4] | ε [0.6]")
    outlines = {d.outline() for d in parse(grammar, ["a"]).readings[0].derivations()}
    assert {(str(tree), variables) for tree, variables in outlines} == {
        ("(S ($X ($Y a)))", frozenset({1, 2})),
        ("(S ($Y a))", frozenset({1})),
    }
    assert str(parse(grammar, []).best_derivation.outline().tree) == "(S)"


def test_the_best_derivation_is_not_the_best_tree():
    parsing = parse(example("best-tree"), ["a"])
    best, first = parsing.best_derivation, parsing.readings[0]
    assert (str(best.tree), best.probability) == ("(S (A a))", pytest.approx(0.4))
    assert (str(first.tree), first.probability) == ("(S (B a))", pytest.approx(0.6))
    assert (parsing.is_exact, parsing.derivation_misleads) == (True, True)


def test_a_search_that_may_have_missed_the_best_tree_says_so():
    parsing = parse(example("best-tree"), ["a"], k=1)
    assert (parsing.is_exact, parsing.unseen_share) == (False, pytest.approx(0.6))


@pytest.mark.parametrize("seed", range(12))
def test_parsing_agrees_with_enumeration(seed):
    grammar = random_grammar(seed, has_cycles=False)
    sentences = defaultdict(lambda: defaultdict(list))
    for probability, tree in every_derivation(grammar):
        sentences[tuple(tree.words())][tree].append(probability)
    for words, trees in sorted(sentences.items(), key=lambda item: -len(item[1]))[:2]:
        parsing = parse(grammar, words, k=10_000)
        assert parsing.probability == pytest.approx(sum(map(sum, trees.values())))
        assert parsing.best_derivation.probability == pytest.approx(max(map(max, trees.values())))
        assert parsing.readings[0].probability == pytest.approx(max(map(sum, trees.values())))
        assert (parsing.searched, parsing.unseen_share) == (sum(map(len, trees.values())), 0)
        for reading in parsing.readings:
            expected = sorted(trees[reading.tree], reverse=True)
            assert [d.probability for d in reading.derivations()] == pytest.approx(expected)
            assert reading.probability == pytest.approx(sum(expected))


@pytest.mark.parametrize("seed", range(8))
def test_with_cycles_sums_lie_within_what_enumeration_leaves_open(seed):
    grammar = random_grammar(seed, has_cycles=True)
    derivations = every_derivation(grammar, least=1e-6)
    unlisted = 1 - sum(probability for probability, _ in derivations)
    assert unlisted < 0.02
    _, tree = max(derivations, key=lambda pair: pair[0])
    own = sum(p for p, other in derivations if other == tree)
    assert own - 1e-12 <= tree_probability(grammar, tree) <= own + unlisted
    parses = sorted((p for p, other in derivations if other.words() == tree.words()), reverse=True)
    total = math.exp(sentence_log_probability(grammar, tree.words()))
    assert sum(parses) - 1e-12 <= total <= sum(parses) + unlisted
    assert parse(grammar, tree.words(), k=1).best_derivation.probability == pytest.approx(parses[0])


def test_empty_rules_in_a_cycle_match_their_generating_function():
    # D = 0.2 D² + 0.5 z + 0.3, whose coefficients are the probabilities of z⁰, z¹ and z².
    root = math.sqrt(1 - 4 * 0.2 * 0.3)
    expected = [(1 - root) / 0.4, 0.5 / root, 0.2 * 0.25 / root**3]
    trees = [Tree("AP", ("very",) * n + ("old",)) for n in range(3)]
    assert [tree_probability(example("cycles"), tree) for tree in trees] == pytest.approx(expected)


def test_a_probability_too_small_for_a_float_keeps_its_logarithm():
    grammar = read_grammar("S -> $X \n $X -> $X 'a' [1e-9] | $X [0.5] | ε [0.499999999]")
    log = tree_log_probability(grammar, Tree("S", ("a",) * 60))
    assert log == pytest.approx(60 * math.log(2e-9))


def test_a_tree_needs_the_start_symbol_and_may_have_childless_nodes():
    grammar = read_grammar("%allow empty-pseudo-rules \n S -> M 'a' \n M -> ε [0.25] | 'b' [0.75]")
    assert tree_probability(grammar, Tree("S", (Tree("M", ()), "a"))) == pytest.approx(0.25)
    assert tree_probability(grammar, parse_tree("(M b)")) == 0
    assert tree_probability(grammar, parse_tree("(S (M a) a)")) == 0


@pytest.mark.parametrize("p", [0, 0.3, 0.4999999, 0.5, 0.5000001, 0.51, 0.6, 0.99, 1])
def test_the_mass_of_binary_branching(p):
    mass = total_mass(read_grammar(f"S -> S S [{p}] | 'a' [{1 - p}]"))
    assert mass == (1 if p <= 0.5 else pytest.approx((1 - p) / p, abs=2e-8))
    assert (mass == 1) == (p <= 0.5)


@pytest.mark.parametrize(
    ("text", "mass"),
    [
        ("S -> S S [.5] | $X [.5] \n $X -> $X $X [.5] | B [.5] \n B -> B B B [1/3] | 'a' [2/3]", 1),
        ("S -> S S S [0.3333333333] | 'a' [0.6666666666]", 1),
        ("S -> A A [.5] | 'a' [.5] \n A -> S", 1),
        ("S -> A [.25] | 'a' [.75] \n A -> A 'a'", 0.75),
        ("S -> S", 0),
        (example_text("hidden-runaway"), (math.sqrt(5) - 1) / 2),
    ],
)
def test_the_mass_of_critical_and_barren_grammars(text, mass):
    assert total_mass(read_grammar(text)) == (mass if mass in (0, 1) else pytest.approx(mass))


def test_plain_iteration_reaches_the_mass_but_crawls_in_the_critical_case():
    assert next(islice(mass_by_depth(example("runaway")), 200, None)) == pytest.approx(2 / 3)
    critical = read_grammar("S -> S S [0.5] | 'a' [0.5]")
    assert next(islice(mass_by_depth(critical), 200, None)) == pytest.approx(1 - 2 / 200, abs=1e-3)


def test_samples_are_seeded_and_follow_the_trees_probabilities():
    grammar = example("cycles")
    drawn = list(islice(samples(grammar, 1), 2000))
    assert drawn[:20] == list(islice(samples(grammar, 1), 20)) != list(islice(samples(grammar), 20))
    for tree, times in Counter(one.tree for one in drawn).most_common(3):
        assert times / 2000 == pytest.approx(tree_probability(grammar, tree), abs=0.03)


def test_sampling_stops_the_draws_that_run_away():
    grammar = read_grammar("S -> $X \n $X -> $X $X [0.8] | ε [0.2]")
    assert list(islice(samples(grammar), 60)).count(None) == pytest.approx(45, abs=9)


@pytest.mark.parametrize("seed", range(6))
def test_the_underlying_pcfg_has_no_empty_rule_and_keeps_each_sentences_probability(seed):
    grammar = random_grammar(seed, has_cycles=False)
    pcfg = underlying_pcfg(grammar)
    assert all(rule.rhs for rule in pcfg.rules)
    lines = [
        f"<{rule.lhs}> -> {' '.join(f'<{s}>' if isinstance(s, str) else str(s) for s in rule.rhs)}"
        f" [{pcfg.counts[rule]}/{sum(pcfg.counts[r] for r in pcfg.expansions[rule.lhs])}]"
        for rule in pcfg.rules
    ]
    sentences, expected = Counter(), Counter()
    for counter, one in (
        (sentences, read_grammar("%start S\n" + "\n".join(lines))),
        (expected, grammar),
    ):
        for probability, tree in every_derivation(one):
            counter[tuple(tree.words())] += probability
    covers = 1 - expected.pop((), 0)
    assert sentences == pytest.approx(
        {words: p / covers for words, p in expected.items()}, rel=1e-4
    )
    assert ViterbiParser(pcfg).parse(next(iter(expected)))


@pytest.mark.parametrize(
    ("sentence", "cause"),
    [
        ("big blue ball", "no rule has “blue”"),
        ("ball", "cannot begin with “ball”. The grammar expects “big”, “green”, “red” or “fat”"),
        ("big red", "it ends too soon"),
        ("big ball red", "word 3, “red”, cannot follow “big ball”. It must end there"),
    ],
)
def test_a_sentence_outside_the_language_is_told_why(sentence, cause):
    with pytest.raises(ExplorerError, match=cause):
        parse(example("adjectives"), sentence.split())


def test_a_search_ends_with_its_budget_and_counts_what_it_searched():
    grammar = read_grammar(example_text("runaway"))
    whole, cut = (parse(grammar, ["a"] * 6, budget=budget) for budget in (math.inf, 100))
    assert (whole.searched, whole.is_exact) == (42, True)
    assert len(cut.readings) == cut.searched < 5
    assert not cut.is_exact


def test_a_derivation_that_doubles_forty_times_is_summed_but_not_listed():
    doubling = "".join(f"$X{n} -> $X{n + 1} $X{n + 1} \n" for n in range(40))
    grammar = read_grammar(f"S -> 'a' $X0 \n {doubling} $X40 -> ε")
    assert sentence_log_probability(grammar, ["a"]) == pytest.approx(0)
    with pytest.raises(ExplorerError, match="over 10,000 rules"):
        parse(grammar, ["a"])


def test_a_chart_has_a_limit(monkeypatch):
    monkeypatch.setattr(earley, "MAX_STEPS", 1000)
    with pytest.raises(ExplorerError, match="passes 1,000 entries"):
        parse(example("runaway"), ["a"] * 30)
