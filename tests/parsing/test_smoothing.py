from collections import Counter

import numpy as np
import pytest

from explorer.parsing.smoothing import UNSEEN, Counts, WittenBell, context_keys


def test_witten_bell_by_hand():
    """Context 0 saw outcomes 0, 0, 1: two types, so 2 × 3 events are added to its three."""
    smoothed = WittenBell([[np.array([0, 0, 0, 2])]], np.array([0, 0, 1, 1]), multiplier=3)
    found = smoothed([[np.array([[0], [1], [9]])]], np.array([0, 1, 7]), np.array(0.25))
    assert found == pytest.approx(np.array([[3.5 / 9, 2.5 / 9, 1.5 / 9], [0.25] * 3, [0.25] * 3]))


@pytest.mark.parametrize("size", [0, 1, 200])
def test_counts_agree_with_a_counter(size):
    random = np.random.default_rng(size)
    rows, weights = random.integers(5, size=(size, 3)), random.integers(1, 3, size)
    counts = Counts(context_keys(rows.T[:2]), rows[:, 2], weights)
    seen = Counter(map(tuple, np.repeat(rows, weights, axis=0).tolist()))
    asked = random.integers(UNSEEN, 6, size=(300, 3))
    numbers = counts.find(context_keys(asked.T[:2]), asked[:, 2])
    for row, context, event in zip(map(tuple, asked.tolist()), *numbers, strict=True):
        alike = [count for other, count in seen.items() if other[:2] == row[:2]]
        assert counts.count[event] == seen[row]
        assert counts.total[context] == sum(alike)
        assert (counts.types[context], counts.singletons[context]) == (len(alike), alike.count(1))
