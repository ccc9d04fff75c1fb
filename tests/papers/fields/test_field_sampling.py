from itertools import pairwise

import numpy as np
import pytest
from scipy.signal import lfilter

from explorer.fields import Field, Induction, Options, Run, example, read_feature, read_study
from explorer.papers.fields.model.sampling import effective_size, run_chain

G2 = read_study(*example("g2"))
# Infinite. A run of n a's has the ERF weight (1/2)^n, and survives the equation once in two.
RUNS = read_study("S -> L A A <2 1> = <3 1>\nL -> a L | a\nA -> x | y", '1 "a x x"\n1 "a a a y y"')


@pytest.mark.parametrize(("name", "start"), [("g2", "erf"), ("g2", "null"), ("harmony", "erf")])
def test_seeded_samples_converge_to_the_exact_distribution(name, start):
    induction = Induction(read_study(*example(name)), Options(start, samples=30_000, features=3))
    run = Run(induction, field := induction.stages()[-1].field)
    exact = induction.fit(field).probabilities
    assert list(run.shares(30_000)[: len(exact)]) == pytest.approx(exact, abs=0.012)
    assert run.diagnostics(30_000).distance < min(0.025, run.health(300).distance / 2)


def test_the_acceptance_rate_is_its_closed_form_and_each_decision_follows_its_draw():
    induction = Induction(G2, Options("null", samples=20_000))
    run = Run(induction, Field((read_feature("a"),), (np.log(3),)))
    # Three times in four the chain is at a dag with a. Half the proposals then fail 2 times in 3.
    assert run.chain.acceptance_rate == pytest.approx(1 - 3 / 4 * 1 / 2 * 2 / 3, abs=0.01)
    decisions = [run.decision(number) for number in range(2, 200)]
    for one, following in pairwise(decisions):
        assert one.is_accepted == (one.uniform <= one.chance)
        assert following.current == (one.proposed if one.is_accepted else one.current)


def test_a_seed_fixes_the_sample():
    def shares(seed):
        return list(Run(Induction(G2, Options(samples=500, seed=seed)), Field()).shares(500))

    assert shares(1) == shares(1) != shares(2)


@pytest.mark.parametrize("rho", [0, 0.5, 0.9])
def test_the_effective_size_of_an_autoregressive_series(rho):
    series = lfilter([1], [1, -rho], np.random.default_rng(0).normal(size=100_000))
    assert effective_size(series) == pytest.approx(100_000 * (1 - rho) / (1 + rho), rel=0.1)


def test_a_stuck_chain_is_worth_one_sample():
    chain = run_chain(np.array([50.0] + [0] * 99), np.full(100, 0.5))
    assert (chain.acceptance_rate, chain.effective_size) == (0, 1)


def test_z_of_an_infinite_language_is_within_its_stated_error():
    field = Field((read_feature("a"),), (np.log(1.2),))
    z = 1 / 2 * 0.6 / (1 - 0.6)
    fits = [Induction(RUNS, Options(samples=500, seed=seed)).fit(field) for seed in range(40)]
    misses = [(fit.log_z - np.log(z)) / fit.error for fit in fits]
    assert abs(np.mean(misses)) < 0.5
    assert 0.7 < np.std(misses) < 1.4


def test_an_estimate_of_z_never_gives_the_corpus_more_than_all():
    fit = Induction(RUNS, Options(samples=100)).fit(Field((read_feature("(A y)"),), (9.0,)))
    assert 0 < fit.probabilities.sum() < 1


def test_sampled_induction_comes_near_the_exact_answer():
    induction = Induction(G2, Options(sample=True, samples=20_000))
    assert induction.is_sampled
    assert induction.stages()[-1].fit.divergence < 0.001


@pytest.mark.parametrize("name", ["agreement", "cross-serial"])
def test_a_field_beats_counting_on_an_infinite_language(name):
    induction = Induction(read_study(*example(name)), Options(samples=2000, features=4))
    erf, last = induction.erf, induction.stages()[-1].fit
    assert erf.divergence - last.divergence > 3 * (erf.error + last.error) > 0
