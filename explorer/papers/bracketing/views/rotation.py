"""What a bracketing rule does, as a small picture and in words."""

from collections.abc import Sequence

from explorer.papers.bracketing.model.rules import Cue, Operation, Rule

_PITCH, _RISE, _BASE = 11, 9, 21
_EFFECTS = {
    Operation.DELETE_LEFT: ("pull the two sides together", "(a ¦ (b c))", "((a ¦ b) c)"),
    Operation.DELETE_RIGHT: ("pull the two sides together", "((a b) ¦ c)", "(a (b ¦ c))"),
    Operation.ADD_RIGHT: ("end a phrase", "(a (b ¦ c))", "((a b) ¦ c)"),
    Operation.ADD_LEFT: ("begin a phrase", "((a ¦ b) c)", "(a ¦ (b c))"),
}


def explain(rule: Rule) -> str:
    """Say in a sentence what a rule does.

    >>> from explorer.papers.bracketing.model.notation import read_rule
    >>> explain(read_rule("add a right paren left of ,")).replace("\\xa0", " ")
    'Just before “,”, end a phrase: (a (b ¦ c)) becomes ((a b) ¦ c).'
    """
    before, after = _side(rule.trigger.before), _side(rule.trigger.after)
    if before and after:
        where = f"Between {before} and {after}"
    else:
        where = f"Just after {before}" if before else f"Just before {after}"
    effect, *shapes = _EFFECTS[rule.operation]
    old, new = (shape.replace(" ", "\N{NO-BREAK SPACE}") for shape in shapes)
    again = ", again and again" if rule.repeats else ""
    return f"{where}, {effect}: {old} becomes {new}{again}."


def _side(cues: Sequence[Cue]) -> str:
    return " ".join(
        text if text[0].isalnum() or text[0] == '"' else f"“{text}”" for text in map(str, cues)
    )


def wording(rule: Rule) -> list[str]:
    """Split a rule's text so that every second part is a trigger, for the page to highlight.

    >>> from explorer.papers.bracketing.model.notation import read_rule
    >>> wording(read_rule("add a right paren between NN and ,"))
    ['add a right paren between ', 'NN', ' and ', ',']
    """
    sides = [" ".join(map(str, side)) for side in (rule.trigger.before, rule.trigger.after) if side]
    lead = str(rule).removesuffix(" and ".join(sides))
    return [lead, *sides] if len(sides) == 1 else [lead, sides[0], " and ", sides[1]]


def draw_rotation(operation: Operation) -> str:
    """Draw three constituents before and after the rotation. A wedge marks the trigger."""
    ends_left = operation.rotation == "left"
    return (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 76 27" class="rotation" fill="none" '
        'stroke="currentColor" stroke-width="1.3" stroke-linecap="round" stroke-linejoin="round" '
        f'role="img" aria-label="A rotation to the {operation.rotation}">'
        f"{_small_tree(2, not ends_left, operation.boundary)}"
        '<path d="M32 12h12m-4 -3l4 3l-4 3" opacity="0.6"/>'
        f"{_small_tree(52, ends_left, operation.boundary)}</svg>"
    )


def _small_tree(left: int, branches_left: bool, boundary: int) -> str:
    inner = left + _PITCH * (0.5 if branches_left else 1.5)
    return (
        f'<path d="M{left} {_BASE}l{_PITCH} {-2 * _RISE}l{_PITCH} {2 * _RISE}'
        f'M{left + _PITCH} {_BASE}L{inner} {_BASE - _RISE}"/>'
        f'<circle cx="{inner}" cy="{_BASE - _RISE}" r="1.6" fill="currentColor"/>'
        f'<path d="M{left + _PITCH * (boundary - 0.5)} {_BASE - 1}l3 6h-6z" '
        'fill="#e07000" stroke="none"/>'
    )
