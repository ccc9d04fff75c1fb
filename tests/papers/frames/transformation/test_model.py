import math

import numpy as np
import pytest

from explorer.errors import ExplorerError
from explorer.papers.frames.model.frame import FlatRule
from explorer.papers.frames.model.options import ESTIMATORS
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.model import TransformationModel
from tests.papers.frames.transformation.oracle import (
    COUNTS,
    Oracle,
    frame,
    frames_up_to,
    left_to_trigrams,
    random_model,
    untrained,
)

HEADS = "put", "merge", "unseen"
MODELS = [
    *({"estimator": estimator} for estimator in ESTIMATORS),
    {"edits": False},
    {"core_size": 1},
    {"core_size": 100},
]


@pytest.mark.parametrize("options", MODELS, ids=str)
def test_probabilities_match_the_enumeration_and_sum_to_one(options):
    model = random_model(**options)
    oracle = Oracle(model)
    for head in HEADS:
        p = model.probabilities([FlatRule(head, each) for each in oracle.frames])
        assert p == pytest.approx(oracle.probabilities(head), rel=1e-10)
        assert p.sum() + left_to_trigrams(model, head, oracle.frames) == pytest.approx(1, abs=1e-12)


def test_the_tiny_graph_has_every_sort_of_arc_between_vertices():
    graph = random_model().graph
    inside = graph.arcs.source < graph.core_size, graph.arcs.target < graph.core_size
    assert len(set(zip(*inside, strict=True))) == 4
    assert {edit.kind for edit in graph.arcs.edits} == {"insert", "delete", "substitute", "swap"}


def test_an_insertion_has_the_fourteen_features_of_table_2():
    graph = random_model().graph
    vertex = graph.numbers[frame("TO _ NP")]
    edit = next(each for each in graph.edits_of(vertex) if each == ("insert", 1, "PP"))
    tests = [graph.features[at].tests for at in graph.features.of(graph.choice(vertex, edit))]
    assert len(tests) == 14
    assert {"side": "left", "left": "TO", "right": ""} in tests


def test_the_start_follows_the_formulas_for_the_masses():
    objective = untrained("joint")
    parameters = objective.zeros()
    parameters["walking"][:] = 0.1, 0.2, 0.3, 0.4, 0.5
    parameters["shared"][:] = 0.1, 0.2, 0.3, 0.4
    start = Verb(TransformationModel(objective, parameters), "sleep").start
    # Its frames were seen twice and once, and with no other head.
    u = 2 * math.exp(0.1 + 0.2 * math.log(2) + 0.5) + math.exp(0.1 + 0.3 + 0.5)
    alpha = math.exp(0.1 + (0.2 * math.log(3) + 0.3 * math.log(2) + 0.4 * math.log(2)) / 2)
    shared = np.array([1, 1 / math.e, 0.1]) / (1.1 + 1 / math.e) * alpha
    masses = np.array([u, shared[0], 3 / math.e, shared[1], shared[2], 1 / math.e])
    assert start == pytest.approx(masses / masses.sum())


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_injected_flow_is_the_perturbation_of_equation_4(estimator):
    model = random_model(estimator, core_size=100)
    oracle, verb = Oracle(model), Verb(model, "put")
    reports = verb.frames(oracle.frames)
    perturbations = {each.frame: each.perturbation for each in reports}
    assert sum(each > 0 for each in perturbations.values()) == 5
    flow, halted = oracle.walk(oracle.by_frame(verb.starts.shared_walking), perturbations)
    for each in reports:
        assert each.probability - each.start.straight == pytest.approx(halted[each.frame], rel=1e-9)
        assert each.walking == pytest.approx(flow.get(each.frame, 0), rel=1e-9)


def test_a_frame_has_the_same_probability_alone_as_in_a_batch():
    model = random_model("joint")
    rules = [FlatRule(head, each) for each in frames_up_to(3) for head in HEADS] + [*COUNTS] * 2
    alone = [model.probabilities([rule])[0] for rule in rules]
    assert model.probabilities(rules).tolist() == pytest.approx(alone, rel=1e-13)
    assert len(model.probabilities([])) == 0


def test_an_unseen_head_gets_the_shared_distribution():
    model = random_model()
    start = model.start("unseen")
    assert start.walking == pytest.approx(model.masses.shared_walking)
    assert start.halting == pytest.approx(model.masses.shared_halting)
    assert not Verb(model, "unseen").seen
    assert Verb(model, "put").tokens == 8


def test_relaxation_approaches_the_exact_solve_from_below():
    verb = Verb(random_model(), "put")
    rough, fine = verb.relaxed(0.05), verb.relaxed(1e-13)
    assert fine.flow == pytest.approx(verb.walking, abs=1e-11)
    assert 0 < rough.pending <= 0.05
    assert rough.pushes < fine.pushes
    assert (rough.flow <= verb.walking + 1e-15).all()
    ending = 1 - verb.model.flow.steps[:, : verb.graph.core_size].sum(axis=1)
    assert rough.flow @ ending + rough.pending == pytest.approx(verb.start.walking)


@pytest.mark.parametrize(
    ("text", "message"),
    [("NP _ XP", "Unknown label “XP”"), ("NP", "exactly one head"), ("_ _", "exactly one head")],
)
def test_a_bad_frame_is_named(text, message):
    model = random_model()
    with pytest.raises(ExplorerError, match=message):
        model.probabilities([FlatRule("put", frame(text))])
    with pytest.raises(ExplorerError, match=message):
        Verb(model, "put").frame(frame(text))
