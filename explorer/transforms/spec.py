"""Specs, which name transforms and join them: `nbar+parent:label=NP,under=S`."""

import re
from difflib import get_close_matches

from explorer.errors import ExplorerError
from explorer.transforms.base import Transform
from explorer.transforms.options import options_of
from explorer.transforms.pipeline import Pipeline
from explorer.transforms.registry import NAMED_PIPELINES, TRANSFORMS


def pipeline(spec: str) -> Pipeline:
    """The pipeline that a spec names, not yet fitted.

    >>> pipeline("id + parent:label='NP+SBJ'").steps
    (Identity(), Parent(label='NP+SBJ', under=None, mark='^'))
    """
    return Pipeline(tuple(_step(text, spec) for text in expanded_steps(spec)))


def split_steps(spec: str) -> list[str]:
    """The spec of each step."""
    return _split(spec, "+")


def expanded_steps(spec: str) -> list[str]:
    """The same, with a named pipeline's steps in place of its name."""
    steps = split_steps(spec)
    return [inner for step in steps for inner in split_steps(NAMED_PIPELINES.get(step, step))]


def _split(text: str, separator: str) -> list[str]:
    """Split at each separator that is not inside an option's quoted value."""
    parts = [""]
    for piece in re.findall(r"""(?<==)"[^"]*"|(?<==)'[^']*'|.""", text, re.DOTALL):
        if piece == separator:
            parts.append("")
        else:
            parts[-1] += piece
    return [part.strip() for part in parts]


def _step(text: str, spec: str) -> Transform:
    name, _, options = (part.strip() for part in text.partition(":"))
    place = f" in “{spec}”" if name != spec.strip() else ""
    if name not in TRANSFORMS:
        cause = f"Unknown transform “{name}”" if name else "A transform's name is missing"
        names = [*TRANSFORMS, *NAMED_PIPELINES]
        guess = get_close_matches(name.lower(), names, n=1)
        hint = f" Did you mean {guess[0]}?" if guess else ""
        raise ExplorerError(f"{cause}{place}.{hint} The transforms are {', '.join(names)}.")
    kind = TRANSFORMS[name]
    known, values = options_of(kind), {}
    for option in _split(options, ",") if options else []:
        key, _, value = (part.strip() for part in option.partition("="))
        if key not in known:
            listed = " and ".join(f"{key}=…" for key in known) or "no options"
            raise ExplorerError(f"Unknown option “{key}”{place}: {name} takes {listed}.")
        if not value:
            raise ExplorerError(f"The option “{key}”{place} needs a value: {known[key].expected}.")
        quoted = len(value) > 1 and value[0] == value[-1] and value[0] in "\"'"
        try:
            values[key] = known[key].read(value[1:-1] if quoted else value)
        except ValueError:
            raise ExplorerError(
                f"The option “{key}”{place} takes {known[key].expected}, not “{value}”."
            ) from None
    return kind(**values)
