"""What each split is worth inside the best pipeline."""

from collections.abc import Sequence

from explorer.treebank.treebank import Treebank

_BASE = "best"


def show(treebank: Treebank, _: Sequence[str]) -> None:
    pass
