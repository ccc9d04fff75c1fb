"""Compare what two labels expand to, or what two whole grammars share."""

from functools import partial
from typing import NamedTuple

import streamlit as st

from explorer.app import controls
from explorer.app.components.table import Cell
from explorer.app.exports import table_downloads
from explorer.app.numbers import percent
from explorer.app.pages.grammar import listing, settings
from explorer.app.pages.grammar.listing import Source, bar_cell, close_row, name_cell
from explorer.app.settings import COLUMNS, TRANSFORM
from explorer.app.settings.kinds import Setting
from explorer.app.text import as_words, say
from explorer.app.work import Task
from explorer.evaluation import grammar_comparison
from explorer.evaluation.grammar_comparison import Expansion, Gap, Profile, overlap
from explorer.evaluation.registry import System
from explorer.evaluation.titles import title_of
from explorer.export.tables import Value
from explorer.parsing.pcfg.entropy import divergence
from explorer.parsing.pcfg.grammar import Rule
from explorer.parsing.pcfg.notation import write_rule
from explorer.transforms.registry import NAMED_PIPELINES, TRANSFORMS
from explorer.treebank.treebank import Treebank
from explorer.trees.labels import category
from explorer.wording import count

_SCOPES = {"labels": "Two labels", "grammars": "Two grammars"}
_DIVERGENCE = (
    "The divergence is Jensen–Shannon's: 0 bits if two labels expand alike, and 1 if they share no "
    "expansion. Rare labels diverge by chance."
)


class _Side(NamedTuple):
    title: str
    source: Source
    profile: Profile


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        scope = controls.choice("Compare", settings.SCOPE, _SCOPES, close_row(settings.SCOPE))
        st.toggle(
            "Keep annotations",
            help="With them removed, `NP^S → NP^NP PP^NP` lines up with `NP → NP PP`.",
            **settings.ANNOTATIONS.widget(store=close_row(settings.ANNOTATIONS)),
        )
    first = TRANSFORM.value
    usual = first if scope == "labels" else "parent" if first == "id" else "id"
    second = settings.SECOND_TRANSFORM.value or usual
    with st.container(horizontal=True, vertical_alignment="center"):
        first_box = st.container(horizontal=True, width="content", gap="xsmall")
        st.text("against")
        second_box = st.container(horizontal=True, width="content", gap="xsmall")
    with first_box:
        _pick_pipeline("First pipeline", TRANSFORM, first)
    with second_box:
        _pick_pipeline("Second pipeline", settings.SECOND_TRANSFORM, second)
    if scope == "grammars":
        if sources := listing.sources(treebank, [first, second]):
            _show_grammars(*sources)
    elif sources := listing.sources(treebank, [first, second, "id"]):
        one, other, plain = sources
        usual_first, usual_second = grammar_comparison.telling_pair(one.grammar)
        with first_box:
            label = _pick_label("First label", settings.FIRST_LABEL, one, usual_first)
        if first != second:
            commonest = next(iter(other.grammar.expansions))
            usual_second = grammar_comparison.counterparts([label], other.grammar).get(
                label, commonest
            )
        with second_box:
            other_label = _pick_label("Second label", settings.SECOND_LABEL, other, usual_second)
        _show_sides(_sides([(one, label), (other, other_label)], plain))


def _pick_pipeline(label: str, setting: Setting[str], showing: str) -> None:
    def store(typed: str | None) -> None:
        if typed and (spec := controls.checked_spec(typed, quote=True)):
            close_row(setting)(spec)

    # A column of Scores may be another model, which has no rules to compare.
    columns = [name for name in COLUMNS.value if System.read(name).is_default]
    controls.titled_menu(
        label,
        [*TRANSFORMS, *NAMED_PIPELINES, *columns, showing],
        190,
        **setting.widget(showing, store),
    )


def _pick_label(title: str, setting: Setting[str], source: Source, usual: str) -> str:
    # A link holds plain text, and only the grammar's own label knows its category.
    labels = {label: label for label in source.grammar.expansions}
    label = labels.get(setting.value, usual)
    controls.menu(title, labels, 190, **setting.widget(label, close_row(setting)))
    return label


def _sides(chosen: list[tuple[Source, str]], plain: Source) -> list[_Side]:
    """Return the columns. Two annotated forms of one label get the plain label beside them."""
    (one, label), (other, other_label) = chosen
    base = category(label)
    if (
        base == category(other_label)
        and base not in (label, other_label)
        and base in plain.grammar.expansions
    ):
        chosen = [*chosen, (plain, base)]
    return [
        _Side(
            f"{name} in {title_of(source.spec)}"
            if label == other_label and one.spec != other.spec
            else name,
            source,
            Profile(source.grammar, name, plain=not settings.ANNOTATIONS.value),
        )
        for source, name in chosen
    ]


