"""Derivation, recognition and parsing."""

from itertools import product

import pytest

from explorer import ExplorerError
from explorer.fields import Field, example, parses, read_study
from explorer.papers.fields.experiments.stepping import failing_derivation, snapshots
from explorer.papers.fields.model.derivation import Derivation
from explorer.papers.fields.model.notation import read_dag, read_grammar
from explorer.papers.fields.model.search import Recogniser, derivations, language, parse
from tests.papers.fields.support import brute_language, random_grammar


def test_the_language_is_that_of_solving_each_trees_equations():
    shared = failed = 0
    for seed in range(150):
        grammar = read_grammar(random_grammar(seed))
        if not (expected := brute_language(grammar)):
            with pytest.raises(ExplorerError, match="The language is empty"):
                language(grammar)
            continue
        assert language(grammar) == expected, seed
        shared += any(dag.shared() for dag in expected)
        failed += any(each.failure for each in derivations(grammar))
    assert min(shared, failed) > 30


def test_a_dag_or_a_sentence_leads_back_to_just_its_derivations():
    grammars = [read_grammar(random_grammar(seed)) for seed in range(40)]
    languages = list(map(brute_language, grammars))
    for grammar, dags, foreign in zip(grammars, languages, languages[1:], strict=False):
        by_words = {}
        for dag, ways in dags.items():
            assert read_dag(str(dag)) == dag
            assert Recogniser(grammar).derivations(dag) == ways
            for rules in ways:
                words = tuple(Derivation.replay(grammar, rules).frontier())
                by_words.setdefault(words, {}).setdefault(dag, []).append(rules)
        assert {words: parse(grammar, words) for words in by_words} == by_words
        for dag in foreign.keys() - dags.keys():
            with pytest.raises(ExplorerError):
                Recogniser(grammar).derivations(dag)


def test_a_shared_constituent_is_expanded_once_and_spoken_twice():
    grammar = read_grammar("S -> A A <1> = <2>\nA -> a | b")
    assert {str(dag): found for dag, found in language(grammar).items()} == {
        "(S [1]=(A a) [1])": [(0, 1)],
        "(S [1]=(A b) [1])": [(0, 2)],
    }
    assert (len(parse(grammar, ["a", "a"])), parse(grammar, ["a", "b"])) == (1, {})


def test_agreement_holds_across_any_number_of_pps():
    study = read_study(*example("agreement"))
    assert study.language is None
    for pps, catalan in enumerate([1, 1, 2, 5, 14]):
        subject = "this owl" + " near the barns" * pps
        found = parses(study, f"{subject} hoots", Field())
        assert len(found) == catalan
        assert sum(each.under_erf for each in found) == pytest.approx(1)
        assert parses(study, f"{subject} hoot", Field()) == []


def test_cases_cross():
    grammar = read_grammar(example("cross-serial").grammar)
    pairs = {"em_Hans": "hälfe", "d'chind": "lönd"}
    for people, verbs in product(product(pairs, repeat=3), product(pairs.values(), repeat=3)):
        found = parse(grammar, [*people, "es_huus", *verbs, "aastriiche"])
        assert len(found) == (tuple(map(pairs.get, people)) == verbs)


def test_a_failing_derivation_stops_at_the_node_that_clashes():
    grammar = read_grammar(example("g2").grammar)
    *before, last = snapshots(grammar, failing_derivation(grammar))
    assert [str(step.dag) for step in before] == [
        "S",
        "(S (A [1]=_) (A [1]))",
        "(S (A [1]=a) (A [1]))",
    ]
    assert {last.at_fault} == last.dag.shared()
    assert last.failure.explained(grammar) == "rule 4 (A → b) would label one node both a and b"
    assert failing_derivation(read_grammar(example("g1").grammar)) == ()
