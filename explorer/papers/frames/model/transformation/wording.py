"""Features in plain words."""

import math

from explorer.papers.frames.model.frame import HEAD
from explorer.papers.frames.model.transformation.edits import (
    ACROSS,
    DELETE,
    HALT,
    INSERT,
    LEFT,
    LONGEST,
    RIGHT,
    SUBSTITUTE,
)
from explorer.papers.frames.model.transformation.features import Feature

_SIDES = {LEFT: "left of the head", RIGHT: "right of the head", ACROSS: "across the head"}
_GERUNDS = {"insert": "Inserting", "delete": "Deleting", "replace": "Replacing"}
_GERUNDS |= {"swap": "Swapping", "halt": "Halting"}


def described(feature: Feature) -> str:
    """
    >>> described(Feature(INSERT, {"side": RIGHT, "new": "PP", "right": None}))
    'insert PP at the end, right of the head'
    >>> described(Feature(SUBSTITUTE, {"old": "NP", "left": HEAD}))
    'replace NP after the head'
    """
    kind, tests = feature
    if kind == HALT:
        return _halting(feature)
    name = {field: _named(str(value)) for field, value in tests.items()}
    old = name.get("old", "a label")
    if kind == INSERT:
        action = f"insert {name.get('new', 'a label')}"
    elif kind == DELETE:
        action = f"delete {old}"
    elif kind == SUBSTITUTE:
        action = f"replace {old}" + (f" with {name['new']}" if "new" in name else "")
    elif "old" in name or "second" in name:
        action = f"swap {old} with the following {name.get('second', 'neighbour')}"
        action = action.replace("following the head", "following head")
    else:
        action = "swap two neighbours"
    places = [
        edge if tests[field] is None else f"{beside} {name[field]}"
        for field, beside, edge in (
            ("left", "after", "at the start"),
            ("right", "before", "at the end"),
        )
        if field in tests
    ]
    text = f"{action} {' and '.join(places)}".strip()
    return f"{text}, {_SIDES[name['side']]}" if "side" in name else text


def sentence(feature: Feature, weight: float) -> str:
    """
    >>> sentence(Feature(DELETE, {"old": "TO"}), math.log(3))
    'Deleting TO is favoured: its odds are multiplied by 3.0.'
    """
    verb, _, rest = described(feature).partition(" ")
    subject = f"{_GERUNDS[verb]} {rest}".strip() + ("," if "side" in feature.tests else "")
    verdict, change = ("favoured", "multiplied") if weight > 0 else ("disfavoured", "divided")
    return f"{subject} is {verdict}: its odds are {change} by {math.exp(abs(weight)):,.1f}."


def _named(label: str) -> str:
    """Punctuation is quoted, or it would be read as the sentence's own."""
    if label == HEAD:
        return "the head"
    return label if any(map(str.isalnum, label)) else f"“{label}”"


def _halting(feature: Feature) -> str:
    if "core" in feature.tests:
        return "halt in the core" if feature.tests["core"] else "halt outside the core"
    if length := feature.tests.get("length"):
        return f"halt at a frame of length {length}" + (" or more" if length == LONGEST else "")
    return "halt"
