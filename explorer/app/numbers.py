"""How pages write probabilities. They come as logarithms, since many are too small for a float."""

import math

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def probability(log: float) -> str:
    """Write a probability to three digits, given its natural logarithm.

    >>> probability(math.log(0.0312)), probability(-1000), probability(math.log(9.999e-6))
    ('0.0312', '5.08×10⁻⁴³⁵', '1.00×10⁻⁵')
    """
    if log == -math.inf or log > math.log(0.001):
        return f"{math.exp(log):.3g}"
    power = math.floor(log / math.log(10))
    digits, carry = f"{math.exp(log - power * math.log(10)):.2e}".split("e")
    return f"{digits}×10{str(power + int(carry)).translate(_RAISED)}"


def percent(share: float) -> str:
    """Write a share as a percentage, without rounding it to none or all.

    >>> percent(0.5), percent(1e-9), percent(0), percent(0.99999)
    ('50.0%', '<0.1%', '0%', '>99.9%')
    """
    if 0.9995 <= share < 1 - 1e-9:
        return ">99.9%"
    return f"{share:.1%}" if share >= 0.0005 else "<0.1%" if share else "0%"


def times(log_odds: float) -> str:
    """Write a ratio, given its natural logarithm."""
    if log_odds > math.log(1e9):
        return f"over 10^{int(log_odds / math.log(10))} times"
    return f"{math.exp(log_odds):,.{2 if log_odds < 1 else 1 if log_odds < 4 else 0}f} times"


def short_probability(probability: float) -> str:
    """Write a probability in at most three decimals.

    >>> [short_probability(p) for p in (1, 0.996, 0.304, 0.0421, 0.00007, 0)]
    ['1', '0.996', '0.30', '0.042', '<0.001', '0']
    """
    if probability in (0, 1):
        return f"{probability:.0f}"
    if probability < 0.0005:
        return "<0.001"
    return f"{probability:.{2 if 0.0995 <= probability < 0.995 else 3}f}"
