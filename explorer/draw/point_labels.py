"""Where the labels of a scatter plot go. One that has no room is left off."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from explorer.draw.text import text_width

_RADIUS = 5
_MARGIN = 2
"""How much further from a label any other point must be than its own."""


class Side(NamedTuple):
    """How a label hangs from its point. `dy` leads down to the middle of the text."""

    align: Literal["left", "center", "right"]
    dx: int
    dy: int


_SIDES = (
    Side("left", 12, 0),
    Side("right", -12, 0),
    Side("center", 0, -16),
    Side("center", 0, 17),
    Side("left", 5, -14),
    Side("right", -5, -14),
    Side("left", 5, 15),
    Side("right", -5, 15),
)


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def fits(self, width: float, height: float) -> bool:
        return self.left >= 0 and self.top >= 0 and self.right <= width and self.bottom <= height

    def distance(self, point: tuple[float, float]) -> float:
        x, y = point
        across, down = max(self.left - x, 0, x - self.right), max(self.top - y, 0, y - self.bottom)
        return math.hypot(across, down)


def place_labels(
    texts: Sequence[str],
    points: Sequence[tuple[float, float]],
    plot: tuple[float, float],
    size: float,
) -> list[Side | None]:
    """Find each label a side where it is clear of the others and plainly nearest its own point.

    Earlier labels choose first. The very first need only cover no point. All sizes are in pixels.

    >>> place_labels(["NP", "VP", "too long to fit"], [(65, 9), (35, 9), (50, 9)], (100, 18), 13)
    [Side(align='left', dx=12, dy=0), Side(align='right', dx=-12, dy=0), None]
    """
    taken: list[Box] = []
    sides: list[Side | None] = [None] * len(texts)
    for index, (text, point) in enumerate(zip(texts, points, strict=True)):
        others = [*points[:index], *points[index + 1 :]]
        for side in _SIDES:
            box = _label_box(text_width(text, size), size, point, side)
            room = box.distance(point) + _MARGIN if index else _RADIUS
            is_clear = all(box.distance(other) >= room for other in others)
            if is_clear and box.fits(*plot) and not any(map(box.overlaps, taken)):
                taken.append(box)
                sides[index] = side
                break
    return sides


def _label_box(width: float, height: float, point: tuple[float, float], side: Side) -> Box:
    left = point[0] + side.dx - width * {"left": 0, "center": 0.5, "right": 1}[side.align]
    top = point[1] + side.dy - height / 2
    return Box(left - 2, top - 1, left + width + 2, top + height + 1)
