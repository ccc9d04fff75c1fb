"""Every model on the same sentences, with a paired test of any two."""

from collections.abc import Mapping, Sequence
from functools import partial

import streamlit as st

from explorer.app import exports, links, results, settings, systems, work
from explorer.app.components.table import Cell, show_table
from explorer.app.text import say
from explorer.draw.score_charts import accuracy_against_time
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.leaderboard import LeaderboardRow, leaderboard_row
from explorer.evaluation.registry import System, read_model
from explorer.evaluation.titles import title_of
from explorer.scoring.significance import LEVEL, MEASURES
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_SCORES = "precision", "recall", "f1", "non_crossing"
_HEADER = {
    "Model": "Click two rows to compare them.",
    "Decoding": "How each parse was found, from which tags, and any fallback for no parse. "
    "The sidebar's decoder and fallback apply to PCFGs only.",
    "Precision": "The share of the parser's brackets that the gold trees have too.",
    "Recall": "The share of the gold brackets that the parser found.",
    "F1": "The harmonic mean of precision and recall.",
    "95% interval": "Where F1 falls in 95% of new draws of these sentences.",
    "Not crossing": "The share of the parser's brackets that cross no gold bracket.",
    "No parse": "All their gold brackets count as missed.",
    "Size": "Its rules, or whatever it learns in their place.",
    "Train": "Seconds on this machine, whatever else it was doing.",
    "Parse": "Seconds for all the sentences.",
}


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.title("Leaderboard", anchor=False, width="content")
        with st.popover("Rows", help=systems.HELP), st.container(width=520):
            names = systems.several("Rows", settings.ROWS)
        say("Every model on the same sentences. Click two rows to compare them.")
    if not names:
        say("Choose some transforms or models under Rows.")
        return
    by_name = {name: results.evaluation(treebank, name) for name in names}
    names = sorted(names, key=lambda name: by_name[name].seconds)
    tasks = [by_name[name] for name in names]
    found = work.so_far(tasks)
    columns = {column.name: column for column in found if column}
    ranked = sorted(map(_summary, columns.values()), key=lambda row: -row.f1)
    pair = _pair([one.name for one in ranked])
    _table(ranked, [name for name in names if name not in columns], pair)
    with st.container():
        work.watch(tasks, found)
    if not ranked:
        return
    systems.warn_of_long_sentences(columns.values())
    left, right = st.columns([6, 5], gap="medium")
    left.altair_chart(accuracy_against_time(ranked), width="stretch")
    if len(pair) == 2:
        with right, st.container(gap="xsmall"):
            _show_paired_test(*(columns[name] for name in pair))
    protocol = systems.protocol(treebank, list(columns.values()))
    say(f"{protocol} Click a score to see its parses.", kind="small")
    exports.table_downloads("leaderboard", LeaderboardRow._fields, ranked, key="leaderboard-files")


def _summary(column: Evaluation) -> LeaderboardRow:
    return work.Task("Scoring", partial(leaderboard_row, column), weigh=lambda _: 1).now()


def _pair(ready: Sequence[str]) -> list[str]:
    chosen = [name for name in settings.PAIR.value if name in ready]
    return list(dict.fromkeys([*chosen, *ready]))[:2]


def _table(ranked: Sequence[LeaderboardRow], waiting: Sequence[str], pair: Sequence[str]) -> None:
    best = {key: max((getattr(one, key) for one in ranked), default=0) for key in _SCORES}
    rows = [[_name(one.name, pair), _decoding(one), *_numbers(one, best)] for one in ranked]
    pending = [Cell("…", style="pending")] * (len(_HEADER) - 1)
    rows += [[Cell(_title(name), hint=_about(name), style="pending"), *pending] for name in waiting]
    header = [Cell(title, hint=meaning) for title, meaning in _HEADER.items()]
    if action := show_table(header, rows, key="leaderboard", style="numeric stacked leaderboard"):
        what, name = action.split(" ", 1)
        if what != "pair":
            links.inspect(what, name)
        kept = [other for other in settings.PAIR.value if other != name]
        settings.PAIR.set([*kept[-1:], name])
        st.rerun()


def _name(name: str, pair: Sequence[str]) -> Cell:
    style = "current paired" if name in pair else ""
    return Cell(_title(name), f"pair {name}", _about(name), style)


def _title(name: str) -> str:
    return f"PCFG: {title_of(name)}" if System.read(name).is_default else title_of(name)


def _decoding(one: LeaderboardRow) -> Cell:
    return Cell(one.decoded_by, aside=f"{one.tags} tags{', fallback' if one.fallback else ''}")


def _about(name: str) -> str:
    system = System.read(name)
    model = read_model(system.model)
    return f"{model.title}, over {title_of(system.transform)}. {model.summary}"


def _numbers(one: LeaderboardRow, best: Mapping[str, float]) -> list[Cell]:
    def score(key: str) -> Cell:
        value = getattr(one, key)
        return Cell(f"{value:.1f}", f"worst {one.name}", "", "best" if value == best[key] else "")

    return [
        *map(score, ("precision", "recall", "f1")),
        Cell(f"{one.f1_low:.1f}–{one.f1_high:.1f}"),
        score("non_crossing"),
        Cell(f"{one.unparsed:,}", f"unparsed {one.name}" if one.unparsed else None),
        Cell("–" if one.rules is None else f"{one.rules:,}"),
        *(
            Cell(f"{seconds:,.{2 if seconds < 1 else 1}f} s")
            for seconds in (one.train_seconds, one.parse_seconds)
        ),
    ]


def _show_paired_test(one: Evaluation, other: Evaluation) -> None:
    """Show whether the gap between two parsers is significant, and where each wins."""
    first, second = sorted((one, other), key=lambda column: -column.f1)
    gaps = results.paired_test(first, second).now()
    luck = "more than luck" if gaps["f1"].p < LEVEL else "within what luck could give"
    lead = f"{title_of(first.name)} minus {title_of(second.name)}."
    say(f"The gap in F1 is {luck}, at the {LEVEL} level.", lead)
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
    show_table(header, rows, key="paired-test", style="numeric small")
    margins = [
        a.score.f1 - b.score.f1 for a, b in zip(first.outcomes, second.outcomes, strict=True)
    ]
    wins = {"first": sum(gap > 0 for gap in margins), "second": sum(gap < 0 for gap in margins)}
    rows = [
        [
            Cell(
                f"{title_of(column.name)} wins on {count(wins[side], 'sentence')} ›",
                side if wins[side] else None,
            )
        ]
        for side, column in zip(wins, (first, second), strict=True)
    ]
    with st.container():
        side = show_table([Cell("Where they differ")], rows, key="wins", style="numeric small")
    if side:
        links.compare(first.name, second.name, side)
