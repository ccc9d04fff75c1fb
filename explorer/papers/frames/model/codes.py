"""Labels and head words as numbers, so that many rules are scored at once."""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.frames.model.frame import HEAD, Frame
from explorer.parsing.smoothing import UNSEEN, Ints

END = 0
"""What ends a side: the head on the left, and the end of the frame on the right."""


class Codes:
    def __init__(self, labels: Iterable[str], heads: Iterable[str]) -> None:
        self.symbols = (HEAD, *sorted(set(labels) - {HEAD}))
        """What each code stands for. `END` is the head's."""
        self.start = len(self.symbols)
        """Pads a history that is too short."""
        self._symbols = {symbol: code for code, symbol in enumerate(self.symbols)}
        self._heads = {head: code for code, head in enumerate(dict.fromkeys(heads))}

    def of_heads(self, heads: Iterable[str]) -> Ints:
        return np.array([self._heads.get(head, UNSEEN) for head in heads], np.int64)

    def of_labels(self, labels: Iterable[str]) -> Ints:
        try:
            return np.fromiter(map(self._symbols.__getitem__, labels), np.int64)
        except KeyError as error:
            raise ExplorerError(f"No training frame has the label “{error.args[0]}”.") from None

    def steps(self, frames: Sequence[Frame], history: int) -> tuple[Ints, Ints]:
        """Each step of writing the frames left to right, and which frame owns it.

        A row holds the side (0 is left), the last `history` symbols (the latest first), and the
        symbol written.
        """
        written = self.of_labels(chain.from_iterable((*frame, HEAD) for frame in frames))
        lengths = np.array([len(frame) + 1 for frame in frames], np.int64)
        owners = np.repeat(np.arange(len(frames)), lengths)
        positions = np.arange(len(written)) - (np.cumsum(lengths) - lengths)[owners]
        ends = written == END
        sides = (np.cumsum(ends) - ends) % 2
        before = [
            np.where(positions >= back, np.roll(written, back), self.start)
            for back in range(1, history + 1)
        ]
        return np.column_stack([sides, *before, written]), owners
