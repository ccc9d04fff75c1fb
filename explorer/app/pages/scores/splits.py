"""What each split is worth inside the best pipeline."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from explorer.app import exports, links, results, settings, systems, work
from explorer.app.components.table import Cell, show_table
from explorer.app.text import say
from explorer.app.work import Task
from explorer.evaluation.ablation import Effect, Flip, effect, flips, verdict
from explorer.evaluation.evaluate import Evaluation, evaluate
from explorer.export.tables import Value
from explorer.runtime.progress import Progress
from explorer.scoring.significance import LEVEL
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_BASE = "best"
_MANY_UNPARSED = 0.05


def show(treebank: Treebank) -> None:
    if not (columns := results.evaluations(treebank, [_BASE])):
        return
    [base] = columns
    unflipped = results.evaluation(treebank, _BASE)
    tasks = {flip: _task(treebank, flip, unflipped) for flip in flips(_BASE)}
    found = {flip: task.peek() for flip, task in tasks.items()}
    ready = {flip: result for flip, result in found.items() if result}
    remark, button = st.columns([6, 1], vertical_alignment="center")
    with remark:
        say(
            "A split divides one label in two, such as finite and other VPs. Each row switches one "
            f"on or off in the best pipeline, which has F1 {base.f1:.1f} and "
            f"{count(base.rules or 0, 'rule')} on {settings.split().score_on}. Choices belong on "
            "dev: a split picked for its test score flatters that score. "
            f"{verdict(ready) if len(ready) == len(found) else ''}"
        )
    if settings.split().score_on == "test" and settings.split().dev_percent:
        button.button("Score on dev", on_click=settings.SPLIT["score_on"].set, args=("dev",))
    if base.unparsed > _MANY_UNPARSED * base.sentences:
        say(
            f"Here the best pipeline has no parse for {base.unparsed:,} of "
            f"{count(base.sentences, 'sentence')}. "
            "With so few trees, dropping a split can help just by leaving fewer rules unseen.",
            kind="small",
        )
    elif sum(result.f1.points > 0 for result in ready.values()) > len(found) / 2:
        say(
            "Most flips raise F1 here. A split divides its rules' counts, so with few training "
            "trees it can cost more than it gives.",
            kind="small",
        )
    status = st.container()
    _table(found)
    say(
        f"{systems.protocol(treebank, [base])} Whiskers are 95% intervals, and a star is "
        f"p < {LEVEL}, uncorrected. A name opens its pipeline's trees, and a bar its parses.",
        kind="small",
    )
    header = ["flip", "f1_change", "low", "high", "p", "rules_change", "unparsed_change", "spec"]
    rows: list[list[Value]] = [
        [flip.title, f1.points, *f1.interval, f1.p, rules, unparsed, flip.spec]
        for flip, (f1, rules, unparsed) in ready.items()
    ]
    exports.table_downloads("splits", header, rows, key="split-files")
    with status:
        work.start_the_rest(
            list(tasks.values()), list(found.values()), "Training a grammar for each row"
        )


def _task(treebank: Treebank, flip: Flip, base: Task[Evaluation]) -> Task[Effect]:
    flipped = results.evaluation(treebank, flip.spec)
    scoring = partial(
        evaluate, treebank, flip.spec, split=settings.split(), decoding=settings.decoding()
    )
    call = partial(_effect, flipped, scoring, base)
    return Task(flip.title, call, weigh=lambda _: 1, seconds=flipped.seconds, is_stored=True)


def _effect(
    flipped: Task[Evaluation],
    scoring: partial[Evaluation],
    base: Task[Evaluation],
    progress: Progress,
) -> Effect:
    """Score outside the cache, where so many large grammars would crowd out all other results."""
    scores = flipped.within(progress) if flipped.is_done else scoring(progress=progress)
    return effect(scores, base.within(progress))


def _table(found: Mapping[Flip, Effect | None]) -> None:
    ends = [0.0, *(end for result in found.values() if result for end in result.f1.interval)]
    lowest, width = min(ends), max(ends) - min(ends) or 1

    def cells(spec: str, result: Effect | None) -> list[Cell]:
        if result is None:
            return [Cell("", style="whiskers"), *[Cell("…", style="pending")] * 3]
        (points, (low, high), p), action = result.f1, f"parses {spec}"
        hint = f"{low:+.1f} to {high:+.1f}, p = {p:.4f}. Open beside the best pipeline."
        marks = tuple((value - lowest) / width for value in (0, points, low, high))
        return [
            Cell("", action, hint, "whiskers", marks=marks),
            Cell(
                f"{points:+.1f}{'*' if p < LEVEL else ''}",
                action,
                hint,
                "best" if p < LEVEL else "",
            ),
            Cell(f"{result.rules:+,}", f"rules {spec}", "Open this grammar"),
            Cell(f"{result.unparsed:+,}", f"unparsed {spec}", "Open these sentences"),
        ]

    rows = [
        [
            Cell(flip.title, f"trees {flip.spec}", flip.spec),
            Cell(flip.meaning, hint=flip.meaning, style="remark left"),
            *cells(flip.spec, result),
        ]
        for flip, result in found.items()
    ]
    header = [Cell("Split"), Cell("What it marks", style="left")]
    header += [Cell("Change in F1", style="left"), *map(Cell, ("Points", "Rules", "No parse"))]
    if action := show_table(header, rows, key="splits", style="numeric splits"):
        _follow(*action.split(" ", 1))


def _follow(what: str, spec: str) -> None:
    if what == "parses":
        links.compare(spec, _BASE)
    elif what == "unparsed":
        links.inspect(what, spec)
    else:
        with links.opening("grammar" if what == "rules" else "before-and-after"):
            settings.TRANSFORM.set(spec)