def _show_sides(sides: list[_Side]) -> None:
    first, second = sides[:2]
    say(_verdict(sides))
    expansions = grammar_comparison.expansions(first.profile, second.profile)
    # A bar is named by its column and its commonest rule.
    bars = {
        (column, expansion): f"{column} {write_rule(side.profile.rules[expansion][0])}"
        for expansion in listing.page_of(expansions)
        for column, side in enumerate(sides)
        if expansion in side.profile.rules
    }
    opened = listing.open_row(bars.values())
    [(column, chosen)] = [bar for bar, name in bars.items() if name == opened]
    longest = max(max(side.profile.shares.values()) for side in sides)
    rows = []
    for expansion in listing.page_of(expansions):
        shares = [side.profile.share(expansion) for side in sides]
        names = [bars.get((at, expansion)) for at in range(len(sides))]
        cells = (
            bar_cell(percent(share), share / longest, name, name == opened)
            for share, name in zip(shares, names, strict=True)
        )
        tallest = names[shares.index(max(shares))] or ""
        rows.append([name_cell(_spelt(expansion), tallest, expansion == chosen), *cells])
    header = ["Expands to", *(side.title for side in sides)]
    left, right = st.columns([11, 9], gap="medium")
    with left:
        listing.show_page(header, rows, expansions)
    with right:
        title, source, profile = sides[column]
        uses = f"{profile.counts[chosen]:,} of {profile.total:,}"
        listing.show_examples(source, profile.rules[chosen], f"{Rule(title, chosen)}   ({uses})")
    values: list[list[Value]] = [
        [_spelt(x), *(side.profile.share(x) for side in sides)] for x in expansions
    ]
    table_downloads("expansions", header, values, "grammar-table")
    say(_DIVERGENCE, kind="small")


def _spelt(expansion: Expansion) -> str:
    return " ".join(map(str, expansion))


def _verdict(sides: list[_Side]) -> str:
    first, second, *plain = sides
    one, other = first.profile, second.profile
    if one.shares == other.shares:
        return f"{first.title} and {second.title} expand in exactly the same proportions."
    ours, theirs = (
        grammar_comparison.most_favoured(one, other),
        grammar_comparison.most_favoured(other, one),
    )
    pooled = "".join(
        f" A grammar with plain {side.title} must give both {percent(side.profile.share(ours))}."
        for side in plain
        if side.profile.share(ours)  # It has no rule with an annotation or an inserted node.
        and not settings.ANNOTATIONS.value
    )
    return (
        f"{_spelt(ours)} makes up {percent(one.share(ours))} of {first.title} but "
        f"{percent(other.share(ours))} of {second.title}.{pooled} {second.title} leans to "
        f"{_spelt(theirs)} instead: {percent(other.share(theirs))} against "
        f"{percent(one.share(theirs))}. Their divergence is "
        f"{divergence(one.shares, other.shares):.2f} bits, from {one.total:,} and "
        f"{count(other.total, 'phrase')}."
    )


def _show_grammars(first: Source, second: Source) -> None:
    plain = not settings.ANNOTATIONS.value
    found = Task(
        "Comparing",
        partial(overlap, first.grammar, second.grammar, plain),
        weigh=lambda _: (len(first.grammar) + len(second.grammar)) // 10,
    ).now()
    parts = {
        "shared": ("Rules in both", first, found.shared),
        "first": (f"Only in {as_words(title_of(first.spec))}", first, found.only_first),
        "second": (f"Only in {as_words(title_of(second.spec))}", second, found.only_second),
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
        header = [
            f"{title_of(first.spec)} against {title_of(second.spec)}",
            "Phrases",
            "Divergence",
        ]
        listing.show_page(header, rows, gaps, open_labels)
    with right:
        say(
            "Each label is set against the same label in the other grammar, or else against its "
            "category there. Click a pair to see what each expands to."
        )
        say(f"{_DIVERGENCE} So pairs are ranked by divergence times phrases.", kind="small")
    table_downloads(
        "differences", [first.spec, second.spec, "Phrases", "Divergence"], gaps, "grammar-table"
    )


def _show_rules(source: Source, groups: dict[Rule, list[Rule]]) -> None:
    counts = {rule: sum(map(source.grammar.counts.__getitem__, groups[rule])) for rule in groups}
    rules = sorted(counts, key=lambda rule: -counts[rule])
    shown = {write_rule(rule): rule for rule in listing.page_of(rules)}
    opened = listing.open_row(shown)
    rows = [
        [name_cell(str(rule), name, name == opened), Cell(f"{counts[rule]:,}", name)]
        for name, rule in shown.items()
    ]
    header = ["Rule", f"Count in {title_of(source.spec)}"]
    left, right = st.columns([9, 11], gap="medium")
    with left:
        listing.show_page(header, rows, rules)
    with right:
        listing.show_examples(source, groups[shown[opened]], str(shown[opened]))
    table_downloads("rules", header, [(str(rule), counts[rule]) for rule in rules], "grammar-table")
