"""Read a frame or a verb that someone typed, and explain any mistake in it."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from difflib import get_close_matches

from explorer.errors import ExplorerError
from explorer.papers.frames.model.flat import OTHER, RARE_BELOW
from explorer.papers.frames.model.frame import BLANK, HEAD, FlatRule, FrameModel, written

MAX_SYMBOLS = 20
"""Sums over spines and over arguments grow quickly with a frame's length."""
_EXAMPLE = f"as in “NP {BLANK} NP PP” or “NP put NP PP”"
_ARROWS = "→", "->", "-->"


def read_rule(text: str, labels: Collection[str], head: str = BLANK) -> FlatRule:
    """Read `NP put NP PP`, or `NP __ NP PP` as a frame of `head`. `S →` may come first.

    The default head is no verb, so each model answers as it does for an unseen one.

    >>> read_rule("S → NP Put NP", ["NP"]) == read_rule("NP __ NP", ["NP"], "put")
    True
    """
    items = text.split()
    if len(items) > 1 and items[1] in _ARROWS and items[1] not in labels:
        items = items[2:]
    if not items:
        raise ExplorerError(f"Type a frame, {_EXAMPLE}.")
    if len(items) > MAX_SYMBOLS:
        raise ExplorerError(f"A frame may have {MAX_SYMBOLS} symbols; this one has {len(items):,}.")

    others = [at for at, item in enumerate(items) if item not in labels]
    blanks = [at for at in others if re.fullmatch("_+", items[at])]
    if len(blanks) > 1:
        raise ExplorerError(f"The frame has {len(blanks)} blanks. It needs one, {_EXAMPLE}.")
    words = [at for at in others if not items[at].isupper()]
    # "to" may be the verb, but beside "put" it is a slip for the label TO.
    plain = [at for at in words if items[at].upper() not in labels]
    place = next(iter(blanks or plain or words), None)
    for at in others:
        if at != place:
            raise ExplorerError(_unknown(items[at], at, labels, has_head=place is not None))
    if place is None:
        raise ExplorerError(f"The frame has no verb. Write it, or {BLANK} for it, {_EXAMPLE}.")
    frame = (*items[:place], HEAD, *items[place + 1 :])
    return FlatRule((head if blanks else items[place]).lower(), frame)


def typeable(rule: FlatRule, labels: Collection[str]) -> str:
    """Return text that `read_rule` reads as the rule, given its head.

    >>> [typeable(FlatRule(head, ("NP", HEAD, ",")), ["NP", ","]) for head in ("go", ",")]
    ['NP go ,', 'NP __ ,']
    """
    with suppress(ExplorerError):
        if read_rule(str(rule), labels, rule.head) == rule:
            return str(rule)
    return written(rule.frame)


def read_verb(text: str | None) -> str:
    """Return the verb in lower case, as training has it. None gives a head that is no verb."""
    if text is None:
        return BLANK
    if len(text.split()) != 1:
        raise ExplorerError(f"A verb is one word, such as “put”, not “{text}”.")
    return text.strip().lower()


def under_every_model(rule: FlatRule, models: Mapping[str, FrameModel]) -> dict[str, float]:
    return {name: float(model.probabilities([rule])[0]) for name, model in models.items()}


def _unknown(item: str, at: int, labels: Collection[str], has_head: bool) -> str:
    near = [item.upper()] if item.upper() in labels else get_close_matches(item.upper(), labels)
    listed = f"Any seen under {RARE_BELOW} times is {OTHER}. The labels are {' '.join(labels)}"
    hint = f"Did you mean {' or '.join(near)}?" if near else listed
    verb = "" if has_head else " If it is the verb, write it in lower case."
    return f"Symbol {at + 1}, “{item}”, is not a label of the training frames.{verb} {hint}"
