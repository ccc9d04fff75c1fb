"""Adding, moving and removing steps, and setting their options. Every edit rewrites the spec."""

import re
from functools import partial
from typing import Any

import streamlit as st

from explorer.app import controls, settings
from explorer.app.settings.composing import STEP
from explorer.app.widgets import tied
from explorer.runtime.options import Option, options_of
from explorer.transforms.registry import NAMED_PIPELINES, TRANSFORMS
from explorer.transforms.spec import expanded_steps, read_step, step_spec

_BOX_WIDTH = 110


def arrange(steps: list[str], chosen: int) -> None:
    """A menu of steps to add, and buttons for the `chosen` one, which is counted from 1."""

    def add() -> None:
        longer = [*(step for step in steps if step != "id"), st.session_state["add-step"]]
        _write(longer, len(longer))

    st.menu_button(
        "Add a step",
        [name for name in TRANSFORMS if name != "id"],
        format_func=lambda name: _plain(f"{name} · {TRANSFORMS[name].title}".rstrip(" ·")),
        icon=":material/add:",
        key="add-step",
        on_click=add,
    )
    st.space("stretch")
    if not chosen:
        st.caption("Choose a step to change it.", width="content")
        return
    others = steps[: chosen - 1] + steps[chosen:]
    with st.container(horizontal=True, width="content"):
        for label, icon, to in ("Earlier", "west", chosen - 1), ("Later", "east", chosen + 1):
            if others:
                moved = [*others[: to - 1], steps[chosen - 1], *others[to - 1 :]]
                _edit_button(label, icon, moved, to, possible=1 <= to <= len(steps))
        _edit_button("Remove", "close", others or ["id"], 0, possible=steps != ["id"])


def set_options(steps: list[str], chosen: int) -> None:
    """A widget for each option of the `chosen` step."""
    if chosen and (options := options_of(TRANSFORMS[read_step(steps[chosen - 1])[0]])):
        with st.container(horizontal=True, vertical_alignment="center", width="content"):
            for option in options.values():
                _option(steps, chosen, option)


def _edit_button(label: str, icon: str, steps: list[str], chosen: int, possible: bool) -> None:
    st.button(
        label,
        icon=f":material/{icon}:",
        type="tertiary",
        disabled=not possible,
        on_click=_write,
        args=(steps, chosen),
    )


def _option(steps: list[str], chosen: int, option: Option) -> None:
    name, values = read_step(steps[chosen - 1])
    key = f"option-{chosen}-{name}-{option.name}"
    value = values.get(option.name, option.default)
    store = partial(_set_option, chosen, name, option.name)
    label, meaning = _plain(option.name.replace("_", " ")), _plain(option.meaning) or None
    if option.kind is bool:
        st.toggle(label, help=meaning, **tied(key, bool(value), store))
        return
    box: dict[str, Any] = {
        "label_visibility": "collapsed",
        "width": _BOX_WIDTH,
        "placeholder": "not set",
    }
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.markdown(label, help=meaning, width="content")
        if option.choices:
            st.selectbox(label, option.choices, **box, **tied(key, value, store))
        elif option.kind is str:
            st.text_input(label, **box, **tied(key, "" if value is None else str(value), store))
        else:
            box |= tied(key, None if value is None else option.kind(value), store)
            whole = option.kind is int
            box["value"] = None if option.default is None else "min"  # None lets it be cleared
            box["width"] += 30  # room for the − and + buttons
            st.number_input(label, step=1 if whole else 0.1, format="%d" if whole else "%g", **box)


def _set_option(chosen: int, name: str, option: str, given: object) -> None:
    """Edit the pipeline as it is now: another edit may have come in the same request."""
    steps = expanded_steps(settings.TRANSFORM.value)
    name_now, values = read_step(steps[chosen - 1]) if chosen <= len(steps) else ("", {})
    if name_now == name:
        steps[chosen - 1] = step_spec(name, values | {option: None if given == "" else given})
        _write(steps, STEP.value)


def _write(steps: list[str], chosen: int) -> None:
    """Set the pipeline, under its name if it has one, and choose a step."""
    spec = "+".join(steps)
    spec = next((name for name, named in NAMED_PIPELINES.items() if named == spec), spec)
    if controls.checked_spec(spec):
        settings.TRANSFORM.set(spec)
        STEP.set(chosen if len(steps) > 1 else 0)


def _plain(text: str) -> str:
    """Markdown for a sentence as it is written. `as_typed` would set it as code."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", text)
