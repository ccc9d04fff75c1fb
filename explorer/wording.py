"""How messages and pages write a count, so that none of them says "1 trees"."""


def count(number: int, noun: str, plural: str = "") -> str:
    """Return the number with its noun. Give `plural` unless it is the noun with an s.

    >>> count(1, "tree"), count(3914, "tree"), count(2, "entry", "entries")
    ('1 tree', '3,914 trees', '2 entries')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
