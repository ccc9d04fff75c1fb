"""The view Grammar: a W-grammar to edit, beside its parses of a sentence or its random trees."""

import math
from itertools import islice

import streamlit as st

from explorer.app import controls
from explorer.app.components.table import Cell, show_table
from explorer.app.numbers import percent, probability
from explorer.app.text import alerting, say
from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.mass import describe_mass
from explorer.papers.wgrammars.model.parsing import Parsing, Reading
from explorer.papers.wgrammars.views import settings as link
from explorer.papers.wgrammars.views import showing, source
from explorer.papers.wgrammars.views.splicing import chosen_derivation
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_NOTATION = """\
# A pseudo-rule, with a variable.
S -> $ADJ Noun
# Meta-rules, which may be empty.
$ADJ -> $ADJ Adj [1/3] | ε [2/3]
# Terminals go in quotes.
Adj -> 'big' [0.6]
     | 'red' [0.4]
# A sole rule has probability 1.
Noun -> 'ball'
# Or else the first nonterminal:
%start S
# Try: big red ball"""
_TREES_SHOWN, _DERIVATIONS_SHOWN = 10, 3
_INDENT = "\u2003"


def show(treebank: Treebank) -> None:
    controls.introduce(
        "Write a two-level grammar, and parse with it. A name that begins with $ is a variable: "
        "it helps to build the tree, but never shows in it."
    )
    left, right = st.columns([3, 5], gap="medium")
    with left:
        _show_editor()
    with right:
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            use = controls.choice("Use", link.USE, {"parse": "Parse", "sample": "Sample"})
            if use == "parse":
                source.sentence_box()
            else:
                showing.seed_controls()
        with alerting():
            if use == "parse":
                _show_readings(source.current_parsing())
            else:
                showing.show_samples(source.current_grammar())


def _show_editor() -> None:
    source.example_menu(width=400)
    editor = source.editor()
    editor.box("Rules", height=320)
    with st.container(horizontal=True, gap="xsmall"):
        name = link.YOURS if link.OWN.value else link.EXAMPLE.value
        editor.save_button(f"{name}.wg", source.grammar_text())
        editor.load_button("A W-grammar")
        editor.history_buttons()
    with st.container():
        try:
            grammar = source.current_grammar()
            mass = describe_mass(grammar, source.current_mass())
            editor.say_hint(f"{showing.size_of(grammar)} {mass}")
        except ExplorerError:  # the message goes beside the box, where the results would be
            editor.say_hint()
    with st.expander("The notation"):
        st.code(_NOTATION, language=None, wrap_lines=True)


def _show_readings(parsing: Parsing) -> None:
    reading, derivation = chosen_derivation(parsing)
    best = parsing.readings[0]
    if parsing.derivation_misleads:
        lead = "The best derivation is not the best tree."
        text = (
            f"It has {probability(parsing.best_derivation.log_probability)}, but the derivations "
            f"of tree 1 sum to {probability(best.log_probability)}."
        )
    else:
        lead, text = "", "A tree's probability is the sum over its hidden derivations."
    say(f"{text} The sentence has {probability(parsing.log_probability)}.", lead=lead)
    showing.show_both(derivation, "w-reading")

    opened = parsing.readings.index(reading)
    shown = parsing.readings[: max(_TREES_SHOWN, opened + _TREES_SHOWN // 2)]
    rows = [row for n, one in enumerate(shown, start=1) for row in _rows(parsing, one, n)]
    header = [Cell("Trees, and their derivations", style="words"), Cell(""), Cell("Probability")]
    if clicked := show_table(header, rows, key="w-readings", style="list"):
        tree, rank = map(int, clicked.split())
        link.READING.set(tree)
        link.DERIVATION.set(rank)
        link.SPLICED.reset()
        st.rerun()
    _say_certainty(parsing, len(shown))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button(
            "Remove its variables",
            icon=":material/content_cut:",
            on_click=link.VIEW.set,
            args=("splice",),
        )
        st.text("Derivations to search")
        st.number_input(
            "Derivations to search",
            1,
            link.MAX_DERIVATIONS,
            label_visibility="collapsed",
            width=130,
            **link.SEARCHED.widget(store=_set_searched),
        )


def _set_searched(k: int) -> None:
    link.SEARCHED.set(k)
    source.forget_choices()


def _rows(parsing: Parsing, reading: Reading, number: int) -> list[list[Cell]]:
    """Return a w-tree's row, a row for each of its best derivations, and one for all the others."""
    is_open = number == min(link.READING.value, len(parsing.readings))
    limit = _DERIVATIONS_SHOWN + (link.DERIVATION.value - 1 if is_open else 0)
    derivations = list(islice(reading.derivations(), limit + 1))
    role = "" if number > 1 else "best tree" if parsing.is_exact else "best tree found"
    text = f"{number}. {reading.tree}"
    rows = [_row(text, role, probability(reading.log_probability), f"{number} 1", "best")]
    for rank, derivation in enumerate(derivations[:limit], start=1):
        text = f"{_INDENT}{'+' if rank > 1 else '='} {derivation.picture().tree}"
        is_best = rank == 1 and reading.tree == parsing.best_derivation.tree
        role = "best derivation" if is_best else ""
        style = "current" if is_open and rank == link.DERIVATION.value else ""
        value = probability(derivation.log_probability)
        rows.append(_row(text, role, value, f"{number} {rank}", style))
    if len(derivations) > limit:
        listed = (
            math.exp(d.log_probability - reading.log_probability) for d in derivations[:limit]
        )
        share = 1 - math.fsum(listed)
        rest = probability(reading.log_probability + math.log(share)) if share > 1e-12 else "≈ 0"
        following = f"{number} {min(limit + 1, link.MAX_DERIVATIONS)}"
        rows.append(_row(f"{_INDENT}+ all the others", "", rest, following, ""))
    return rows


def _row(text: str, role: str, value: str, action: str, style: str) -> list[Cell]:
    weight = "best" if style == "best" else ""
    return [
        Cell(text, action, text.strip(), f"words {weight}"),
        Cell(role, action, style=style),
        Cell(value, action, style=weight),
    ]


def _say_certainty(parsing: Parsing, shown: int) -> None:
    found, searched = count(len(parsing.readings), "tree"), count(parsing.searched, "derivation")
    unseen = percent(parsing.unseen_share)
    if not parsing.unseen_share:
        text = f"The sentence's whole probability is in the {found} found."
    elif parsing.is_exact:
        text = (
            f"The best {searched} gave {found}. All other trees share {unseen} of the sentence's "
            "probability, too little to beat tree 1."
        )
    else:
        text = (
            f"Tree 1 is the best of {found} from the best {searched}. Other trees share {unseen} "
            "of the sentence's probability, so one of them may be better."
        )
    if shown < len(parsing.readings):
        text += f" The first {shown} are listed; open a late one for more."
    say(text, lead="Exact." if parsing.is_exact else "An approximation.", kind="small")
