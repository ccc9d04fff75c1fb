"""What the Edits, Flat rules and Results views ask for."""

from collections import Counter

import pytest

from explorer import load_text
from explorer.papers.frames.experiments import clauses
from explorer.papers.frames.experiments.data import frame_data
from explorer.papers.frames.experiments.disambiguation import results_with_further
from explorer.papers.frames.experiments.statistics import statistics
from explorer.papers.frames.experiments.training import train
from explorer.papers.frames.model.frame import FlatRule
from explorer.papers.frames.model.options import Options
from explorer.papers.frames.model.transformation import weights
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.weights import arithmetic, strongest_edits
from explorer.treebank.split import Split


@pytest.fixture(scope="module")
def data(sample):
    return frame_data(sample, split=Split(train_percent=10, dev_percent=85))


@pytest.fixture(scope="module")
def model(data):
    return train(data, Options(iterations=5))


def test_an_edits_examples_are_the_arcs_whose_arithmetic_names_it(model):
    named = {}
    for head in {rule.head for rule in model.counts}:
        frames = [rule.frame for rule in model.counts if rule.head == head]
        for arc in Verb(model, head).arcs_among(frames) if len(frames) > 1 else ():
            rules = FlatRule(head, arc.source), FlatRule(head, arc.target)
            for weight in arithmetic(model, arc).weights:
                named.setdefault(weight.name, Counter())[rules] += arc.probability
    edits = strongest_edits(model, 30)
    assert sum(edit.name in named for edit in edits) > 5
    for edit in edits:
        found = {each[:2]: each.probability for each in weights.examples(model, edit.feature)}
        assert found == pytest.approx(dict(named.get(edit.name, {})))


def test_the_largest_weight_is_that_of_the_strongest_feature(model):
    kinds = [(kind, sign) for kind in (None, "halt") for sign in (True, False)]
    tops = [edit.weight for kind in kinds for edit in strongest_edits(model, 1, *kind)]
    assert weights.spread(model).largest == pytest.approx(max(map(abs, tops)))


def test_each_outcome_lists_its_own_pairs(data, model):
    found = results_with_further(data, model, "dev")
    plain = found["transformation"]
    for outcome, sign in ("right", 1), ("wrong", -1), ("tied", 0):
        pairs = plain.examples(outcome, 10**6)
        assert len(set(pairs)) == getattr(plain.task, outcome) > 0
        assert {(pair.margin > 0) - (pair.margin < 0) for pair in pairs} == {sign}
    assert found["transformation-further"].task.tied < plain.task.tied


@pytest.mark.parametrize("what", ["rule", "frame", "head"])
def test_a_percentage_opens_as_many_clauses(data, what):
    share = 100 * len(clauses.novel_clauses(data, data.test, what)) / len(data.test)
    assert share == pytest.approx(getattr(statistics(data)["test"].novel, f"{what}_tokens"))


def test_a_coordination_loses_its_later_words():
    tree = "(S (NP (NNS Owls)) (VP (VP (VBP hunt)) (CC and) (VP (VBP eat) (NP (NNS mice)))))"
    [found] = clauses.clauses_in(frame_data(load_text(tree)), 0)
    assert clauses.dropped_words(found) == 3
