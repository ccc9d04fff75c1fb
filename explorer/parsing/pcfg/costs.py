"""Rule probabilities as integer costs, so that ties are exact and the same on every machine.

A cost is −ln p in fixed point. The logarithm of a count is the sum of the rounded logarithms of
its prime factors, so two parses of equal probability have equal costs even when their rules
differ (1/2 · 1/3 against 1/6). `Decimal.ln` is correctly rounded, which `math.log` need not be.
"""

from decimal import Context
from functools import lru_cache
from math import isqrt

_CONTEXT = Context(prec=30)
_HUGE = 2**32
"""No treebank's counts reach this, but a typed probability's digits can. Factorising such a number
could take years, so only small primes are tried, and a tie that needs a large one may be missed."""
_SMALL_FACTOR = 2**10


def cost(count: int, total: int, scale: int) -> int:
    """Return −ln(count / total) · scale. It is zero only for certainty, so no unary cycle is free.

    >>> cost(1, 2, 2**30) + cost(1, 3, 2**30) == cost(1, 6, 2**30)
    True
    """
    return max(_log(total, scale) - _log(count, scale), int(count < total))


@lru_cache(maxsize=2**16)
def _log(number: int, scale: int) -> int:
    for factor in range(2, (isqrt(number) if number < _HUGE else _SMALL_FACTOR) + 1):
        if number % factor == 0:
            return _log(factor, scale) + _log(number // factor, scale)
    return round(_CONTEXT.multiply(_CONTEXT.ln(number), scale))
