"""One tree's walk through a pipeline, a step at a time: there, and back in the opposite order."""

import streamlit as st

from explorer.experiments.transformation import Journey, changed_tags
from explorer.transforms.spec import expanded_steps, read_step
from explorer.ui import controls, settings
from explorer.ui.components.viewer import Pane
from explorer.ui.settings.composing import STEP

_STAGES = {"there": "The change", "back": "The way back", "round-trip": "What was lost"}


def choose_stage() -> None:
    controls.choice("Stage", settings.STAGE, _STAGES)


def choose_step(spec: str) -> None:
    """Buttons for the steps, if there are several, and what the chosen one does."""
    steps, stage, step = expanded_steps(spec), settings.STAGE.value, _chosen(spec)
    numbers = range(1, len(steps) + 1)
    walk = [("there", 0), *(("there", n) for n in numbers), *(("back", n) for n in numbers[::-1])]
    walk.append(("round-trip", 0))
    # Off the walk, the arrows lead to where its way back begins.
    place = walk.index((stage, step)) if (stage, step) in walk else len(steps)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if len(steps) > 1:
            _arrow("arrow_back", "One step earlier", walk[place - 1] if place else None)
            st.segmented_control(
                "Step",
                [0, *numbers],
                required=True,
                format_func=lambda number: str(number or "All steps"),
                label_visibility="collapsed",
                **STEP.widget(step),
            )
            _arrow("arrow_forward", "One step on", next(iter(walk[place + 1 :]), None))
        with st.container(gap="xxsmall"):
            controls.describe_steps(steps[step - 1] if step else spec, way_back=stage != "there")


def levels(spec: str) -> tuple[int, int]:
    """The levels of a `Journey` on either side of what is chosen."""
    step = _chosen(spec)
    return (step - 1, step) if step else (0, len(expanded_steps(spec)))


def panes(journey: Journey, spec: str) -> tuple[Pane, Pane]:
    start, end = levels(spec)
    step = _chosen(spec)
    which = f" step {step}, {read_step(expanded_steps(spec)[start])[0]}" if step else ""
    before = Pane(f"Before{which}", journey.there[start])
    after = Pane(f"After{which}", journey.there[end])
    returning = Pane(f"Before undoing{which}" if step else "After", journey.back[end])
    back = Pane(f"After undoing{which}" if step else "Back again", journey.back[start])
    pairs = {"there": (before, after), "back": (returning, back), "round-trip": (before, back)}
    first, second = pairs[settings.STAGE.value]
    return (
        first._replace(found=changed_tags(first.tree, second.tree)),
        second._replace(found=changed_tags(second.tree, first.tree)),
    )


def _chosen(spec: str) -> int:
    """0, for the whole pipeline, if it has just one step or lacks the one in the settings."""
    steps = len(expanded_steps(spec))
    chosen = STEP.value
    return chosen if steps > 1 and chosen <= steps else 0


def _arrow(icon: str, meaning: str, place: tuple[str, int] | None) -> None:
    def go(stage: str, step: int) -> None:
        settings.STAGE.set(stage)
        STEP.set(step)

    label = f":material/{icon}:"
    st.button(label, key=icon, help=meaning, disabled=place is None, on_click=go, args=place)
