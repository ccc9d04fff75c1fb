import random
from copy import copy
from dataclasses import replace

import pytest

from explorer import Split, evaluate, load
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.ties import ORDERS, STANDARD, Ties, find_ties, verdict
from explorer.parsing.pcfg.viterbi import ViterbiParser
from explorer.scoring.brackets import Score, score
from tests.parsing.pcfg.oracle import Oracle


@pytest.fixture(scope="module")
def column(sample):
    return evaluate(sample, "npvp")


@pytest.fixture(scope="module")
def ties(column):
    return find_ties(column)


def test_a_tie_is_several_best_trees_and_each_order_takes_its_first(tmp_path):
    rng = random.Random(0)
    shapes = "(NP {} {})", "(NP (J old) {})", "(NP {} (P of) {})", "(NP {} (A too))"

    def phrase():
        noun = text = "(NP (N owl))"
        for shape in rng.choices(shapes, k=rng.randint(1, 3)):
            text = shape.format(text, noun)
        return text

    (file := tmp_path / "nouns.mrg").write_text("\n".join(phrase() for _ in range(40)))
    column = evaluate(load(file), split=Split(50, 0))
    ties = find_ties(column)
    best = [Oracle(column.grammar, outcome.sentence) for outcome in column.outcomes]
    assert ties.tied == [at for at, oracle in enumerate(best) if len(oracle.best_trees()) > 1] != []
    assert len(ties.tied) < column.sentences
    assert len({tuple(parses.values()) for parses in ties.parses.values()}) >= 4
    for name, order in ORDERS.items():
        reordered = copy(column.grammar)
        rules = order.rules(column.grammar)
        reordered.rules = rules if order.latest else rules[::-1]
        for at, parse in ties.parses[name].items():
            trees = Oracle(reordered, column.outcomes[at].sentence).best_trees()
            assert parse == trees[-1 if order.latest else 0]


def test_parsing_only_the_tied_sentences_again_gives_the_score_of_parsing_all(column, ties):
    differing = set()
    for name, order in ORDERS.items():
        parser = ViterbiParser(column.grammar, order.latest, order.rules(column.grammar))
        total = Score()
        for at, outcome in enumerate(column.outcomes):
            parse = parser.parse(outcome.sentence)
            tree = parse and column.pipeline.undo(parse.tree)
            total += score(outcome.gold, tree)
            differing |= {at} if tree != outcome.parse else set()
        assert ties.f1[name] == total.f1
    assert set(ties.differing) == differing
    assert ties.f1[STANDARD] == column.f1
    assert ties.spread > 0


def test_a_tie_that_detransforming_removes_changes_nothing(column):
    class Forgetful:
        def undo(self, tree):
            return tree._replace(children=tuple(tree.tokens()))

    ties = find_ties(replace(column, pipeline=Forgetful()))
    assert ties.tied
    assert (ties.differing, ties.spread) == ({}, 0)


def test_another_decoders_parses_are_not_taken_for_viterbis(column, ties):
    outcomes = [
        replace(o, transformed_parse=o.gold, score=score(o.gold, o.gold)) if o.parse else o
        for o in column.outcomes
    ]
    other = replace(column, outcomes=outcomes, decoding=Decoding(decoder="brackets"))
    assert find_ties(other) == ties


def test_the_verdict_follows_the_figures():
    def made(standard, other, tied=1):
        return Ties({STANDARD: dict.fromkeys(range(tied))}, {}, {STANDARD: standard, "x": other})

    assert verdict({"a": made(70, 68), "b": made(71, 0), "c": made(69, 0), "d": made(60, 0)}) == (
        "Under a, the order of ties alone moves F1 by 2.0 points. "
        "Changing to b (+1.0) or c (-1.0) moves it less. "
        "Changing to d (-10.0) moves it at least as much."
    )
    assert verdict({"a": made(70, 70, tied=0)}) == "Under a, no sentence has a tied best parse."
