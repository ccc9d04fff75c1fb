"""Where the labels of a scatter plot go. One that has no room is left off."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from explorer.draw.text import text_width

_RADIUS = 5


class Side(NamedTuple):
    """How a label hangs from its point. `dy` leads down to the middle of the text."""

    align: Literal["left", "center", "right"]
    dx: int
    dy: int


SIDES = {
    "right": Side("left", 12, 0),
    "left": Side("right", -12, 0),
    "above": Side("center", 0, -16),
    "below": Side("center", 0, 17),
}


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
) -> list[str | None]:
    """The first of `SIDES` where each label covers no point and no earlier label. All in pixels.

    >>> place_labels(["NP", "VP", "too long to fit"], [(50, 9), (40, 9), (45, 9)], (100, 18), 13)
    ['right', 'left', None]
    """
    width, height = plot
    taken = [Box(x - _RADIUS, y - _RADIUS, x + _RADIUS, y + _RADIUS) for x, y in points]
    sides: list[str | None] = []
    for text, point in zip(texts, points, strict=True):
        for name, side in SIDES.items():
            box = _label_box(text_width(text, size), size, point, side)
            is_inside = box.left >= 0 and box.top >= 0 and box.right <= width
            if is_inside and box.bottom <= height and not any(map(box.overlaps, taken)):
                taken.append(box)
                sides.append(name)
                break
        else:
            sides.append(None)
    return sides


def _label_box(width: float, height: float, point: tuple[float, float], side: Side) -> Box:
    left = point[0] + side.dx - width * {"left": 0, "center": 0.5, "right": 1}[side.align]
    top = point[1] + side.dy - height / 2
    return Box(left - 2, top - 1, left + width + 2, top + height + 1)
