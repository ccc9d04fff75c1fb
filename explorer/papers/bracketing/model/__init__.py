"""The learner and its rules. The README gives an order to read them in.

`batch`, `kernels`, `learner`, `parser` and `corrector` import Numba, which is slow, so code outside
this folder imports them only where it needs them.
"""
