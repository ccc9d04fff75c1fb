"""Figure 1 against its paths, written out here from the paper."""

import random
from collections import Counter
from math import exp, log, nan

import pytest

from explorer import ExplorerError
from explorer.papers.frames.model.sandbox import RULES, Sandbox, contrast


def by_paths(sandbox):
    """The flow and the halting mass of each rule, from every path of any weight to speak of."""
    t, pi = sandbox.weights, dict(zip(RULES, sandbox.perturbations, strict=True))
    flow, halted = Counter(), Counter()
    for verb, share, exception in ("fund", 11 / 13, t[8]), ("merge", 2 / 13, t[9]):
        a, b, c = (f"To {verb} {frame}" for frame in ("NP", "PP NP", "NP PP"))
        scores = {
            verb: {a: t[1], c: t[2] + exception},
            a: {None: t[0], b: t[3] + t[4], c: t[3] + t[5] + exception},
            b: {None: t[0], a: t[6], c: t[7] + exception},
            c: {None: t[0]},
        }
        paths = [(verb, share)]
        while paths:
            last, weight = paths.pop()
            flow[last] += weight
            weight *= exp(pi.get(last, 0)) / sum(map(exp, scores[last].values()))
            for target, score in scores[last].items():
                if target is None:
                    halted[last] += weight * exp(score)
                elif weight > 1e-15:
                    paths.append((target, weight * exp(score)))
    return flow, halted


def at_random(seed, perturbed=True):
    draw = random.Random(seed).uniform
    weights = tuple(draw(-1, 1) for _ in range(10))
    return Sandbox(weights, tuple(draw(-1, 0.3) * perturbed for _ in RULES))


@pytest.mark.parametrize("perturbed", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_the_solution_is_the_sum_over_paths(seed, perturbed):
    sandbox = at_random(seed, perturbed)
    found, (flow, halted) = sandbox.solve(), by_paths(sandbox)
    assert found.normaliser == pytest.approx(halted.total() if perturbed else 1)
    for rule in RULES:
        assert found.flow[rule] == pytest.approx(flow[rule])
        assert found.probabilities[rule] == pytest.approx(halted[rule] / halted.total())


@pytest.mark.parametrize("seed", range(5))
def test_the_relaxation_rises_to_the_exact_flow(seed):
    sandbox = at_random(seed)
    rounds, exact = sandbox.relax(1e-12), sandbox.solve().flow
    assert rounds[1].vertex == "START"
    for vertex in exact:
        flows = [each.flow[vertex] for each in rounds]
        assert flows == sorted(flows)
    assert rounds[-1].flow == pytest.approx(exact, abs=1e-10)


def test_an_exception_weight_steals_from_siblings_and_a_perturbation_from_all_alike():
    found = contrast(Sandbox((0,) * 8 + (1, 0), (0, 0, 1, 0, 0, 0)))
    stolen, scaled = (
        [each.probabilities[rule] / found.neither.probabilities[rule] for rule in RULES]
        for each in (found.exceptions, found.perturbations)
    )
    assert stolen[1] < stolen[0] < 1 < stolen[2]
    assert stolen[3:] == pytest.approx([1, 1, 1])
    share = 1 / found.perturbations.normaliser
    assert scaled == pytest.approx([share, share, share * exp(1), share, share, share])


def test_the_flow_diverges_just_when_a_loop_gains():
    def perturbed(pi):  # with every weight at 0, each arc of a loop has probability 1/3
        return Sandbox(perturbations=(0, 0, 0, pi, pi, 0))

    assert perturbed(log(3) - 1e-3).solve().flow["To merge NP"] > 10
    with pytest.raises(ExplorerError, match=r"diverges.*To merge NP to To merge PP NP"):
        perturbed(log(3) + 1e-3).solve()
    assert len(perturbed(2).relax(max_steps=30)) == 31


@pytest.mark.parametrize("weights", [(0,) * 9, (nan,) * 10, (1000,) * 10])
def test_bad_weights_are_refused(weights):
    with pytest.raises(ExplorerError, match="10 weights"):
        Sandbox(weights)
