"""A derivation, step by step; or a sentence, parsed into its dags."""

import math
from functools import partial
from random import randrange

import streamlit as st

from explorer.app import controls
from explorer.app.components.table import Cell, show_table
from explorer.app.numbers import percent
from explorer.app.text import alert, say
from explorer.app.work import Task
from explorer.evaluation.own_grammar import example_sentence
from explorer.papers.fields.experiments import stepping
from explorer.papers.fields.experiments.stepping import Snapshot
from explorer.papers.fields.experiments.study import Study
from explorer.papers.fields.views import gallery, source
from explorer.papers.fields.views import settings as link
from explorer.papers.fields.views.arithmetic import from_log, open_derivation, pretty, rule_product
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_PARTS = {"steps": "Step by step", "parse": "Parse a sentence"}
_MAX_PARSES = 6


def show(treebank: Treebank) -> None:
    controls.introduce(
        "A derivation builds a dag one rule at a time. It fails if it gives a shared node two "
        "different labels."
    )
    with (bar := source.toolbar()):
        part = controls.choice("Part", link.DERIVE_PART, _PARTS)
    if not (study := source.study()):
        return
    if part == "parse":
        _show_parses(study)
        return
    failing = Task("Deriving", partial(stepping.failing_derivation, study.grammar)).now()
    succeeding = study.corpus.derivations[0][0]
    with bar:
        st.button("One that succeeds", on_click=open_derivation, args=(succeeding,))
        st.button("One that fails", disabled=not failing, on_click=open_derivation, args=(failing,))
        st.button(
            "At random",
            on_click=lambda: open_derivation(stepping.random_derivation(study, randrange(10**9))),
        )
    typed = [int(number) - 1 for number in link.numbers_in(link.RULES.value)]
    _show_steps(study, stepping.snapshots(study.grammar, typed or failing or succeeding))


def _show_steps(study: Study, snapshots: list[Snapshot]) -> None:
    step = min(link.STEP.value or len(snapshots), len(snapshots)) - 1
    now = snapshots[step]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button("Start", disabled=not step, on_click=link.STEP.set, args=(1,))
        controls.step_button("Previous", link.STEP, range(len(snapshots)), step - 1)
        controls.step_button("Next", link.STEP, range(len(snapshots)), step + 1)
        say(
            "Each expands “next”. An equation, as in <1 1> = <2 1>, makes two paths meet.",
            lead=f"Step {step} of {len(snapshots) - 1}.",
        )
    size = gallery.per_row([snapshots[-1].dag])
    shown = snapshots[max(0, step + 1 - size) : step + 1]
    for place, card in enumerate(gallery.cards(len(shown), size)):
        snapshot = shown[place]
        with card:
            did = study.grammar.rules[snapshot.used[-1]] if snapshot.used else "The start label"
            say(str(did), lead=f"{len(snapshot.used)}.", kind="small")
            marks = snapshot.waiting, snapshot.at_fault
            gallery.show_dag(snapshot.dag, f"derived-{place}", 250, None, *marks)
    _show_outcome(study, now)
    if now.failure:
        say("What else could have been chosen:", kind="small")
    if now.failure or now.waiting is not None:
        turn = snapshots[step - 1] if now.failure else now
        _show_choices(study, turn, snapshots[-1].used[len(turn.used) :][:1])


def _show_outcome(study: Study, now: Snapshot) -> None:
    if now.failure:
        alert(f"The derivation fails: {now.failure.explained(study.grammar)}.", "warning")
    elif now.waiting is None:
        weights = study.erf_weights
        log = sum(math.log(weights[rule]) if weights[rule] else -math.inf for rule in now.used)
        alert(
            f"This dag is in the language, and reads {gallery.quoted(' '.join(now.words))}. "
            f"Its rules' weights give {rule_product([now.used], weights)} = {from_log(log)}.",
            "success",
        )


def _show_choices(study: Study, turn: Snapshot, taken: tuple[int, ...]) -> None:
    label = turn.dag.labels[turn.waiting or 0]
    rows = [
        [
            Cell(str(study.grammar.rules[rule]), str(rule)),
            Cell("taken" if rule in taken else "", style="current" if rule in taken else ""),
            Cell(str(rule + 1)),
            Cell(pretty(study.erf_weights[rule])),
        ]
        for rule in study.grammar.expansions[label]
    ]
    header = [Cell(f"Click a rule to expand {label}"), Cell(""), Cell("Rule"), Cell("Weight")]
    if clicked := show_table(header, rows, key="next-rule", style="numeric"):
        open_derivation([*turn.used, int(clicked)])
        st.rerun()


def _show_parses(study: Study) -> None:
    offered = example_sentence(source.texts().grammar) or study.corpus.sentence(0)
    sentence = link.SENTENCE.value or offered
    st.text_input("Sentence", label_visibility="collapsed", **link.SENTENCE.widget(sentence))
    if not (induced := source.induced(study)):
        return
    field, start = induced.stages[-1].field, induced.induction.options.start
    found = Task("Parsing", partial(stepping.parses, study, sentence, field, start)).now()
    if not found:
        alert("The grammar has no dag for this sentence.", "warning")
        return
    cut = f" The first {_MAX_PARSES} are drawn." if len(found) > _MAX_PARSES else ""
    say(f"Each has its share of the sentence's probability.{cut}", f"{count(len(found), 'dag')}.")
    size = min(gallery.per_row([each.dag for each in found]), max(len(found), 2))
    for place, card in enumerate(gallery.cards(min(len(found), _MAX_PARSES), size)):
        each = found[place]
        with card:
            erf, field_share = (percent(share or 0) for share in (each.under_erf, each.under_field))
            with st.container(horizontal=True, vertical_alignment="center"):
                say(f"Counting {erf}, field {field_share}", lead=f"{place + 1}.")
                derivation = (each.derivations[0],)
                st.button("Derive it", f"derive-{place}", on_click=open_derivation, args=derivation)
            gallery.show_dag(each.dag, f"parsed-{place}", 330)
            st.code(str(each.dag), language=None, wrap_lines=True)
