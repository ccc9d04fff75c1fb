"""What two labels expand to, side by side."""

from typing import NamedTuple

import streamlit as st

from explorer.app import controls
from explorer.app.grammar import estimates, listing, overlap
from explorer.app.grammar.estimates import Source
from explorer.app.grammar.listing import bar_cell, close_row, name_cell
from explorer.app.numbers import percent
from explorer.app.settings import COLUMNS, TRANSFORM
from explorer.app.settings import grammar as settings
from explorer.app.settings.kinds import Setting
from explorer.app.text import say
from explorer.evaluation import contrast
from explorer.evaluation.contrast import Expansion, Profile
from explorer.evaluation.registry import System
from explorer.export.tables import Value
from explorer.parsing.pcfg.entropy import divergence
from explorer.parsing.pcfg.grammar import Rule
from explorer.parsing.pcfg.notation import write_rule
from explorer.transforms.registry import NAMED_PIPELINES, TRANSFORMS
from explorer.treebank.treebank import Treebank
from explorer.trees.labels import category

_SCOPES = {"labels": "Two labels", "grammars": "Two grammars"}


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
        if sources := estimates.ready(treebank, [first, second]):
            overlap.show(*sources)
    elif sources := estimates.ready(treebank, [first, second, "id"]):
        one, other, plain = sources
        usual_first, usual_second = contrast.telling_pair(one.grammar)
        with first_box:
            label = _pick_label("First label", settings.FIRST_LABEL, one, usual_first)
        if first != second:
            commonest = next(iter(other.grammar.expansions))
            usual_second = contrast.counterparts([label], other.grammar).get(label, commonest)
        with second_box:
            rival = _pick_label("Second label", settings.SECOND_LABEL, other, usual_second)
        _show_sides(_sides([(one, label), (other, rival)], plain))


def _pick_pipeline(label: str, setting: Setting[str], showing: str) -> None:
    def store(typed: str | None) -> None:
        if typed and (spec := controls.checked_spec(typed, quote=True)):
            close_row(setting)(spec)

    # A column of Scores may be another model, which has no rules to compare.
    columns = [name for name in COLUMNS.value if System.read(name).is_default]
    st.selectbox(
        label,
        dict.fromkeys([*TRANSFORMS, *NAMED_PIPELINES, *columns, showing]),
        accept_new_options=True,
        label_visibility="collapsed",
        width=190,
        **setting.widget(showing, store),
    )


def _pick_label(title: str, setting: Setting[str], source: Source, usual: str) -> str:
    # A link holds plain text, and only the grammar's own label knows its category.
    labels = {label: label for label in source.grammar.expansions}
    label = labels.get(setting.value, usual)
    st.selectbox(
        title,
        labels,
        label_visibility="collapsed",
        width=190,
        **setting.widget(label, close_row(setting)),
    )
    return label


def _sides(chosen: list[tuple[Source, str]], plain: Source) -> list[_Side]:
    """Two annotated forms of one label get the untransformed label beside them."""
    (one, label), (other, rival) = chosen
    base = category(label)
    if base == category(rival) and base not in (label, rival) and base in plain.grammar.expansions:
        chosen = [*chosen, (plain, base)]
    return [
        _Side(
            f"{name} in {source.spec}" if label == rival and one.spec != other.spec else name,
            source,
            Profile(source.grammar, name, plain=not settings.ANNOTATIONS.value),
        )
        for source, name in chosen
    ]


def _show_sides(sides: list[_Side]) -> None:
    first, second = sides[:2]
    say(_lesson(sides))
    expansions = contrast.expansions(first.profile, second.profile)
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
    listing.offer_table("expansions", header, values)
    say(overlap.DIVERGENCE, kind="small")


def _spelt(expansion: Expansion) -> str:
    return " ".join(map(str, expansion))


def _lesson(sides: list[_Side]) -> str:
    first, second, *plain = sides
    one, other = first.profile, second.profile
    if one.shares == other.shares:
        return f"{first.title} and {second.title} expand in exactly the same proportions."
    ours, theirs = contrast.most_favoured(one, other), contrast.most_favoured(other, one)
    pooled = "".join(
        f" A grammar with plain {side.title} must give both {percent(side.profile.share(ours))}."
        for side in plain
        if side.profile.share(ours)  # it has no rule with an annotation or an inserted node
        and not settings.ANNOTATIONS.value
    )
    return (
        f"{_spelt(ours)} makes up {percent(one.share(ours))} of {first.title} but "
        f"{percent(other.share(ours))} of {second.title}.{pooled} {second.title} leans to "
        f"{_spelt(theirs)} instead: {percent(other.share(theirs))} against "
        f"{percent(one.share(theirs))}. Their divergence is "
        f"{divergence(one.shares, other.shares):.2f} bits, from {one.total:,} and "
        f"{other.total:,} phrases."
    )
