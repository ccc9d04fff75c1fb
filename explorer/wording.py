"""How messages and pages write a count or a list, so that none of them says "1 trees"."""

from collections.abc import Iterable, Sequence


def count(number: int, noun: str, plural: str = "") -> str:
    """Return the number with its noun. Give `plural` unless it is the noun with an s.

    >>> count(1, "tree"), count(3914, "tree"), count(2, "entry", "entries")
    ('1 tree', '3,914 trees', '2 entries')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(names: Iterable[object], conjunction: str = "and") -> str:
    """Join names as a sentence lists them.

    >>> listed(["id"]), listed(["id", "nbar", "parent"], "or")
    ('id', 'id, nbar or parent')
    """
    texts = list(map(str, names))
    return f" {conjunction} ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def one_of(names: Iterable[object]) -> str:
    return listed(names, "or")


def some(names: Sequence[str], conjunction: str = "and", shown: int = 5) -> str:
    """List the first few names, and count the rest.

    >>> some("abcdefg")
    'a, b, c, d, e and 2 more'
    """
    rest = [f"{len(names) - shown:,} more"] if len(names) > shown else []
    return listed([*names[:shown], *rest], conjunction)


def elided(words: Sequence[str], most: int, first: int, last: int = 1) -> str:
    """Join words. Of more than `most`, keep only so many of the first and of the last.

    >>> elided("abcd", most=4, first=2), elided("abcde", most=4, first=2)
    ('a b c d', 'a b … e')
    """
    return " ".join(words if len(words) <= most else [*words[:first], "…", *words[-last:]])
