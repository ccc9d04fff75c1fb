import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from explorer import ExplorerError
from explorer.scoring.brackets import Score
from explorer.scoring.significance import MEASURES, SHUFFLES, differences, intervals


def rivals(seed, sentences):
    """Two parsers' counts on the same gold trees. Some sentences have no parse."""
    rng = random.Random(seed)
    golds = [rng.randint(1, 12) for _ in range(sentences)]

    def parse(gold, skill):
        test = 0 if rng.random() < 0.1 else max(gold + rng.randint(-2, 2), 1)
        return Score(sum(rng.random() < skill for _ in range(min(gold, test))), gold, test)

    return [parse(gold, 0.8) for gold in golds], [parse(gold, 0.6) for gold in golds]


def exact(scores, measure):
    total = sum(scores, Score())
    whole = {"precision": total.test, "recall": total.gold}
    whole["f1"] = Fraction(total.gold + total.test, 2)
    return 100 * Fraction(total.matched) / whole[measure] if whole[measure] else 0


@pytest.mark.parametrize("seed", range(6))
def test_p_is_that_of_every_possible_swap(seed):
    first, second = rivals(seed, 3 + seed)
    choices = [[(one, other), (other, one)] for one, other in zip(first, second, strict=True)]
    swaps = [list(zip(*pairs, strict=True)) for pairs in product(*choices)]
    for measure, found in differences(first, second).items():
        gaps = [exact(one, measure) - exact(other, measure) for one, other in swaps]
        p = sum(abs(gap) >= abs(gaps[0]) for gap in gaps) / len(gaps)
        assert found.points == pytest.approx(float(gaps[0]))
        assert found.p == pytest.approx(p, abs=4 * (p * (1 - p) / SHUFFLES) ** 0.5 + 1e-4)


def test_intervals_are_the_quantiles_of_every_possible_resample():
    first, second = rivals(1, 5)
    draws = list(product(range(5), repeat=5))
    alone, paired = intervals(first), differences(first, second)
    for measure in MEASURES:
        one, other = (
            np.array([float(exact([scores[at] for at in draw], measure)) for draw in draws])
            for scores in (first, second)
        )
        for (low, high), values in (alone[measure], one), (paired[measure].interval, one - other):
            bounds = np.quantile(values, [0.012, 0.04, 0.96, 0.988])
            assert bounds[0] - 1e-9 <= low <= bounds[1] + 1e-9
            assert bounds[2] - 1e-9 <= high <= bounds[3] + 1e-9


def test_a_model_does_not_differ_from_itself_and_p_is_never_zero():
    first, _ = rivals(0, 200)
    assert set(differences(first, first).values()) == {(0, (0, 0), 1)}
    unparsed = [Score(0, score.gold, 0) for score in first]
    assert {found.p for found in differences(first, unparsed).values()} == {1 / (SHUFFLES + 1)}


def test_results_follow_the_seed_and_reverse_with_the_models():
    first, second = rivals(2, 12)
    found = differences(first, second)["f1"]
    assert found == differences(first, second)["f1"] != differences(first, second, seed=1)["f1"]
    opposite = differences(second, first)["f1"]
    assert opposite.summary() == pytest.approx(found.reversed().summary())


@pytest.mark.parametrize("score", [Score(1, 2, 3), Score(0, 2, 0), Score(0, 0, 1), Score()])
def test_one_sentence_has_its_own_score_for_an_interval(score):
    for measure, interval in intervals([score]).items():
        assert interval == pytest.approx([getattr(score, measure)] * 2)


def test_bad_input_is_named():
    with pytest.raises(ExplorerError, match="first model has 2 and the second 1"):
        differences([Score()] * 2, [Score()])
    with pytest.raises(ExplorerError, match="at least one sentence"):
        intervals([])
