"""The held-out scores of three systems. A click on a score lists the sentences behind it."""

from functools import partial

import streamlit as st

from explorer.app import controls, exports, settings
from explorer.app.components.table import Cell, show_table
from explorer.app.text import alerting, say
from explorer.app.work import Task, so_far, watch
from explorer.export.conllu import conllu_file
from explorer.papers.bilexical.experiments import BY_TAG, MEASURES, AttachmentScores
from explorer.papers.bilexical.views import settings as link
from explorer.papers.bilexical.views import tasks as bilexical_work
from explorer.scoring.significance import Interval, intervals
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_TAGS_SHOWN = 4


def show(treebank: Treebank, shown: int | None) -> None:
    with alerting():
        tasks = bilexical_work.scoring(treebank)
        results = so_far(list(tasks.values()))
        if ready := {name: found for name, found in zip(tasks, results, strict=True) if found}:
            system = link.SYSTEM.value if link.SYSTEM.value in ready else next(iter(ready))
            titles = MEASURES | {
                measure: f"Words tagged {measure.removeprefix(BY_TAG) or 'nothing'}"
                for measure in next(iter(ready.values())).hardest_tags(_TAGS_SHOWN)
            }
            measure = link.MEASURE.value if link.MEASURE.value in titles else "words"
            left, right = st.columns(2, gap="medium")
            with left:
                _show_table(ready, titles, f"{system} {measure}")
                _say_interval(ready[system])
            with right:
                _show_sentences(treebank, ready[system], measure, shown)
                _offer_trees(ready[system])
        watch(list(tasks.values()), results)


def _show_table(systems: dict[str, AttachmentScores], titles: dict[str, str], chosen: str) -> None:
    header = [Cell("% right"), Cell("Of"), *(Cell(found.name) for found in systems.values())]
    first = next(iter(systems.values()))
    rows = []
    for measure, title in titles.items():
        rows.append([Cell(title), Cell(f"{first.score(measure).gold:,}")])
        for name, found in systems.items():
            action = f"{name} {measure}"
            style = "heat best" if action == chosen else ""
            rows[-1].append(Cell(found.printed(measure), action, style=style, share=0.4))
    if clicked := show_table(header, rows, "bilexical-scores", "numeric small"):
        name, measure = clicked.split(" ", 1)
        link.SYSTEM.set(name)
        link.MEASURE.set(measure)
        link.SOURCE.set("held-out")
        link.SENTENCE.set(next(iter(systems[name].worst_first(measure)), -1) + 1)
        st.rerun()
    texts = [[cell.text for cell in row] for row in (header, *rows)]
    exports.table_downloads("dependency-scores", texts[0], texts[1:], "bilexical-scores")


def _interval(found: AttachmentScores) -> Interval:
    return intervals([outcome.score() for outcome in found.outcomes.values()])["recall"]


def _say_interval(found: AttachmentScores) -> None:
    low, high = Task("Resampling", partial(_interval, found)).now()
    sentences = count(len(found.outcomes), f"{settings.split().score_on} sentence")
    say(
        f"{sentences} with gold tags, {found.unparsed:,} unparsed. The 95% interval over all "
        f"words is {low:.1f} to {high:.1f}.",
        lead=f"{found.name}:",
        kind="small",
    )


def _show_sentences(
    treebank: Treebank, found: AttachmentScores, measure: str, shown: int | None
) -> None:
    if not (indices := found.worst_first(measure)):
        return

    def wrong(index: int) -> str:
        score = found.outcomes[index].score(measure)
        return f"{score.gold - score.matched} of {score.gold}"

    place = indices.index(shown) if shown is not None and shown in indices else 0
    controls.sentence_list(
        treebank.trees.__getitem__, link.SENTENCE, indices, place, {"Wrong": wrong}
    )


def _offer_trees(found: AttachmentScores) -> None:
    golds = {index: outcome.gold for index, outcome in found.outcomes.items()}
    parses = {index: outcome.parse for index, outcome in found.outcomes.items()}
    with st.container(horizontal=True, gap="xsmall"):
        for title, stem, trees in ("Gold trees", "gold", golds), ("Parses", found.name, parses):
            name = f"{settings.split().score_on}-{stem.replace(' ', '-')}.conllu"
            make = partial(conllu_file, trees)
            exports.file_button(f"{title} as CoNLL-U", make, name, "text/plain", name)
