"""Eisner's Figure 1 as SVG. Every part has a fixed place, so nothing jumps when a weight moves."""

from collections.abc import Mapping
from math import exp, hypot, sqrt

from explorer.draw.text import FONT
from explorer.papers.frames.model.sandbox import (
    ARCS,
    HALT,
    RULES,
    START,
    VERBS,
    Arc,
    Sandbox,
    vertices_of,
)

_Place = tuple[float, float]
_WIDTH, _HEIGHT, _HALF = 680, 362, 344
_BOX = 64, 20
"""Half of a vertex's width and height."""
_PLACES = (166, 62), (68, 160), (68, 282), (268, 221)
"""These are the centres of one verb's vertices, in the order of `vertices_of`."""
_HALTS = {1: (26, 92), 2: (196, 344), 3: (300, 312)}
_LABELS = {
    (0, 1): (146, 114),
    (0, 3): (254, 122),
    (1, 2): (26, 218),
    (2, 1): (108, 218),
    (1, 3): (172, 158),
    (2, 3): (186, 272),
    (1, None): (74, 106),
    (2, None): (116, 332),
    (3, None): (262, 268),
}
"""An arc's label goes here, by the arc's source and target. A target of None is HALT."""
_SHIFTS = {(1, 2): -10, (2, 1): 14}
_ARC, _LIT = "var(--st-primary-color, #2f86c5)", "var(--accent, #d9822b)"
_FACTOR = (
    f'font-weight="700" style="fill:{_LIT};stroke:var(--paper, #fff);stroke-width:4" '
    'paint-order="stroke"'
)
"""This is the style of a perturbation's exp π, beside its rule."""
_FACTOR_DROPS = (35, -25, -25) * len(VERBS)


def draw_figure_one(
    sandbox: Sandbox,
    flow: Mapping[str, float],
    notes: Mapping[str, str],
    lit: str | None = None,
) -> str:
    """Draw the graph. An arc's width follows its `flow`, and `notes` go under the vertices."""
    places = {START: (_WIDTH / 2, 22.0)} | {
        vertex: (x + side * _HALF, y)
        for side, verb in enumerate(VERBS)
        for vertex, (x, y) in zip(vertices_of(verb), _PLACES, strict=True)
    }
    carried = {arc: flow.get(arc.source, 0) * sandbox.passed(arc) for arc in ARCS}
    most = max(1, *carried.values())
    arcs = (
        _arc(arc, places, sandbox.probability(arc), carried[arc] / most, arc.source == lit)
        for arc in ARCS
    )
    boxes = (_vertex(name, at, notes.get(name, ""), name == lit) for name, at in places.items())
    factors = (
        _text(places[rule][0] + 42, places[rule][1] + down, f"× {exp(pi):.2f}", _FACTOR)
        for rule, pi, down in zip(RULES, sandbox.perturbations, _FACTOR_DROPS, strict=True)
        if pi
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" '
        f'font-family="{FONT}" font-size="14" text-anchor="middle" style="max-height:58vh" '
        f'aria-label="The graph of Figure 1">{"".join([*arcs, *boxes, *factors])}</svg>'
    )


def _arc(arc: Arc, places: Mapping[str, _Place], p: float, share: float, is_lit: bool) -> str:
    side, verb = next(
        (side, verb) for side, verb in enumerate(VERBS) if verb in arc.source + arc.target
    )
    own, left = vertices_of(verb), side * _HALF
    source, shift, halt = places[arc.source], 0, ""
    if arc.source == START:
        target = places[arc.target]
        start, end = _rim(source, target), _rim(target, source)
        x, y = (start[0] + end[0]) / 2 + (12 if side else -12), start[1] - 6
        label = _text(x, y, f"{p:.2f}", 'font-weight="600"')
    else:
        key = own.index(arc.source), None if arc.target == HALT else own.index(arc.target)
        if arc.target == HALT:
            target = _HALTS[key[0]][0] + left, _HALTS[key[0]][1]
            end = _rim(target, source, (20, 9))
            halt = _text(target[0], target[1] + 5, HALT, 'font-size="13" font-weight="600"')
        else:
            target, shift = places[arc.target], _SHIFTS.get(key, 0)  # type: ignore[arg-type]
            end = _rim(target, source)
        start, (x, y) = _rim(source, target), _LABELS[key]
        weights = "+".join(f"θ{feature}" for feature in arc.features)
        label = _text(x + left, y, weights, 'font-size="12.5" opacity="0.8"')
        label += _text(x + left, y + 15, f"{p:.2f}", 'font-weight="600"')
    ends = [(x + shift, y) for x, y in (start, end)]
    return _arrow(ends[0], ends[1], 1 + 7 * sqrt(share), _LIT if is_lit else _ARC) + label + halt


def _rim(centre: _Place, towards: _Place, box: _Place = _BOX) -> _Place:
    """Return the point where the line towards another point leaves the box around the centre."""
    dx, dy = towards[0] - centre[0], towards[1] - centre[1]
    scale = 1 / max(abs(dx) / (box[0] + 2), abs(dy) / (box[1] + 2))
    return centre[0] + scale * dx, centre[1] + scale * dy


def _arrow(start: _Place, end: _Place, width: float, colour: str) -> str:
    (x, y), length = end, hypot(end[0] - start[0], end[1] - start[1])
    dx, dy = (x - start[0]) / length, (y - start[1]) / length
    head, wing = 8 + width, 3.5 + 0.7 * width
    neck_x, neck_y = x - head * dx, y - head * dy
    return (
        f'<path d="M{start[0]:.1f} {start[1]:.1f}L{neck_x + dx:.1f} {neck_y + dy:.1f}" '
        f'style="stroke:{colour}" stroke-width="{width:.1f}"/>'
        f'<path d="M{x:.1f} {y:.1f}L{neck_x - wing * dy:.1f} {neck_y + wing * dx:.1f}'
        f'l{2 * wing * dy:.1f} {-2 * wing * dx:.1f}Z" style="fill:{colour}"/>'
    )


def _vertex(name: str, place: _Place, note: str, is_lit: bool) -> str:
    (x, y), (dx, dy) = place, _BOX
    outline = f"stroke:{_LIT};stroke-width:3.5" if is_lit else "stroke:var(--ink, #1b1f24)"
    return (
        f'<rect x="{x - dx}" y="{y - dy}" width="{2 * dx}" height="{2 * dy}" '
        f'rx="{6 if name in RULES else dy}" fill-opacity="0.06" style="{outline}"/>'
        + _text(x, y + (-3 if note else 5), name, 'font-weight="600"')
        + _text(x, y + 13, note, 'font-size="12.5"')
    )


def _text(x: float, y: float, text: str, paint: str) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" {paint}>{text}</text>'
