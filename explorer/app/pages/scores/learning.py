"""Scores against the size of the training set: the trade between bias and variance."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from explorer.app import controls, exports, links, results, settings, systems, work
from explorer.app.components.table import Cell, show_table
from explorer.app.pages.scores import sentences
from explorer.app.pages.scores import settings as link
from explorer.app.text import say
from explorer.app.work import Task
from explorer.draw.score_charts import learning_chart
from explorer.evaluation import learning
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import Evaluation
from explorer.evaluation.learning import SEEN_SENTENCES, Point
from explorer.evaluation.titles import title_of, titles_of
from explorer.runtime.progress import Progress, part
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_CURVES = {
    "f1": ("Held-out F1", "f1"),
    "seen": ("F1 on training sentences", "seen_f1"),
    "unparsed": ("No parse, %", "unparsed_percent"),
    "rules": ("Rules", "rules"),
}


def show(treebank: Treebank, specs: Sequence[str]) -> None:
    if not (columns := results.evaluations(treebank, specs)):
        return
    sizes = learning.sizes(len(settings.split().parts(len(treebank)).train))
    row, spec = sentences.opened_cell()
    if row in map(str, sizes) and spec in specs:
        _browse(treebank, spec, int(row))
        return
    tasks = [_task(treebank, spec, size, sizes[-1]) for size in sizes for spec in specs]
    found = [task.peek() for task in tasks]
    points = [point for point in found if point]
    if len(points) == len(tasks):
        names = enumerate(titles_of(specs).values())
        say(learning.verdict({f"“{name}”": points[at :: len(specs)] for at, name in names}))
    else:
        say("A grammar with more rules can say more, but needs more trees to learn them from.")
    status = st.container()
    left, right = st.columns([6, 5], gap="medium")
    with right:
        titles = {"f1": "F1", "seen": "F1 on training", "unparsed": "No parse", "rules": "Rules"}
        title, key = _CURVES[controls.choice("Curve", link.CURVE, titles)]
        _table(specs, sizes, points, key)
        say(
            "F1 on training sentences shows bias: what a grammar cannot learn even from the "
            "answers. Its gap to held-out F1 shows variance, which more trees shrink.",
            kind="small",
        )
    if points:
        left.altair_chart(learning_chart(points, specs, sizes, key, title), width="stretch")
    say(
        f"{systems.protocol(treebank, columns[:1])} Smaller training sets are nested random "
        f"draws, one of each size. F1 on training is over at most {SEEN_SENTENCES} of the drawn "
        "sentences, from gold tags. Click a number to see its grammar's parses.",
        kind="small",
    )
    exports.table_downloads("learning-curves", Point._fields, points, key="learning-files")
    with status:
        work.start_the_rest(tasks, found, "Training at each size")


def _task(treebank: Treebank, spec: str, size: int, full_size: int) -> Task[Point]:
    scoring = results.evaluation(treebank, spec)
    if size == full_size:
        call, seconds = partial(_last_point, treebank, scoring, size, settings.split()), 0.0
    else:
        call = partial(_point, treebank, spec, size, settings.split(), settings.decoding())
        # The grammar, and so the time to parse, grows roughly with the root of the size.
        seconds = scoring.seconds * math.sqrt(size / full_size)
    title = f"{title_of(spec)} on {size:,}"
    return Task(title, call, weigh=lambda _: 1, seconds=seconds, is_stored=True)


def _point(
    treebank: Treebank, spec: str, size: int, split: Split, decoding: Decoding, progress: Progress
) -> Point:
    scores = learning.evaluate_at(treebank, spec, size, split, decoding, part(progress, 0, 0.8))
    return learning.point(treebank, scores, size, split, part(progress, 0.8, 1))


def _last_point(
    treebank: Treebank, scoring: Task[Evaluation], size: int, split: Split, progress: Progress
) -> Point:
    return learning.point(treebank, scoring.within(progress), size, split, progress)


def _table(specs: Sequence[str], sizes: Sequence[int], points: Sequence[Point], key: str) -> None:
    values = {(point.trees, point.transform): getattr(point, key) for point in points}

    def cell(size: int, spec: str) -> Cell:
        if (size, spec) not in values:
            return Cell("…", style="pending")
        value = values[size, spec]
        text = "–" if value is None else f"{value:,}" if key == "rules" else f"{value:.1f}"
        return Cell(text, f"{size} {spec}")

    rows = [[Cell(f"{size:,}"), *(cell(size, spec) for spec in specs)] for size in sizes]
    header = [Cell("Trees"), *(Cell(title_of(spec), style="name") for spec in specs)]
    if action := show_table(header, rows, key="learning", style="numeric learning"):
        size, spec = action.split(" ", 1)
        if int(size) == sizes[-1]:
            links.inspect("worst", spec)
        sentences.open_cell(action)


def _browse(treebank: Treebank, spec: str, size: int) -> None:
    """Parse again to show the sentences behind a point, since a curve keeps only its scores."""
    call = partial(
        learning.evaluate_at, treebank, spec, size, settings.split(), settings.decoding()
    )
    title = f"{title_of(spec)}, trained on {count(size, 'tree')}"
    if column := work.result(replace(results.evaluation(treebank, spec), title=title, call=call)):
        sentences.browse_parses(treebank, title, column)
