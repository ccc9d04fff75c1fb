"""Short names for a W-grammar's symbols, which stay different whatever the labels contain."""

from collections import Counter
from collections.abc import Hashable

from explorer.papers.collins.model.rules import LEFT
from explorer.papers.wgrammars.model.grammar import Symbol, Variable

_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Names:
    """
    >>> name = Names()
    >>> name("one thing", "L:NP"), name("another", "L:NP"), name("one thing", "L:NP")
    ('L:NP', 'L:NP₂', 'L:NP')
    """

    def __init__(self) -> None:
        self._given: dict[Hashable, str] = {}
        self._uses: Counter[str] = Counter()

    def __call__(self, thing: Hashable, wish: str) -> str:
        if thing not in self._given:
            name = wish
            while self._uses[name]:
                self._uses[wish] += 1
                name = wish + str(self._uses[wish]).translate(_LOWERED)
            self._uses[name] += 1
            self._given[thing] = name
        return self._given[thing]


def chain_body(side: int, modifier: Symbol, rest: Variable) -> tuple[Symbol, ...]:
    """The modifier is next to the head, and the rest of its chain further out."""
    return (rest, modifier) if side == LEFT else (modifier, rest)
