"""What a control had chosen, as a plain caption. Without a server it can choose nothing else."""

import re
from html import escape
from typing import Any

from explorer.app.editor import HINT
from explorer.app.lessons.handout.prose import line

_HINTS = re.compile(
    rf"(?:(?<=>)|(?<=[.?>] ))(?:Click|Drag|Select) (?:an?|any|one|two) [\w ,;&#]*\w\. ?"
    rf"|{re.escape(HINT)}"
)
"""A treebank's sentence is no match, since its full stop is a token and follows a space."""


def caption(kind: str, control: Any) -> str:
    """Return HTML for one of Streamlit's widgets. It is empty if the widget holds no choice."""
    if kind == "menu_button":  # The menu More is lit while it names the open view.
        is_open = control.type == "primary"
        return _chosen("View", line(control.label.removeprefix("More: ")) if is_open else "")
    if kind == "checkbox":
        return _chosen(control.label, "yes" if _value(control) else "")
    if kind in ("selectbox", "multiselect"):  # Their options are plain text, and not Markdown.
        return _chosen(control.label, ", ".join(map(escape, _options(control))))
    if kind in ("radio", "button_group"):
        return _chosen(control.label, ", ".join(map(line, _options(control))))
    if kind == "slider":
        numbers = (_formatted(control, number) for number in _value(control))
        return _chosen(control.label, " to ".join(numbers))
    if kind == "number_input":
        return _chosen(control.label, _formatted(control, _value(control)))
    if kind == "text_input":
        return _chosen(control.label, escape(_value(control) or ""))
    if kind == "text_area" and (text := _value(control)):
        return f'<pre aria-label="{escape(control.label)}">{escape(text)}</pre>'
    return ""


def is_caption(html: str) -> bool:
    return html.startswith('<p class="chosen">')


def without_hints(paragraph: str) -> str:
    """Drop a page's invitations to use its controls.

    >>> without_hints("<p>It has 3 rules. Click a rule to see its tree.</p>")
    '<p>It has 3 rules. </p>'
    """
    rest = _HINTS.sub("", paragraph)
    return "" if re.fullmatch(r"<p[^>]*>\s*</p>", rest) else rest


def _chosen(label: str, html: str) -> str:
    name = line(label.partition(": ")[0].rstrip(":"))  # What follows a colon says how to choose.
    lead = "" if html.startswith(f"{name} ") else f"<span>{name}:</span> "
    return html and f'<p class="chosen">{lead}<bdi>{html}</bdi></p>'


def _field(control: Any, name: str) -> Any:
    is_optional = control.DESCRIPTOR.fields_by_name[name].has_presence
    return None if is_optional and not control.HasField(name) else getattr(control, name)


def _value(control: Any) -> Any:
    return _field(control, "value" if control.set_value else "default")


def _options(control: Any) -> list[str]:
    """Return the chosen options as they are shown."""
    takes_one = hasattr(control, "raw_value")
    chosen = _field(
        control, "default" if not control.set_value else "raw_value" if takes_one else "raw_values"
    )
    chosen = [] if chosen is None else [chosen] if takes_one else list(chosen)
    shown = [getattr(option, "content", option) for option in control.options]
    return chosen if control.set_value else [shown[index] for index in chosen]


def _formatted(control: Any, number: float | None) -> str:
    if number is None:
        return ""
    try:
        return escape(control.format % number)
    except (TypeError, ValueError):  # Streamlit also has formats with names.
        return f"{number:g}"
