"""What each switch of the `splits` transform is worth, with the rest of a pipeline held fixed."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.full_table import paired_differences
from explorer.runtime.options import options_of
from explorer.scoring.significance import LEVEL, Difference
from explorer.transforms.spec import expanded_steps, pipeline

_STEP = "splits"


class Flip(NamedTuple):
    """A pipeline with one switch the other way."""

    option: str
    meaning: str
    turns_on: bool
    spec: str

    @property
    def title(self) -> str:
        return f"{'with' if self.turns_on else 'without'} {self.option}"


class Effect(NamedTuple):
    """The flipped pipeline's scores, minus those of the pipeline as it was."""

    f1: Difference
    rules: int
    unparsed: int


def flips(spec: str) -> list[Flip]:
    """Return a pipeline for each switch of the `splits` step, with that switch flipped."""
    steps = expanded_steps(spec)
    names = [step.partition(":")[0].strip() for step in steps]
    if _STEP not in names:
        raise ExplorerError(f"The pipeline “{spec}” has no {_STEP} step.")
    at = names.index(_STEP)
    [transform] = pipeline(steps[at]).steps
    found = []
    for name, option in options_of(type(transform)).items():
        if option.kind is bool:
            turns_on = not getattr(transform, name)
            flipped = [*steps[:at], _switched(steps[at], name, turns_on), *steps[at + 1 :]]
            found.append(Flip(name, option.meaning, turns_on, "+".join(flipped)))
    return found


def _switched(step: str, option: str, on: bool) -> str:
    """
    >>> _switched("splits", "a", False), _switched("splits:a=off,b=on", "a", True)
    ('splits:a=off', 'splits:b=on,a=on')
    """
    name, *options = (part.strip() for part in re.split("[:,]", step))
    others = [text for text in options if text and text.partition("=")[0].strip() != option]
    return f"{name}:{','.join([*others, option + ('=on' if on else '=off')])}"


def effect(flipped: Evaluation, base: Evaluation) -> Effect:
    return Effect(
        paired_differences(flipped, base)["f1"],
        (flipped.rules or 0) - (base.rules or 0),
        flipped.unparsed - base.unparsed,
    )


def verdict(effects: Mapping[Flip, Effect]) -> str:
    """Say in a sentence which flips matter."""
    clear = {flip: found.f1.points for flip, found in effects.items() if found.f1.p < LEVEL}
    if not clear:
        return "No flip changes F1 by more than chance would."
    most = max(clear, key=lambda flip: abs(clear[flip]))
    return (
        f"F1 changes by more than chance in {len(clear)} of {len(effects)}, "
        f"and most {most.title} ({clear[most]:+.1f})."
    )
