"""Counting features, their gains, and iterative scaling."""

from itertools import islice, pairwise, permutations

import numpy as np
import pytest
from scipy.optimize import minimize, minimize_scalar
from scipy.special import logsumexp, softmax

from explorer.fields import Induction, Options, example, read_study
from explorer.papers.fields.model.features import DagTable, atom, joined
from explorer.papers.fields.model.induction import Candidates
from explorer.papers.fields.model.weights import BOUND, best_weights, rounds, scale
from tests.papers.fields.support import random_study


def brute_count(dag, feature):
    """The different sets of nodes and arcs that the feature can be laid on."""
    images = set()
    for nodes in permutations(range(len(dag.labels)), len(feature.labels)):
        arcs = frozenset((nodes[one], name, nodes[other]) for one, name, other in feature.arcs)
        if tuple(dag.labels[node] for node in nodes) == feature.labels and arcs <= set(dag.arcs):
            images.add((frozenset(nodes), arcs))
    return len(images)


@pytest.mark.parametrize("study", [read_study(*example()), random_study(1), random_study(2)])
def test_occurrences_are_those_of_trying_every_placement(study):
    dags = study.corpus.dags[:4]
    features = Candidates(study.corpus, DagTable(study.corpus.dags)).around([], reach=3)
    assert max(len(feature.arcs) for feature in features) == 2
    expected = [[brute_count(dag, feature) for feature in features] for dag in dags]
    assert DagTable(dags).counts(features).tolist() == expected


def test_candidates_join_the_field_to_nodes_and_to_itself_and_are_in_the_corpus():
    corpus = read_study(*example()).corpus
    arc = joined(atom("A"), 0, "1", atom("a"), 0)
    found = Candidates(corpus, DagTable(corpus.dags)).around([atom("S"), arc])
    assert set(map(str, found)) == {
        *"ABab",
        *("(S A)", "(S 2:A)", "(S B)"),
        *("(S (A a))", "(S 2:(A a))", "(A [1]=a) & (A [1])"),
    }


def random_field(seed):
    random = np.random.default_rng(seed)
    counts = random.integers(3, size=(12, random.integers(1, 5)))
    base, corpus = random.dirichlet([3] * 12, size=2)
    return counts, base, corpus


def divergence(log_weights, counts, base, corpus):
    return corpus @ np.log(corpus / softmax(np.log(base) + counts @ log_weights))


@pytest.mark.parametrize("seed", range(12))
def test_scaling_agrees_with_scipy_and_never_loses_ground(seed):
    counts, base, corpus = field = random_field(seed)
    start, targets = np.zeros(counts.shape[1]), corpus @ counts
    scaled = scale(counts, base, targets, start, tolerance=1e-8, max_rounds=20_000)
    best = minimize(divergence, start, args=field, tol=1e-10)
    assert scaled.has_settled
    assert list(scaled.log_weights) == pytest.approx(best.x, abs=1e-4)
    path = [start, *islice(rounds(counts, base, targets, start), 30)]
    assert (np.diff([divergence(weights, *field) for weights in path]) < 1e-12).all()


def test_best_weights_and_gains_agree_with_scipy():
    random = np.random.default_rng(0)
    histograms, targets = random.dirichlet([0.5] * 4, size=30), random.uniform(0.2, 2.8, 30)
    found = best_weights(histograms, targets)
    for old, target, alpha, gain in zip(histograms, targets, *found[:2], strict=True):
        best = minimize_scalar(
            lambda a, old, target: logsumexp(a * np.arange(4), b=old) - a * target,
            args=(old, target),
        )
        assert (alpha, gain) == pytest.approx((best.x, -best.fun), abs=1e-5)


def test_a_rare_feature_does_not_throw_newton_off_and_an_extreme_one_is_bounded():
    histograms = np.array([[0.95, 0.05], [0.5, 0.5], [0.5, 0.5], [0, 1], [0.5, 0.5]])
    found = best_weights(histograms, np.array([0.5, 1, 0, 1, 2]))
    assert list(found.log_weights) == pytest.approx([np.log(19), BOUND, -BOUND, 0, BOUND])
    assert found.is_beyond.tolist() == [False] * 4 + [True]


@pytest.mark.parametrize("start", ["erf", "null"])
@pytest.mark.parametrize(
    "study",
    [read_study(*example("g1")), read_study(*example("harmony")), *map(random_study, "abc")],
)
def test_with_exact_expectations_each_feature_wins_at_least_its_gain(study, start):
    stages = Induction(study, Options(start, features=4)).stages()
    assert len(stages) > 1
    for before, after in pairwise(stages):
        assert before.fit.divergence - after.fit.divergence > after.added.gain - 1e-9 > 0
