"""Where one choice's probability comes from: its contexts, their counts, and their weights."""

import math
from collections import Counter

from explorer.app.components.table import Cell, show_table
from explorer.app.numbers import percent, probability
from explorer.app.text import say
from explorer.papers.collins.model.rules import Level, Step
from explorer.wording import count

_RIVALS_NAMED = 8


def figure(chance: float) -> str:
    return probability(math.log(chance)) if chance else "0"


def question(step: Step) -> str:
    if step.side is None:
        return "Which head child?"
    if step.choice in ("tag", "word"):
        return f"Which {step.choice} heads the modifier?"
    return f"What comes next on the {('left', 'right')[step.side]}?"


def show_counts(step: Step) -> None:
    """A row for each level. What is forgotten first stands furthest right."""
    uses = Counter(name for level in step.levels for name, _ in level.given)
    names = [name for name, _ in uses.most_common()]
    header = [Cell(name.capitalize(), style="left") for name in names] + [Cell("Count")]
    rows = [[*_context(level, names), _count(level)] for level in step.levels]
    if len(step.levels) > 1:
        header += [Cell("× Weight"), Cell("= Share")]
        for row, level in zip(rows, step.levels, strict=True):
            share = level.weight * level.count / (level.total or 1)
            row += [
                Cell(percent(level.weight), style="heat", share=level.weight),
                Cell(figure(share)),
            ]
    show_table(header, rows, "markov-counts", "numeric small")
    say(_remark(step), kind="small")


def _context(level: Level, names: list[str]) -> list[Cell]:
    given = dict(level.given) or {names[0]: "(all alike)"}
    return [Cell(given.get(name, ""), style="left") for name in names]


def _count(level: Level) -> Cell:
    if not level.total:
        return Cell("never seen")
    return Cell(
        f"{level.count:,} / {level.total:,}", hint=count(level.outcomes, "different outcome")
    )


def _remark(step: Step) -> str:
    if len(step.levels) > 1:
        return (
            "Each row forgets more of the context, and counts how often training made this choice "
            "in it. The shares add up to the probability."
        )
    if not step.alternatives:
        return "No training tree has this context, and this model does not back off."
    named = [f"{name} × {times:,}" for name, times in step.alternatives[:_RIVALS_NAMED]]
    if rest := step.alternatives[_RIVALS_NAMED:]:
        named.append(f"and {count(len(rest), 'other')}")
    return f"This model does not back off. In this context, training chose: {' · '.join(named)}."
