"""Every figure of the paper's two grammars."""

from math import log, sqrt

import numpy as np
import pytest

from explorer.fields import Field, Induction, Options, example, read_feature, read_study

G1, G2 = (read_study(*example(name)) for name in ("g1", "g2"))
NULL = Induction(G2, Options("null"))
CORPUS = [1 / 3, 1 / 6, 1 / 4, 1 / 4]
ROOT = sqrt(2)
BEST = [(3 + 2 * ROOT) / (6 + 2 * ROOT), 3 / (6 + 2 * ROOT), ROOT / (1 + ROOT), 1 / (1 + ROOT)]


def null_field(weights):
    return NULL.fit(Field(tuple(map(read_feature, weights)), tuple(map(log, weights.values()))))


@pytest.mark.parametrize(
    ("fit", "values", "z", "divergence"),
    [
        (G1.fit(), [2 / 9, 1 / 18, 1 / 4, 1 / 4], 1, 0.3183),
        (G1.fit([0.5] * 6), [1 / 8, 1 / 8, 1 / 4, 1 / 4], 1, 0.3749),
        (G2.fit(), [2 / 7, 1 / 14, 9 / 28, 9 / 28], 7 / 9, 0.0669),
        (G2.fit([*BEST, 0.5, 0.5]), CORPUS, 3 / (3 + ROOT), 0),
        (null_field({}), [1 / 4] * 4, 4, 0.0283),
        (null_field({"a": 7 / 5}), [7 / 24, 5 / 24, 7 / 24, 5 / 24], 24 / 5, 0.0144),
        (null_field({"B": 1}), [1 / 4] * 4, 4, 0.0283),
        (null_field({"(A a)": ROOT, "B": 3 / 2}), CORPUS, 6, 0),
    ],
)
def test_a_distribution_and_its_divergence(fit, values, z, divergence):
    assert list(fit.probabilities) == pytest.approx(values)
    assert np.exp(fit.log_z) == pytest.approx(z)
    assert round(fit.divergence, 4) == divergence


def test_relative_frequencies_and_what_they_lose():
    for study in G1, G2:
        assert list(study.erf_weights) == pytest.approx([1 / 2, 1 / 2, 2 / 3, 1 / 3, 1 / 2, 1 / 2])
    assert (len(G1.language), G1.fit().unseen) == (6, pytest.approx(2 / 9))
    assert (len(G2.language), G2.fit().unseen) == (4, pytest.approx(0))


def test_counting_is_best_only_without_constraints():
    assert list(G1.best_rule_weights) == pytest.approx(G1.erf_weights, abs=1e-5)
    assert list(G2.best_rule_weights) == pytest.approx([*BEST, 0.5, 0.5], abs=1e-5)


def test_a_shared_node_counts_once_and_its_arcs_twice():
    counts = NULL.inducer.table.counts([read_feature("(A a)"), read_feature("a")])
    assert counts.T.tolist() == [[2, 0, 0, 0], [1, 0, 1, 0]]


def test_the_first_candidates_and_their_best_weights():
    found = {str(each.feature): each for each in NULL.stages()[0].selection.candidates}
    assert found.keys() == {"S", "A", "B", "a", "b"}
    assert (found["a"].weight, found["B"].weight) == pytest.approx((7 / 5, 1))
    assert (found["a"].gain, found["B"].gain) == pytest.approx((0.0283 - 0.0144, 0), abs=1e-4)


def test_scaling_finds_the_papers_two_weights():
    scaled = NULL.inducer.adjust(Field((read_feature("(A a)"), read_feature("B")), (0, 0)))
    assert list(np.exp(scaled.log_weights)) == pytest.approx([ROOT, 3 / 2], abs=1e-4)


@pytest.mark.parametrize("start", ["erf", "null"])
def test_induction_fits_g2(start):
    induction = Induction(G2, Options(start))
    assert round(induction.erf.divergence, 4) == 0.0669
    assert induction.stages()[-1].fit.divergence < 0.0001


def test_another_first_choice_leads_to_another_field_that_fits():
    induction = Induction(G2)
    greedy, chosen = induction.stages(), induction.stages([2])
    assert chosen[1].added == greedy[0].selection.candidates[2]
    assert chosen[1].fit.divergence > greedy[1].fit.divergence
    assert chosen[-1].fit.divergence < 0.0001
