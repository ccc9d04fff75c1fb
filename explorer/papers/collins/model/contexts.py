"""What each of Collins's choices is conditioned on, level by level.

An *event* is a row of numbers with these fields. A level looks at some of them.
"""

from typing import NamedTuple

from explorer.papers.collins.model.rules import Choice

FIELDS = (
    "parent",
    "head child",
    "head tag",
    "head word",
    "side",
    "after",
    "verb passed",
    "modifier",
    "modifier's tag",
    "outcome",
)
(
    PARENT,
    HEAD,
    TAG,
    WORD,
    SIDE,
    PREVIOUS,
    VERB,
    MODIFIER,
    MODIFIER_TAG,
    OUTCOME,
) = range(len(FIELDS))


class Decision(NamedTuple):
    choice: Choice
    levels: tuple[tuple[int, ...], ...]
    """The fields that each level of back-off looks at. They must determine those of the next."""
    multiplier: float
    """The Witten–Bell multiplier. The larger it is, the less a level trusts its own counts."""


_DISTANCE = SIDE, PREVIOUS, VERB
DECISIONS = (
    Decision("root", ((),), 1),
    Decision("head", ((PARENT, TAG, WORD), (PARENT, TAG), (PARENT,)), 5),
    Decision(
        "modifier",
        (
            (PARENT, HEAD, *_DISTANCE, TAG, WORD),
            (PARENT, HEAD, *_DISTANCE, TAG),
            (PARENT, HEAD, *_DISTANCE),
            (PARENT, SIDE),
        ),
        5,
    ),
    Decision(
        "tag",
        (
            (MODIFIER, PARENT, HEAD, *_DISTANCE, TAG, WORD),
            (MODIFIER, PARENT, HEAD, *_DISTANCE, TAG),
            (MODIFIER, PARENT, HEAD, *_DISTANCE),
            (MODIFIER,),
        ),
        5,
    ),
    Decision(
        "word",
        (
            (MODIFIER_TAG, MODIFIER, PARENT, HEAD, *_DISTANCE, TAG, WORD),
            (MODIFIER_TAG, MODIFIER, PARENT, HEAD, *_DISTANCE, TAG),
            (MODIFIER_TAG,),
        ),
        5,
    ),
)
CHOOSE_ROOT, CHOOSE_HEAD, CHOOSE_MODIFIER, CHOOSE_TAG, CHOOSE_WORD = range(len(DECISIONS))
