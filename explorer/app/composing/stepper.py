"""One tree's walk through a pipeline, a step at a time: there, and back in the opposite order."""

import streamlit as st

from explorer.app import settings
from explorer.app.components.viewer import Pane
from explorer.app.settings.composing import STEP
from explorer.app.text import as_typed
from explorer.evaluation.transformation import Journey, changed_tags
from explorer.transforms.spec import read_step


def choose_step(steps: list[str]) -> int:
    """A chip for each step, between arrows. Returns the chosen one, from 1, or 0 for them all."""
    if len(steps) == 1:
        return 1
    chosen = STEP.value if STEP.value in range(len(steps) + 1) else 0
    numbers = range(1, len(steps) + 1)
    walk = [("there", 0), *(("there", n) for n in numbers), *(("back", n) for n in numbers[::-1])]
    walk.append(("round-trip", 0))
    here = settings.STAGE.value, chosen
    place = walk.index(here) if here in walk else len(steps)  # else on to the way back
    chips = ["All steps", *(as_typed(f"{n} {read_step(steps[n - 1])[0]}") for n in numbers)]

    _arrow("arrow_back", "Take the tree one step back", walk[place - 1] if place else None)
    st.segmented_control(
        "Step",
        chips,
        required=True,
        label_visibility="collapsed",
        **STEP.widget(chips[chosen], lambda chip: STEP.set(chips.index(chip))),
    )
    _arrow("arrow_forward", "Take the tree one step on", next(iter(walk[place + 1 :]), None))
    return chosen


def panes(journey: Journey, steps: list[str], chosen: int) -> tuple[Pane, Pane]:
    """The two trees that the stage compares, with their changed tags lit."""
    start, end = levels(steps, chosen)
    which = f" {read_step(steps[start])[0]}" if chosen and len(steps) > 1 else ""
    before = Pane(f"Before{which}", journey.there[start])
    after = Pane(f"After{which}", journey.there[end])
    returning = Pane(f"Before undoing{which}" if which else "After", journey.back[end])
    back = Pane(f"After undoing{which}" if which else "Back again", journey.back[start])
    pairs = {"there": (before, after), "back": (returning, back), "round-trip": (before, back)}
    first, second = pairs[settings.STAGE.value]
    return (
        first._replace(found=changed_tags(first.tree, second.tree)),
        second._replace(found=changed_tags(second.tree, first.tree)),
    )


def levels(steps: list[str], chosen: int) -> tuple[int, int]:
    """The levels of a `Journey` on either side of what is chosen."""
    return (chosen - 1, chosen) if chosen else (0, len(steps))


def _arrow(icon: str, meaning: str, place: tuple[str, int] | None) -> None:
    def go(stage: str, step: int) -> None:
        settings.STAGE.set(stage)
        STEP.set(step)

    label = f":material/{icon}:"
    st.button(label, key=icon, help=meaning, disabled=place is None, on_click=go, args=place)
