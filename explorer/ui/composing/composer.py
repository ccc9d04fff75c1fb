"""A pipeline as a row of chips. Each opens its step's options, and every edit rewrites the spec."""

from typing import Any

import streamlit as st

from explorer.transforms.options import Option, options_of
from explorer.transforms.registry import NAMED_PIPELINES, TRANSFORMS
from explorer.transforms.spec import expanded_steps, read_step, step_spec
from explorer.ui import controls, settings
from explorer.ui.settings.composing import STEP
from explorer.ui.text import as_typed, say

_OPTION_WIDTH = 150


def show(spec: str) -> None:
    steps = expanded_steps(spec)
    for position, step in enumerate(steps):
        name, values = read_step(step)
        label = as_typed(f"{position + 1} {name}") + (" …" if values else "")
        with st.popover(label, key=f"chip-{position}-{name}"):
            _arrange(steps, position)
            with st.container(horizontal=True, vertical_alignment="bottom"):
                for option in options_of(TRANSFORMS[name]).values():
                    _option(steps, position, option)
    st.menu_button(
        "Add a step",
        [name for name in TRANSFORMS if name != "id"],
        format_func=lambda name: f"{as_typed(name)} · {as_typed(TRANSFORMS[name].title or name)}",
        icon=":material/add:",
        type="tertiary",
        key="add-step",
        on_click=lambda: _write([*(s for s in steps if s != "id"), st.session_state["add-step"]]),
    )


def _arrange(steps: list[str], position: int) -> None:
    step, others = steps[position], steps[:position] + steps[position + 1 :]

    def moved(to: int) -> list[str]:
        return [*others[:to], step, *others[to:]]

    edits = {
        "Earlier": ("west", moved(max(position - 1, 0))),
        "Later": ("east", moved(position + 1)),
        "Remove": ("close", others or ["id"]),
    }
    with st.container(horizontal=True, gap="xsmall"):
        for label, (icon, edited) in edits.items():
            st.button(
                label,
                key=f"{label}-{position}",
                icon=f":material/{icon}:",
                disabled=edited == steps,
                on_click=_write,
                args=(edited,),
            )
    say(step, kind="small")


def _option(steps: list[str], position: int, option: Option) -> None:
    name, values = read_step(steps[position])
    key = f"option-{position}-{name}-{option.name}"
    value = values.get(option.name, option.default)

    def store() -> None:
        chosen = st.session_state[key]
        edited = step_spec(name, values | {option.name: None if chosen == "" else chosen})
        _write([*steps[:position], edited, *steps[position + 1 :]])

    label = as_typed(option.name)
    tie: dict[str, Any] = {"key": key, "on_change": store, "width": _OPTION_WIDTH}
    tie["help"] = as_typed(option.meaning) if option.meaning else None
    if option.choices:
        st.session_state[key] = value
        st.selectbox(label, option.choices, **tie)
    elif option.kind is bool:
        st.session_state[key] = bool(value)
        st.toggle(label, **tie)
    elif option.kind is str:
        st.session_state[key] = "" if value is None else str(value)
        st.text_input(label, placeholder="not set", **tie)
    else:
        st.session_state[key] = None if value is None else option.kind(value)
        increment = 1 if option.kind is int else 0.1
        st.number_input(label, value=None, step=increment, placeholder="not set", **tie)


def _write(steps: list[str]) -> None:
    """Set the pipeline, under its name if it has one. A step's number no longer holds."""
    names = (name for name in NAMED_PIPELINES if expanded_steps(name) == steps)
    if spec := controls.checked_spec(next(names, "+".join(steps))):
        if len(steps) != len(expanded_steps(settings.TRANSFORM.value)):
            STEP.reset()
        settings.TRANSFORM.set(spec)
