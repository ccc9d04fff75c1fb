"""The conversion to Chomsky normal form, one step at a time."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

import streamlit as st

from explorer.app import controls
from explorer.app.components.table import Cell, show_table
from explorer.app.exports import file_button
from explorer.app.numbers import probability
from explorer.app.pages.cky import settings
from explorer.app.pages.cky.table import written
from explorer.app.text import say
from explorer.app.work import Task
from explorer.parsing.cfg.grammar import CFG
from explorer.parsing.cfg.parses import Parses
from explorer.parsing.pcfg.grammar import Rule
from explorer.trees.tree import Sentence
from explorer.wording import count

_SHORT_TITLES = "Words", "Long rules", "Empty rules", "Unary rules", "Useless rules"
_MAX_ROWS = 100


def show(grammar: CFG, parses: Parses, take_example: Callable[[], None]) -> None:
    say(
        "CKY needs every rule to have two labels or one word on its right. Any grammar can be put "
        "in this form, and no sentence's probability changes.",
        lead="Chomsky normal form.",
    )
    if grammar.is_cnf:
        say("This grammar is in that form already.")
        st.button("Convert an example that is not", type="primary", on_click=take_example)
        return
    stages = Task("Converting", partial(_stages, grammar), weigh=lambda _: 2 * len(grammar)).now()
    steps = grammar.conversion.steps
    rules = [{rule: grammar.fraction(rule) for rule in grammar.counts}]
    rules += [step.probabilities for step in steps]
    acting = (at for at in range(1, len(rules)) if rules[at] != rules[at - 1])
    at = settings.CNF_STEP.value or next(acting, 1)
    titles = {number: f"{number}\\. {title}" for number, title in enumerate(_SHORT_TITLES, 1)}
    controls.choice("Step", settings.CNF_STEP, titles, showing=at)

    say(steps[at - 1].reason, lead=f"{steps[at - 1].title}.")
    _show_changes(rules[at - 1], rules[at])
    if parses:
        before, after = (
            Task("Parsing", partial(_log_probability, stage, parses.sentence)).now()
            for stage in stages[at - 1 : at + 1]
        )
        say(
            f"The sentence has probability {probability(before)} before this step, and "
            f"{probability(after)} after it."
        )
    text = partial(str, grammar.to_cnf())
    file_button("The whole normal form", text, "normal-form.pcfg", "text/plain", "cnf-file")


def _stages(grammar: CFG) -> list[CFG]:
    return [grammar, *(CFG.of(one.probabilities, one.start) for one in grammar.conversion.steps)]


def _log_probability(grammar: CFG, sentence: Sentence) -> float:
    return grammar.parse(sentence).log_probability


def _show_changes(before: dict[Rule, Fraction], after: dict[Rule, Fraction]) -> None:
    """List the rules that go, come or change their probability, label by label."""
    changed = [rule for rule in before | after if before.get(rule) != after.get(rule)]
    if not changed:
        say("This grammar has none, so nothing changes.")
        return
    labels = {label: at for at, label in enumerate(dict.fromkeys(rule.lhs for rule in changed))}
    rows = []
    for rule in sorted(changed, key=lambda rule: labels[rule.lhs])[:_MAX_ROWS]:
        sign = "+" if rule not in before else "−" if rule not in after else "≠"
        style = {"+": "words current", "−": "words pending", "≠": "words"}[sign]
        values = (Cell(written(side[rule]) if rule in side else "") for side in (before, after))
        rows.append([Cell(sign), Cell(str(rule), hint=str(rule), style=style), *values])
    header = [Cell(""), Cell("Rule", style="words"), Cell("Before"), Cell("After")]
    with st.container(height=330 if len(rows) > 10 else "content", border=False):
        show_table(header, rows, key="cnf-changes", style="list small")
    same = count(len(after) - sum(rule in after for rule in changed), "rule")
    hidden = f" {len(changed) - _MAX_ROWS:,} more changes are not listed."
    say(f"Unchanged: {same}.{hidden if len(changed) > _MAX_ROWS else ''}", kind="small")
