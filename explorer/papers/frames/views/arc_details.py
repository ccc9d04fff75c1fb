"""Where one arc's probability comes from."""

import math

import streamlit as st

from explorer.app.components.table import Cell
from explorer.app.tables import show_numbers
from explorer.app.text import say
from explorer.papers.frames.experiments.subgraph import Link
from explorer.papers.frames.model.frame import written
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.reports import STRAIGHT, Arc, FromStart
from explorer.papers.frames.model.transformation.weights import arithmetic
from explorer.papers.frames.views.amounts import amount
from explorer.wording import count

_FROM_START = (
    "The verb's own frames, free to take edits",
    "The frames of all verbs, free to take edits",
    "The verb's own frames, halting at once",
    "The frames of all verbs, halting at once",
    "A trigram model of all frames, halting at once",
    "The verb's own trigram model, halting at once",
)
"""In the order of `FromStart`."""
_RIVALS = 6


def show(verb: Verb, link: Link) -> None:
    if link.source is None and link.target is not None:
        how = "a walk that halts at once" if link.edit.kind == STRAIGHT else "a walk"
        say(
            f"START sends {how} here with probability {amount(link.probability)}. Its arcs have "
            "no features: they follow how often the verb, and all verbs, took each frame.",
            lead=f"START to {written(link.target, verb.head)}\u2003",
        )
        _show_shares(verb.frame(link.target).start, "To this frame")
    elif link.arc and link.source in verb.graph.numbers:
        _show_arc(verb, link.arc, str(link))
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


def _show_arc(verb: Verb, arc: Arc, name: str) -> None:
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
        terms = [(each.name + " †" * each.merged, each.weight) for each in weights]
        terms += [("fixed offset for this kind of edit", sums.offset)] * bool(sums.offset)
        rows = [[Cell(text), Cell(f"{weight:+.3f}")] for text, weight in terms]
        rows.append(
            [Cell("Score: the sum", style="best"), Cell(f"{sums.score:+.3f}", style="best")]
        )
        merged = "† Two features that always go together, with and without the side, summed."
        note = merged * any(each.merged for each in weights)
        show_numbers("arc-weights", [Cell("Feature"), Cell("Weight")], rows, "numeric small", note)
    with normaliser:
        _show_normaliser(verb, arc, sums.normaliser)


def _show_normaliser(verb: Verb, arc: Arc, normaliser: float) -> None:
    arcs, halt, rest, others = verb.arcs_from(arc.source, _RIVALS)
    if all(each.edit != arc.edit for each in (halt, *arcs)):
        arcs, rest, others = [*arcs, arc], max(0.0, rest - arc.probability), others - 1
    listed = sorted([halt, *arcs], key=lambda each: -each.probability)
    terms = [(str(Link(*each)), each.probability, each.edit == arc.edit) for each in listed]
    terms += [(count(others, "other edit"), rest, False)] * bool(others)
    terms.append(("Z: the sum", math.fsum(p for _, p, _ in terms), True))
    rows = [
        [Cell(text, style="best" * bold) for text in (name, amount(p * normaliser), amount(p))]
        for name, p, bold in terms
    ]
    header = [Cell("Arc from this frame"), Cell("exp(score)"), Cell("p")]
    show_numbers("arc-normaliser", header, rows, "numeric small")
