"""Where the labels of a scatter plot go. One that has no room is left off."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from explorer.draw.text import text_width

_RADIUS = 5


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


def place_labels(
    texts: Sequence[str],
    points: Sequence[tuple[float, float]],
    plot: tuple[float, float],
    size: float,
) -> list[Side | None]:
    """The first side where each label covers no point and no earlier label. All in pixels.

    A name beside a heap would not say which point it means, so there only the first is given.

    >>> place_labels(["NP", "VP", "too long to fit"], [(65, 9), (35, 9), (50, 9)], (100, 18), 13)
    [Side(align='left', dx=12, dy=0), Side(align='right', dx=-12, dy=0), None]
    """
    width, height = plot
    taken = [Box(x - _RADIUS, y - _RADIUS, x + _RADIUS, y + _RADIUS) for x, y in points]
    sides: list[Side | None] = []
    for text, point in zip(texts, points, strict=True):
        is_in_heap = sum(math.dist(point, other) < 2 * _RADIUS for other in points) > 1
        for side in () if is_in_heap and sides else _SIDES:
            box = _label_box(text_width(text, size), size, point, side)
            is_inside = box.left >= 0 and box.top >= 0 and box.right <= width
            if is_inside and box.bottom <= height and not any(map(box.overlaps, taken)):
                taken.append(box)
                sides.append(side)
                break
        else:
            sides.append(None)
    return sides


def _label_box(width: float, height: float, point: tuple[float, float], side: Side) -> Box:
    left = point[0] + side.dx - width * {"left": 0, "center": 0.5, "right": 1}[side.align]
    top = point[1] + side.dy - height / 2
    return Box(left - 2, top - 1, left + width + 2, top + height + 1)
