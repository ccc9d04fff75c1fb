"""Two parsers on the same sentences: is the gap more than luck, and where do they differ?"""

import streamlit as st

from explorer.app import links, results
from explorer.app.components.table import Cell, show_table
from explorer.app.text import say
from explorer.evaluation.evaluate import Evaluation
from explorer.scoring.significance import LEVEL, MEASURES
from explorer.wording import count


def show(one: Evaluation, other: Evaluation) -> None:
    first, second = sorted((one, other), key=lambda column: -column.f1)
    gaps = results.paired_test(first, second).now()
    luck = "more than luck" if gaps["f1"].p < LEVEL else "within what luck could give"
    say(f"The gap in F1 is {luck}, at the {LEVEL} level.", f"{first.name} minus {second.name}.")
    rows = [
        [
            Cell(MEASURES[key]),
            Cell(f"{points:+z.1f}".replace("-", "−")),
            Cell(f"{low:+z.1f} to {high:+z.1f}".replace("-", "−")),
            Cell(f"{p:.4f}"),
        ]
        for key, (points, (low, high), p) in gaps.items()
    ]
    header = list(map(Cell, ("", "Gap", "95% interval", "p")))
    show_table(header, rows, key="duel", style="numeric small")
    margins = [
        a.score.f1 - b.score.f1 for a, b in zip(first.outcomes, second.outcomes, strict=True)
    ]
    wins = {"first": sum(gap > 0 for gap in margins), "second": sum(gap < 0 for gap in margins)}
    rows = [
        [
            Cell(
                f"{column.name} wins on {count(wins[side], 'sentence')} ›",
                side if wins[side] else None,
            )
        ]
        for side, column in zip(wins, (first, second), strict=True)
    ]
    with st.container():
        side = show_table([Cell("Where they differ")], rows, key="duel-wins", style="numeric small")
    if side:
        links.compare(first.name, second.name, side)
