"""Show where the probability of one frame, or of one arc, comes from."""

import math

import streamlit as st

from explorer.app.components.table import Cell
from explorer.app.numbers import percent, probability
from explorer.app.tables import show_numbers
from explorer.app.text import say
from explorer.papers.frames.experiments.data import FrameData
from explorer.papers.frames.experiments.subgraph import Link, links_of
from explorer.papers.frames.experiments.verbs import examples
from explorer.papers.frames.model.frame import FlatRule, written
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.reports import (
    STRAIGHT,
    Arc,
    FrameReport,
    FromStart,
    Path,
)
from explorer.papers.frames.model.transformation.walks import best_paths
from explorer.papers.frames.model.transformation.weights import arithmetic
from explorer.papers.frames.views.clause_list import show_clauses
from explorer.wording import count

PATHS = 4
_FROM_START = (
    "The verb's own frames, free to take edits",
    "The frames of all verbs, free to take edits",
    "The verb's own frames, halting at once",
    "The frames of all verbs, halting at once",
    "A trigram model of all frames, halting at once",
    "The verb's own trigram model, halting at once",
)
"""These describe the fields of `FromStart`, in their order."""
_SIBLINGS = 6


def amount(value: float) -> str:
    """Write a probability, a flow or odds to three significant digits.

    >>> amount(0), amount(0.03125), amount(0.7), amount(2e-7), amount(99.99), amount(1234.5)
    ('0', '0.0312', '0.700', '2.00×10⁻⁷', '100', '1,234')
    """
    if value >= 99.95 or round(value, 12) == 1 or value == 0:
        return f"{value:,.0f}"
    return probability(math.log(value)) if 0 < value < 0.001 else f"{value:#.3g}"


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


def show_frame(data: FrameData, verb: Verb, report: FrameReport) -> None:
    show_paths(verb, report, best_paths(verb, report.frame, PATHS))
    with st.expander("How the walks add up to p"):
        show_flow(report)
    show_sentences(data, FlatRule(verb.head, report.frame))


def show_flow(report: FrameReport) -> None:
    start, halted = report.start, report.walking * report.halting
    terms = [
        ("Flow: visits for each walk", report.flow, "best"),
        ("\u2003from START", start.walking, ""),
        ("\u2003by edits", report.arriving, ""),
        ("Halting probability", report.halting, "best"),
        ("Perturbation π: the boost for being seen", report.perturbation, "best"),
    ]
    rows = [[Cell(name, style=style), Cell(amount(value))] for name, value, style in terms]
    parts = []
    if halted:
        parts.append(f"{amount(report.walking)} × {amount(report.halting)} that halts here")
    if stopped := report.stopped:
        parts.append(f"{amount(stopped)} that edits bring, and that must halt outside the core")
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


def show_arc(verb: Verb, link: Link) -> None:
    if link.source is None and link.target is not None:
        how = "a walk that halts at once" if link.edit.kind == STRAIGHT else "a walk"
        say(
            f"START sends {how} here with probability {amount(link.probability)}. Its arcs have "
            "no features: they follow how often the verb, and all verbs, took each frame.",
            lead=f"START to {written(link.target, verb.head)}\u2003",
        )
        _show_shares(verb.frame(link.target).start, "To this frame")
    elif link.arc and link.source in verb.graph.numbers:
        _show_arithmetic(verb, link.arc, str(link))
    else:
        say("The frame is outside the core, so a walk that an edit brings here must halt.")


def show_start(verb: Verb) -> None:
    say("Every walk begins here. Only these arcs differ from verb to verb.", lead="START\u2003")
    _show_shares(verb.start, "To all frames")


def show_halt(verb: Verb) -> None:
    say("Every walk ends here. The frame that it came from is its result.", lead="HALT\u2003")
    reports = verb.top_frames()
    rows = [
        [
            Cell(written(report.frame, verb.head)),
            Cell(f"{report.tokens:,}"),
            Cell(amount(p), style="bar", share=p / reports[0].probability),
        ]
        for report in reports
        for p in [report.probability]
    ]
    header = [Cell("Likeliest results"), Cell("Seen"), Cell("p")]
    show_numbers("likeliest-frames", header, rows, "numeric small")


def _show_shares(start: FromStart, title: str) -> None:
    total = sum(start)
    rows = [
        [Cell(source), Cell(amount(share), style="bar", share=share / total)]
        for source, share in zip(_FROM_START, start, strict=True)
        if share
    ]
    show_numbers("start-arcs", [Cell("By way of"), Cell(title)], rows, "numeric small")


def _show_arithmetic(verb: Verb, arc: Arc, name: str) -> None:
    sums = arithmetic(verb.model, arc)
    target = "HALT" if arc.target is None else written(arc.target, verb.head)
    say(
        f"p = exp({sums.score:.3f}) / Z = {amount(math.exp(sums.score))} / "
        f"{amount(sums.normaliser)} = {amount(sums.probability)}, for every verb. "
        f"Its flow for “{verb.head}” is {amount(arc.flow)}.",
        lead=f"{name}, from {written(arc.source, verb.head)} to {target}\u2003",
    )
    features, normaliser = st.columns([3, 2], gap="medium")
    with features:
        weights = sorted(sums.weights, key=lambda each: -abs(each.weight))
        terms = [(f"{name} †" if merged else name, weight) for name, weight, merged in weights]
        if sums.offset:
            terms.append(("fixed offset for this kind of edit", sums.offset))
        rows = [[Cell(text), Cell(f"{weight:+.3f}")] for text, weight in terms]
        rows.append(
            [Cell("Score: the sum", style="best"), Cell(f"{sums.score:+.3f}", style="best")]
        )
        dagger = "† Two features that always go together, with and without the side, summed."
        note = dagger if any(each.merged for each in weights) else ""
        show_numbers("arc-weights", [Cell("Feature"), Cell("Weight")], rows, "numeric small", note)
    with normaliser:
        _show_normaliser(verb, arc, sums.normaliser)


def _show_normaliser(verb: Verb, arc: Arc, normaliser: float) -> None:
    arcs, halt, rest, others = verb.arcs_from(arc.source, _SIBLINGS)
    if all(each.edit != arc.edit for each in (halt, *arcs)):
        arcs, rest, others = [*arcs, arc], max(0.0, rest - arc.probability), others - 1
    listed = sorted([halt, *arcs], key=lambda each: -each.probability)
    terms = [(str(Link(*each)), each.probability, each.edit == arc.edit) for each in listed]
    if others:
        terms.append((count(others, "other edit"), rest, False))
    terms.append(("Z: the sum", math.fsum(p for _, p, _ in terms), True))
    rows = []
    for name, p, is_bold in terms:
        texts = name, amount(p * normaliser), amount(p)
        rows.append([Cell(text, style="best" if is_bold else "") for text in texts])
    header = [Cell("Arc from this frame"), Cell("exp(score)"), Cell("p")]
    show_numbers("arc-normaliser", header, rows, "numeric small")
