"""Where one frame's probability comes from."""

import math

import streamlit as st

from explorer.app.components.table import Cell
from explorer.app.numbers import percent
from explorer.app.tables import show_numbers
from explorer.app.text import say
from explorer.papers.frames.experiments.data import FrameData
from explorer.papers.frames.experiments.subgraph import links_of
from explorer.papers.frames.experiments.verbs import examples
from explorer.papers.frames.model.frame import FlatRule, written
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.reports import FrameReport, Path
from explorer.papers.frames.model.transformation.walks import best_paths
from explorer.papers.frames.views.amounts import amount
from explorer.papers.frames.views.clause_list import show_clauses
from explorer.wording import count

PATHS = 4


def say_summary(verb: Verb, report: FrameReport) -> None:
    others = report.heads - bool(report.tokens)
    elsewhere = count(others, "other verb") if others else "no other verb"
    if report.tokens:
        seen = f"Seen {count(report.tokens, 'time')} with “{verb.head}”, and with {elsewhere}"
    elif others:
        seen = f"Never seen with “{verb.head}”, but with {elsewhere}"
    else:
        seen = f"Never seen with “{verb.head}”, or with any other verb"
    say(
        f"p = {amount(report.probability)}. {seen}.",
        lead=f"{written(report.frame, verb.head)}\u2003",
    )


def show(data: FrameData, verb: Verb, report: FrameReport) -> None:
    flow, paths = st.columns([2, 3], gap="medium")
    with flow:
        show_flow(report)
    with paths:
        show_paths(verb, report, best_paths(verb, report.frame, PATHS))
    show_sentences(data, FlatRule(verb.head, report.frame))


def show_flow(report: FrameReport) -> None:
    start, halted = report.start, report.walking * report.halting
    terms = [
        ("Flow: visits for each walk", report.flow, "best"),
        ("\u2003from START", start.walking, ""),
        ("\u2003by edits", report.arriving, ""),
        ("Halting probability", report.halting, "best"),
        ("Perturbation π", report.perturbation, "best"),
    ]
    rows = [[Cell(name, style=style), Cell(amount(value))] for name, value, style in terms]
    parts = [f"{amount(report.walking)} × {amount(report.halting)} that halts here"] * bool(halted)
    parts += [f"{amount(report.stopped)} that edits bring, and that must halt outside the core"] * (
        report.stopped > 0
    )
    parts.append(f"{amount(start.straight)} that START sends straight to HALT")
    note = f"p = {amount(report.probability)} = {' + '.join(parts)}."
    if report.perturbation:
        factor = amount(math.exp(report.perturbation))
        note += f" Having seen the rule multiplies its flow by exp π = {factor}. "
        note += "The flow from START already includes that."
    show_numbers("frame-flow", [Cell("At this frame"), Cell("Value")], rows, "numeric small", note)


def show_paths(verb: Verb, report: FrameReport, paths: list[Path]) -> None:
    terms = [(_route(verb, path), path.probability) for path in paths]
    if (rest := report.probability - math.fsum(p for _, p in terms)) > report.probability * 1e-9:
        terms.append(("all other paths", rest))
    rows = [
        [Cell(route, hint=route, style="words"), Cell(amount(p)), Cell(percent(share))]
        for route, p in terms
        for share in [p / report.probability]
    ]
    header = [Cell("Most probable paths from START", style="words"), Cell("p"), Cell("Share")]
    show_numbers("frame-paths", header, rows, "numeric small")


def show_sentences(data: FrameData, rule: FlatRule) -> None:
    found, are_own = examples(data, rule)
    if not found:
        say("No training clause of this treebank has the frame, with any verb.")
        return
    whose = "this rule" if are_own else "this frame, all with other verbs"
    say("", lead=f"{count(len(found), 'training clause')} with {whose}")
    show_clauses(data, found, "frame-clauses", height=240)


def _route(verb: Verb, path: Path) -> str:
    first, *others = links_of(verb, path)
    steps = map(str, others or [first])
    return " › ".join([written(path.steps[0].frame, verb.head), *steps])
