import math

from explorer.app.numbers import probability


def amount(value: float) -> str:
    """A probability, flow or odds, to three figures.

    >>> amount(0), amount(0.03125), amount(0.7), amount(2e-7), amount(99.99), amount(1234.5)
    ('0', '0.0312', '0.700', '2.00×10⁻⁷', '100', '1,234')
    """
    if value >= 99.95 or round(value, 12) == 1 or value == 0:
        return f"{value:,.0f}"
    return probability(math.log(value)) if 0 < value < 0.001 else f"{value:#.3g}"
