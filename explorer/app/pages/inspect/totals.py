"""Tables over all the sentences. Every number opens the sentences behind it."""

import math
from collections import Counter
from collections.abc import Sequence

import streamlit as st

from explorer.app import settings
from explorer.app.components.table import Cell, show_table
from explorer.app.exports import table_downloads
from explorer.app.pages.inspect.runs import Run
from explorer.app.tables import as_value
from explorer.app.text import say
from explorer.evaluation.analysis import Analysis
from explorer.scoring.error_classes import CLASS_NAMES, ErrorClass
from explorer.scoring.evalb_report import EvalbReport
from explorer.scoring.measures import Group
from explorer.wording import count

_LABELS_SHOWN = 12
_ALL = "all"
"""The action of a cell that opens every sentence."""


def show_errors(run: Run) -> None:
    analysis = run.analysis
    tallies = {kind: analysis.tally(kind) for kind in ErrorClass}
    most = max(tally.brackets for tally in tallies.values()) or 1
    unparsed = analysis.measures.unparsed
    say(
        "One mistake can spoil several brackets. Click a class to see its sentences."
        + (f" Left out: {count(unparsed, 'sentence')} with no parse." if unparsed else "")
    )
    rows = []
    for kind, tally in sorted(tallies.items(), key=lambda item: -item[1].brackets):
        title, meaning = CLASS_NAMES[kind]
        action = f"class:{kind}" if tally.mistakes else None
        numbers = [Cell(f"{n:,}", action) for n in (len(tally.sentences), tally.mistakes)]
        bar = Cell(f"{tally.brackets:,}", action, style="bar left", share=tally.brackets / most)
        rows.append([Cell(title, action), Cell(meaning, style="remark left"), *numbers, bar])
    header = [Cell("Class"), Cell("Meaning", style="left"), Cell("Sentences"), Cell("Mistakes")]
    _table("error-classes", [*header, Cell("Wrong brackets", style="left")], rows)
    _show_confusion(analysis)


def _show_confusion(analysis: Analysis) -> None:
    confusion = {pair: len(found) for pair, found in analysis.measures.confusion.items()}
    wrong: Counter[str] = Counter()
    for (gold, test), times in confusion.items():
        for label in filter(None, (gold, test)):
            wrong[label] += times * (gold != test)
    st.subheader("Label confusion", anchor=False)
    everything = len(wrong) <= _LABELS_SHOWN or st.toggle(f"All {len(wrong)} labels")
    labels = [label for label, _ in wrong.most_common(None if everything else _LABELS_SHOWN)]
    say(
        "Brackets over the same words: gold labels down, the parser's across. "
        "“none” means that the other tree has no bracket there.",
        kind="small",
    )
    most = max((times for (gold, test), times in confusion.items() if gold != test), default=1)

    def cell(gold: str | None, test: str | None) -> Cell:
        if not (times := confusion.get((gold, test))):
            return Cell("")
        action = f"confusion:{gold or ''} {test or ''}"
        style, share = ("diagonal", 0.0) if gold == test else ("heat", math.sqrt(times / most))
        return Cell(f"{times:,}", action, style=style, share=share)

    axis = [*labels, None]
    rows = [[Cell(gold or "none"), *(cell(gold, test) for test in axis)] for gold in axis]
    _table("confusion", [Cell("Gold"), *(Cell(label or "none") for label in axis)], rows)


def show_measures(run: Run) -> None:
    measures = run.analysis.measures
    labelled, unlabelled = measures.labelled, measures.unlabelled
    tags_right = f"{measures.tagging_accuracy:.1f}" if measures.tagged_words else "–"
    overall = [
        ("Precision", f"{labelled.precision:.1f}", _ALL),
        ("Recall", f"{labelled.recall:.1f}", _ALL),
        ("F1", f"{labelled.f1:.1f}", _ALL),
        ("Unlabelled precision", f"{unlabelled.precision:.1f}", _ALL),
        ("Unlabelled recall", f"{unlabelled.recall:.1f}", _ALL),
        ("Unlabelled F1", f"{unlabelled.f1:.1f}", _ALL),
        ("Complete match, %", f"{measures.complete_match:.1f}", "complete"),
        ("Crossings in a sentence", f"{measures.mean_crossing:.2f}", "crossing"),
        ("No crossing, %", f"{measures.no_crossing:.1f}", "no-crossing"),
        ("At most 2 crossings, %", f"{measures.two_or_less_crossing:.1f}", "few-crossings"),
        ("Tags right, %", tags_right, "mistagged"),
        ("Sentences", f"{measures.sentences:,}", _ALL),
        ("No parse", f"{measures.unparsed:,}", "unparsed"),
    ]
    if run.files and run.files.evalb:
        _show_evalb(run.files.evalb)
    left, right = st.columns([1, 2], gap="large")
    with left:
        rows = [[Cell(title), Cell(text, action)] for title, text, action in overall]
        _table("measures", [Cell("Measure"), Cell("Value")], rows)
        if run.evaluation:
            say("Our parser is given the gold tags.", kind="small")
    with right:
        _groups("length", "Tokens", measures.by_length)
        _groups("label", "Label", measures.by_label)


def _show_evalb(report: EvalbReport) -> None:
    score = report.totals
    say(
        f"Precision {score.precision:.2f}, recall {score.recall:.2f}, F1 {score.f1:.2f}. "
        "The tables below keep punctuation and every sentence, so they may differ.",
        "EVALB.",
    )
    with st.expander("EVALB's report"):
        st.download_button("Download", report.text, "evalb.txt", "text/plain", on_click="ignore")
        st.code(report.text(), language=None, height=420)


def _groups(kind: str, title: str, groups: dict[str, Group]) -> None:
    rows = []
    for name, (score, sentences) in groups.items():
        action = f"{kind}:{name}"
        numbers = (
            f"{len(sentences):,}",
            f"{score.gold:,}",
            f"{score.precision:.1f}",
            f"{score.recall:.1f}",
        )
        bar = Cell(f"{score.f1:.1f}", action, style="bar left", share=score.f1 / 100)
        rows.append([Cell(name, action), *(Cell(text, action) for text in numbers), bar])
    titles = title, "Sentences", "Gold brackets", "Precision", "Recall"
    _table(f"by-{kind}", [*map(Cell, titles), Cell("F1", style="left")], rows)


def _table(name: str, header: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> None:
    if action := show_table(header, rows, key=name, style=f"numeric {name}"):
        open_sentences(action)
    downloads(name, header, rows)


def open_sentences(group: str) -> None:
    settings.ONLY.set("" if group in (_ALL, "unparsed") else group)
    settings.ORDER.set("unparsed" if group == "unparsed" else "worst")
    settings.VIEW.set("sentences")
    settings.SENTENCE.reset()
    st.rerun()


def downloads(name: str, header: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> None:
    """Offer a table as it is shown. Only its first column holds names."""
    values = [[first.text, *(as_value(cell.text) for cell in rest)] for first, *rest in rows]
    table_downloads(name, [cell.text for cell in header], values, key=f"{name}-files")
