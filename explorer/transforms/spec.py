"""A spec is the text that names a pipeline, as in `nbar+parent:label=NP,under=S`."""

import re
from collections.abc import Mapping
from difflib import get_close_matches

from explorer.errors import ExplorerError
from explorer.runtime.options import OptionError, options_of
from explorer.transforms.base import Transform
from explorer.transforms.guard import Guarded, blaming
from explorer.transforms.pipeline import Pipeline
from explorer.transforms.registry import NAMED_PIPELINES, PLUGINS, TRANSFORMS

MAX_STEPS = 24
"""Each step costs a pass over the treebank."""


def pipeline(spec: str) -> Pipeline:
    """Return the pipeline that a spec names, not yet fitted.

    >>> [step.heading for step in pipeline("id + parent:label='NP+SBJ'").steps]
    ['Plain trees', 'Parent annotation of NP+SBJ only']
    """
    if len(steps := expanded_steps(spec)) > MAX_STEPS:
        raise ExplorerError(
            f"The pipeline “{spec[:24]}…” has {len(steps):,} steps, and the limit is {MAX_STEPS}."
        )
    return Pipeline(tuple(_step(text, spec) for text in steps))


def split_steps(spec: str) -> list[str]:
    """Return the spec of each step."""
    return _split(spec, "+")


def expanded_steps(spec: str) -> list[str]:
    """Return the spec of each step, with a named pipeline's steps in place of its name."""
    steps = split_steps(spec)
    return [inner for step in steps for inner in split_steps(NAMED_PIPELINES.get(step, step))]


def step_spec(name: str, values: Mapping[str, object]) -> str:
    """Write the spec of one step, for `read_step`. Options at their defaults are left out.

    >>> step_spec("parent", {"label": "NP+SBJ", "under": None})
    'parent:label="NP+SBJ"'
    """
    known = options_of(TRANSFORMS[name])
    options = [
        f"{key}={_written(value)}"
        for key, value in values.items()
        if value is not None and value != known[key].default
    ]
    return f"{name}:{','.join(options)}" if options else name


def _written(value: object) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    text = str(value)
    return text if re.fullmatch(r"""[^\s+,"']+""", text) else '"' + text.replace('"', '""') + '"'


def _unquoted(value: str) -> str:
    if len(value) < 2 or value[0] != value[-1] or value[0] not in "\"'":
        return value
    return value[1:-1].replace('""', '"') if value[0] == '"' else value[1:-1]


def _split(text: str, separator: str) -> list[str]:
    """Split at each separator that is not inside an option's quoted value."""
    parts = [""]
    for token in re.findall(r"""(?<==)(?:"[^"]*")+|(?<==)'[^']*'|.""", text, re.DOTALL):
        if token == separator:
            parts.append("")
        else:
            parts[-1] += token
    return [part.strip() for part in parts]


def _step(text: str, spec: str) -> Transform:
    name, values = read_step(text, spec)
    if name not in PLUGINS:
        return TRANSFORMS[name](**values)
    with blaming(f"The step “{text}” cannot be made"):
        return Guarded(name, TRANSFORMS[name](**values))


def read_step(text: str, spec: str = "") -> tuple[str, dict[str, object]]:
    """Return a step's name and the options that it sets. Errors quote the whole `spec`."""
    spec = spec or text
    name, _, options = (part.strip() for part in text.partition(":"))
    place = f" in “{spec}”" if name != spec.strip() else ""
    if name in NAMED_PIPELINES:
        raise ExplorerError(
            f"“{name}”{place} takes no options. Change them in what it stands for: "
            f"{NAMED_PIPELINES[name]}."
        )
    if name not in TRANSFORMS:
        cause = f"Unknown transform “{name}”" if name else "A transform's name is missing"
        names = [*TRANSFORMS, *NAMED_PIPELINES]
        guess = get_close_matches(name.lower(), names, n=1)
        hint = f" Did you mean {guess[0]}?" if guess else ""
        raise ExplorerError(f"{cause}{place}.{hint} The transforms are {', '.join(names)}.")
    return name, read_options(name, TRANSFORMS[name], options, place)


def read_options(name: str, kind: type, options: str, place: str) -> dict[str, object]:
    """Read and check the values in `a=1,b=2`, for the fields of a transform or a model."""
    known, values = options_of(kind), {}
    for option in _split(options, ",") if options else []:
        key, _, value = (part.strip() for part in option.partition("="))
        if key not in known:
            listed = ", ".join(f"{key}=…" for key in known) or "no options"
            raise ExplorerError(f"Unknown option “{key}”{place}: {name} takes {listed}.")
        if not value:
            raise ExplorerError(f"The option “{key}”{place} needs a value: {known[key].expected}.")
        try:
            values[key] = known[key].read(_unquoted(value))
        except ValueError:
            raise ExplorerError(
                f"The option “{key}”{place} takes {known[key].expected}, not “{value}”."
            ) from None
        try:
            known[key].check(values[key])
        except OptionError as error:
            raise ExplorerError(f"The option “{key}”{place} {error.complaint}") from None
    return values
