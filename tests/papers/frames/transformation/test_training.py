import math
from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from explorer.errors import ExplorerError
from explorer.papers.frames.experiments.data import frame_data, rules_of
from explorer.papers.frames.experiments.training import train
from explorer.papers.frames.model.frame import FlatRule, perplexity
from explorer.papers.frames.model.markov import Markov
from explorer.papers.frames.model.options import ESTIMATORS, Options
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.lexicon import Lexicon, trigrams
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.papers.frames.model.transformation.objective import Objective
from explorer.papers.frames.model.transformation.training import fit
from tests.papers.frames.transformation.oracle import (
    COUNTS,
    LABELS,
    frame,
    random_parameters,
    untrained,
)


@pytest.mark.parametrize("edits", [True, False])
@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_gradients_match_finite_differences_in_every_block(estimator, edits):
    objective = untrained(estimator, edits=edits)
    parameters, random = random_parameters(objective), np.random.default_rng(1)
    gradient = objective(parameters).gradient
    for block, values in parameters.items():
        for direction in random.normal(size=(3, len(values))):
            up, down = (
                objective(parameters | {block: values + step * direction}).value
                for step in (1e-6, -1e-6)
            )
            assert gradient[block] @ direction == pytest.approx((up - down) / 2e-6, abs=1e-6), block


@pytest.mark.parametrize("estimator", ["transformation", "joint"])
def test_leaving_one_out_matches_recounting(estimator):
    objective = untrained(estimator)
    parameters, lexicon = random_parameters(objective), objective.lexicon
    for rule, p in zip(lexicon.rules, objective(parameters).probabilities, strict=True):
        counts = Counter(COUNTS) - Counter([rule])
        fewer = Objective(
            Lexicon(counts, lexicon.graph, trigrams(counts, LABELS)), objective.options
        )
        assert TransformationModel(fewer, parameters).probabilities([rule])[0] == pytest.approx(
            p, rel=1e-7
        )


def test_map_maximises_the_likelihood_times_the_priors():
    objective = untrained("map", variance=0.8, perturbation_variance=3)
    parameters = random_parameters(objective)
    model = TransformationModel(objective, parameters)
    expected = -parameters["bonuses"] @ parameters["bonuses"] / 1.6
    for at, weight in enumerate(parameters["weights"]):
        expected -= weight**2 / (0.8 if model.graph.features[at].kind == "halt" else 1.6)
    for rule, count in COUNTS.items():
        report = Verb(model, rule.head).frame(rule.frame)
        without = report.probability - report.start.own_walking * report.halting
        expected += count * math.log(report.probability)
        expected -= math.log(report.probability / without) ** 2 / 6
    assert objective(parameters).value == pytest.approx(expected)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_training_climbs_to_a_maximum_and_records_its_curve(estimator):
    options, dev = Options(estimator, core_size=5, iterations=200), [FlatRule("put", frame("_ NP"))]
    model = fit(COUNTS, LABELS, options, dev)
    assert all(before.objective < after.objective for before, after in pairwise(model.curve))
    reached = Objective(model.lexicon, options)(model.parameters)
    assert reached.value == pytest.approx(model.curve[-1].objective)
    assert max(abs(block).max() for block in reached.gradient.values()) < 0.01
    assert model.curve[-1].dev == pytest.approx(perplexity(model.probabilities(dev)))


def test_a_narrow_prior_keeps_the_weights_small():
    narrow, wide = (
        fit(COUNTS, LABELS, Options(variance=variance, iterations=20)).parameters["weights"]
        for variance in (1e-4, 100)
    )
    assert abs(narrow).max() < 0.01 < 1 < abs(wide).max()


def test_progress_rises_and_can_stop_training():
    shares = []

    def stop_half_way(activity, share):
        shares.append(share)
        if share > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        fit(COUNTS, LABELS, Options(iterations=10), progress=stop_half_way)
    assert shares == sorted(shares)
    assert len(shares) == 7


def test_training_gives_back_the_callers_threads_even_when_stopped():
    def threads():
        return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}

    def stop_half_way(activity, share):
        if share > 0.5:
            raise InterruptedError(threads())

    with threadpool_limits(2, "blas"):
        before = threads()
        with pytest.raises(InterruptedError) as stopped:
            fit(COUNTS, LABELS, Options(iterations=10), progress=stop_half_way)
        assert stopped.value.args[0] <= {1}
        assert threads() == before


@pytest.mark.parametrize("estimator", ESTIMATORS)
@pytest.mark.parametrize("text", ["_", "NP _"])
def test_one_rule_is_enough(estimator, text):
    rules = [FlatRule("go", frame(text)), FlatRule("come", frame("NP NP _ NP"))]
    p = fit({rules[0]: 1}, ["NP"], Options(estimator)).probabilities(rules)
    assert 1 > p[0] > p[1] > 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"estimator": "best"}, "estimator must be .*, not “best”"),
        ({"variance": 0}, "variance"),
        ({"perturbation_variance": math.nan}, "variance"),
        ({"core_size": 0}, "core"),
        ({"iterations": -1}, "iterations"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(ExplorerError, match=message):
        Options(**options)


@pytest.mark.parametrize("estimator", ESTIMATORS)
def test_a_frame_of_a_thousand_labels_does_not_stop_training(estimator):
    long = FlatRule("list", (*frame("_"), *np.random.default_rng(0).choice(LABELS, 1000).tolist()))
    model = fit(COUNTS | {long: 1}, LABELS, Options(estimator, core_size=5, iterations=3))
    assert -math.inf < model.curve[0].objective < model.curve[-1].objective


def test_too_many_labels_are_refused_before_memory_runs_out():
    labels = [f"L{number}" for number in range(1000)]
    counts = {FlatRule("go", frame(f"{label} _")): 1 for label in labels}
    with pytest.raises(ExplorerError, match="With 1,000 labels"):
        fit(counts, labels)


def test_no_rules_is_an_error():
    with pytest.raises(ExplorerError, match="at least one rule"):
        fit({}, LABELS)


def test_on_the_sample_edits_beat_both_the_bigram_and_the_control(sample):
    data = frame_data(sample)
    bigram = Markov(data.counts, data.labels).tuned(rules_of(data.dev))
    model, control = (train(data, Options(iterations=30, edits=edits)) for edits in (True, False))
    ours, *others = (
        perplexity(each.probabilities(rules_of(data.dev))) for each in (model, control, bigram)
    )
    assert ours < 0.95 * min(others)
