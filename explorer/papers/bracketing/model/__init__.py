"""Transformation-based bracketing (Brill 1993).

Read `rules`, `bracketing` and `learner` beside the paper. `batch`, `candidates` and `kernels` do
the same for many sentences at once; they import Numba, as `learner` does.
"""
