"""Turn what Streamlit drew into HTML. Any page will do, since none is known here by name."""

import json
from collections.abc import Sequence
from html import escape
from itertools import groupby
from typing import Any

from explorer.app.internals import Drawn
from explorer.app.lessons.handout.charts import chart_svg, records
from explorer.app.lessons.handout.controls import caption, is_caption, without_hints
from explorer.app.lessons.handout.prose import line, paragraphs

WIDTH = 1040
"""The pixels that a view has on a wide screen and on paper, as in handout.css."""
_PHONE_WIDTH, _GAP = 350, 16
_UNSEEN = "unseen-"
"""The keys of components that show nothing begin with this."""
_DOWNLOADS = "to take away"
"""The titles of folds that hold files end with this."""


class Converter:
    """It collects the components that it meets, so that the file holds each of them once."""

    def __init__(self) -> None:
        self.components: dict[str, Any] = {}
        self.data: dict[str, int] = {}
        """Each component's JSON, with its number."""

    def html(self, part: Drawn, width: float = WIDTH) -> str:
        if part.key.startswith(_UNSEEN):
            return ""
        if part.size.pixel_width:
            width = min(width, part.size.pixel_width)
        return self._block(part, width) if part.is_block else self._element(part, width)

    def _block(self, block: Drawn, width: float) -> str:
        kind, proto = block.kind, block.proto
        if kind in ("popover", "dialog") or (kind == "expandable" and _DOWNLOADS in proto.label):
            return ""
        widths = _widths(block.children, width)
        parts = list(filter(None, map(self.html, block.children, widths)))
        if not parts or (kind == "flex_container" and all(map(is_caption, parts))):
            return "".join(parts)
        inside = "".join(
            f'<div class="choices">{"".join(run)}</div>' if are_captions else "".join(run)
            for are_captions, run in groupby(parts, is_caption)
        )
        if kind in ("expandable", "tab"):
            state = " open" if kind == "tab" or proto.expanded else ""
            title = f"<summary>{line(proto.label)}</summary>"
            return (
                f'<details class="fold"{state}>{title}<div class="stack">{inside}</div></details>'
            )
        is_row = kind == "flex_container" and proto.direction == proto.HORIZONTAL
        classes = ["row" if is_row else "stack", *([f"st-key-{block.key}"] if block.key else [])]
        styles = []
        if kind == "column":
            classes.append("column")
            styles.append(f"flex-grow: {proto.weight:.3f}")
        elif is_row and proto.align == proto.ALIGN_CENTER:
            classes.append("centred")
        if getattr(proto, "border", False) or getattr(proto, "show_border", False):
            classes.append("bordered")
        if block.size.pixel_height:
            classes.append("scrolls")
            styles.append(f"--height: {block.size.pixel_height}px")
        if block.size.is_snug:
            classes.append("snug")
        style = f' style="{"; ".join(styles)}"' if styles else ""
        return f'<div class="{escape(" ".join(classes))}"{style}>{inside}</div>'

    def _element(self, element: Drawn, width: float) -> str:
        proto = element.proto
        match element.kind:
            case "html" if proto.body.startswith('<p class="te-text'):
                return without_hints(proto.body)
            case "html":  # The app escapes all that it puts there.
                is_text = not proto.unsafe_allow_javascript and not proto.body.startswith("<style")
                return str(proto.body) if is_text else ""
            case "heading":
                tag = "h3" if proto.tag == "h1" else "h4"
                return f"<{tag}>{line(proto.body)}</{tag}>"
            case "markdown" if not proto.help:  # With help, it is the label of a control.
                small = " te-small" if proto.element_type == proto.CAPTION else ""
                return f'<div class="prose{small}">{paragraphs(proto.body)}</div>'
            case "text":
                return f'<p class="te-text snug">{escape(proto.body)}</p>'
            case "code":
                style = ' class="wraps"' if proto.wrap_lines else ""
                return f"<pre{style}>{escape(proto.code_text)}</pre>"
            case "metric":
                value = f"<strong>{line(proto.body)}</strong> {line(proto.delta)}"
                return f'<p class="metric snug"><span>{line(proto.label)}</span>{value}</p>'
            case "dataframe":
                return _table(records(proto.arrow_data.data))
            case "vega_lite_chart":
                return _chart(proto, round(width))
            case "bidi_component":
                return self._component(proto)
        return caption(element.kind, proto)

    def _component(self, component: Any) -> str:
        self.components.setdefault(component.component_name, component)
        data = component.json or component.mixed.json or json.dumps(None)
        number = self.data.setdefault(data, len(self.data))
        name = escape(component.component_name)
        return f'<div data-component="{name}" data-number="{number}"></div>'


def _widths(parts: Sequence[Drawn], width: float) -> list[float]:
    """Share a width among columns. Anything else may take it all."""
    room = width - _GAP * (len(parts) - 1)
    return [room * part.proto.weight if part.kind == "column" else width for part in parts]


def _chart(chart: Any, width: int) -> str:
    """Draw a wide chart for a phone too, where its type would shrink past reading."""
    wide = chart_svg(chart, width)
    if width < 1.3 * _PHONE_WIDTH:
        return f'<div class="chart">{wide}</div>'
    narrow = chart_svg(chart, _PHONE_WIDTH)
    return f'<div class="chart wide">{wide}</div><div class="chart narrow">{narrow}</div>'


def _table(rows: Sequence[dict[str, Any]]) -> str:
    def cell(value: object) -> str:
        text = "" if value is None else f"{value:.4g}" if isinstance(value, float) else str(value)
        return f"<td>{escape(text)}</td>"

    if not rows:
        return ""
    header = "".join(f"<th>{escape(name)}</th>" for name in rows[0])
    body = "".join(f"<tr>{''.join(map(cell, row.values()))}</tr>" for row in rows)
    return f'<div class="prose scrolls"><table><tr>{header}</tr>{body}</table></div>'
