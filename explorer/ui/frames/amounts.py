import math

from explorer.ui.numbers import probability


def amount(value: float) -> str:
    """A probability, flow or odds, to three figures.

    >>> amount(0), amount(0.03125), amount(2e-7), amount(1234.5)
    ('0', '0.0312', '2.00×10⁻⁷', '1,234')
    """
    if value >= 100:
        return f"{value:,.0f}"
    return probability(math.log(value)) if 0 < value < 0.001 else f"{value:.3g}"
