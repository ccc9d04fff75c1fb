"""What two whole grammars share, and where they differ most."""

import streamlit as st

from explorer.app import controls
from explorer.app.components.table import Cell
from explorer.app.grammar import listing
from explorer.app.grammar.estimates import Source
from explorer.app.grammar.listing import bar_cell, close_row, name_cell
from explorer.app.settings import grammar as settings
from explorer.app.text import as_typed, say
from explorer.app.work import Task
from explorer.evaluation.contrast import Gap, overlap
from explorer.parsing.pcfg.grammar import Rule
from explorer.parsing.pcfg.notation import write_rule

DIVERGENCE = (
    "The divergence is Jensen–Shannon's: 0 bits if two labels expand alike, and 1 if they share no "
    "expansion. Rare labels diverge by chance."
)


def show(first: Source, second: Source) -> None:
    plain = not settings.ANNOTATIONS.value
    found = Task(
        "Comparing",
        ("overlap", first.key, second.key, plain),
        lambda _: overlap(first.grammar, second.grammar, plain),
        weigh=lambda _: (len(first.grammar) + len(second.grammar)) // 10,
    ).now()
    parts = {
        "shared": ("Rules in both", first, found.shared),
        "first": (f"Only in {as_typed(first.spec)}", first, found.only_first),
        "second": (f"Only in {as_typed(second.spec)}", second, found.only_second),
    }
    titles = {"gaps": "Largest differences"}
    titles |= {name: f"{title} ({len(rules):,})" for name, (title, _, rules) in parts.items()}
    part = controls.choice("Show", settings.PART, titles, close_row(settings.PART))
    if part == "gaps":
        _show_gaps(first, second, [gap for gap in found.gaps if gap.divergence > 1e-12])
    elif parts[part][2]:
        _show_rules(*parts[part][1:])
    else:
        say("There are no such rules.")


def _show_gaps(first: Source, second: Source, gaps: list[Gap]) -> None:
    if not gaps:
        say("Every label that these grammars share expands alike in both.")
        return
    shown = {str(number): gap for number, gap in enumerate(listing.page_of(gaps))}

    def open_labels(number: str) -> None:
        close_row(settings.SCOPE)("labels")
        settings.SECOND_TRANSFORM.set(second.spec)
        settings.FIRST_LABEL.set(shown[number].label)
        settings.SECOND_LABEL.set(shown[number].counterpart)

    rows = [
        [
            name_cell(f"{gap.label} against {gap.counterpart}", number),
            Cell(f"{gap.uses:,}", number),
            bar_cell(f"{gap.divergence:.2f}", gap.divergence, number),
        ]
        for number, gap in shown.items()
    ]
    left, right = st.columns([3, 2], gap="medium")
    with left:
        header = [f"{first.spec} against {second.spec}", "Phrases", "Divergence"]
        listing.show_page(header, rows, gaps, open_labels)
    with right:
        say(
            "Each label is set against the same label in the other grammar, or else against its "
            "category there. Click a pair to see what each expands to."
        )
        say(f"{DIVERGENCE} So pairs are ranked by divergence times phrases.", kind="small")
    listing.offer_table("differences", [first.spec, second.spec, "Phrases", "Divergence"], gaps)


def _show_rules(source: Source, groups: dict[Rule, list[Rule]]) -> None:
    counts = {rule: sum(map(source.grammar.counts.__getitem__, groups[rule])) for rule in groups}
    rules = sorted(counts, key=lambda rule: -counts[rule])
    shown = {write_rule(rule): rule for rule in listing.page_of(rules)}
    opened = listing.open_row(shown)
    rows = [
        [name_cell(str(rule), name, name == opened), Cell(f"{counts[rule]:,}", name)]
        for name, rule in shown.items()
    ]
    header = ["Rule", f"Count in {source.spec}"]
    left, right = st.columns([9, 11], gap="medium")
    with left:
        listing.show_page(header, rows, rules)
    with right:
        listing.show_examples(source, groups[shown[opened]], str(shown[opened]))
    listing.offer_table("rules", header, [(str(rule), counts[rule]) for rule in rules])
