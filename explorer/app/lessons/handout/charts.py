"""A Vega-Lite chart as an SVG, in the colours of the page around it."""

import hashlib
import json
import re
from typing import Any

import pyarrow
import vl_convert

from explorer.draw.charts import GREY

_INK = {"labelColor": "currentColor", "titleColor": "currentColor", "titleFontWeight": "normal"}
_THEME: dict[str, dict[str, Any]] = {
    "axis": _INK | {"gridColor": GREY, "gridOpacity": 0.25, "domain": False, "ticks": False}
    | {"labelPadding": 6, "titlePadding": 10},
    "axisX": {"grid": False},
    "legend": _INK,
    "header": _INK,
    "title": {"color": "currentColor"},
    "text": {"color": "currentColor"},
    "view": {"stroke": None},
}  # fmt: skip
"""This stands in for Streamlit's theme. A chart's own choices outrank it."""
_HEIGHT = 350


def records(arrow: bytes) -> list[dict[str, Any]]:
    """Return the rows of a table as Streamlit sends it, with None for a number that is missing."""
    table = pyarrow.ipc.open_stream(arrow).read_pandas()
    rows: list[dict[str, Any]] = json.loads(table.to_json(orient="records", double_precision=15))
    return rows


def chart_svg(chart: Any, width: int) -> str:
    """Draw one of Streamlit's chart elements, so many pixels wide."""
    spec = json.loads(chart.spec)
    spec["datasets"] = spec.get("datasets", {}) | {
        dataset.name: records(dataset.data.data) for dataset in chart.datasets
    }
    if chart.data.data:
        spec["data"] = {"values": records(chart.data.data)}
    config = spec.setdefault("config", {})
    config |= {part: theme | config.get(part, {}) for part, theme in _THEME.items()}
    spec |= {"width": width, "height": spec.get("height", _HEIGHT), "background": "transparent"}
    svg = vl_convert.vegalite_to_svg(spec, allowed_base_urls=[])
    # Every chart numbers its clipping paths from 1, and they all share one document.
    prefix = f"chart-{hashlib.sha256(svg.encode()).hexdigest()[:8]}-"
    return re.sub(r'(?<= id=")|(?<=="url\(#)', prefix, svg)
