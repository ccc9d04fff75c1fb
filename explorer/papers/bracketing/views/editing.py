"""Switch off, reorder and write rules, and see the score at once."""

from dataclasses import replace
from functools import partial

import streamlit as st

from explorer.app import controls
from explorer.app.editor import Editor
from explorer.app.settings.documents import EDITED, TYPED
from explorer.app.text import alert, alert_later, say
from explorer.app.work import Task
from explorer.draw.charts import CONFIG
from explorer.errors import ExplorerError
from explorer.papers.bracketing.experiments import rule_editing
from explorer.papers.bracketing.experiments.learning import unknown_tags
from explorer.papers.bracketing.model.notation import Entry, RuleList, read_rule, read_rules
from explorer.papers.bracketing.views import learning
from explorer.papers.bracketing.views import settings as link
from explorer.papers.bracketing.views.overtraining import accuracy_curves
from explorer.papers.bracketing.views.rule_table import show_rule_table
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_NEW, _PLACE, _TOUCHED = (f"own-rules-{name}" for name in ("new", "place", "touched"))
_TAGS_NAMED = 3
_NOTATION = """\
delete a left paren left of NN
add a right paren between NNP and VBD
add a left paren right of the word "of"
repeatedly delete a right paren left of DT JJ
off: add a right paren left of ,  # a comment"""


def show(treebank: Treebank) -> None:
    controls.introduce(
        "Switch rules off, move them or write your own, and watch the score on sentences that the "
        "learner never saw."
    )
    if not (found := learning.current(treebank)):
        return
    text, is_list = _text(found), link.OWN.value is None or found.is_edited
    editor = Editor(link.OWN, [text], on_edit=lambda: st.session_state.update({_TOUCHED: None}))
    left, score = st.columns([7, 3], gap="medium")
    with left, st.container(gap="xsmall"):
        bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        with bar:
            form = controls.choice("Edit as", link.EDIT_AS, {"list": "List", "text": "Text"})
        if form == "list" and is_list:
            _show_list(found)
        else:
            editor.box("Your rules", height=420, text=text)
            editor.say_hint()
        with bar:  # These come last, since a click in the list changes what there is to save.
            editor.save_button("bracketing-rules.txt", text)
            editor.load_button("A saved list", check=read_rules)
            editor.history_buttons()
            empty = replace(found.rules, entries=(), comments=())
            st.button("Clear", help="Write a list from nothing", on_click=_change, args=(empty,))
        with st.expander("The notation"):
            st.code(_NOTATION, language=None)
    with score, st.container(gap="xsmall"):
        _warn_of_unknown_tags(treebank, found)
        _show_score(found)


def _text(found: learning.InUse) -> str:
    """Return the list as text: as typed if a person typed it, or else with up-to-date gains."""
    if version := link.OWN.value:
        [text], rules = version.texts, learning.draft().rules
        if version.origin == TYPED or rules is None or text != rule_editing.write_draft(rules):
            return text
    return rule_editing.write_draft(found.rules)


def _change(rules: RuleList, touched: int | None = None) -> None:
    link.OWN.change([rule_editing.write_draft(rules)], EDITED)
    st.session_state[_TOUCHED] = touched


def _show_list(found: learning.InUse) -> None:
    rules = found.rules
    with st.form("own-rules-form", border=False):
        row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        row.text_input(
            "New rule",
            key=_NEW,
            placeholder="Write a rule, such as: add a right paren left of VBD",
            label_visibility="collapsed",
        )
        row.number_input(
            "Its number",
            1,
            value=None,
            key=_PLACE,
            placeholder="at the end",
            label_visibility="collapsed",
            width=116,
        )
        row.form_submit_button("Add", on_click=_add, args=(rules,))

    columns = {}
    for title, replay in ("Gain", found.scored.training), ("Held out", found.scored.test):
        effects = iter(replay.effects)
        columns[title] = [f"{next(effects).gain:,}" if e.is_on else "" for e in rules.entries]
    touched = st.session_state.get(_TOUCHED) if found.is_edited else None
    if action := show_rule_table(rules.entries, columns, "rule-editor", touched, is_editable=True):
        kind, position, to = action
        if kind == "move":
            _change(rule_editing.moved(rules, position, to), to)
        elif kind == "remove":
            _change(rule_editing.removed(rules, position))
        else:
            _change(rule_editing.switched(rules, position, kind == "on"), position)
        st.rerun()


def _add(rules: RuleList) -> None:
    try:
        entry = Entry(read_rule(st.session_state[_NEW]))
        position = rule_editing.position_of(rules, st.session_state[_PLACE])
        _change(rule_editing.inserted(rules, position, entry), position)
    except ExplorerError as error:
        alert_later(str(error))
    else:
        st.session_state[_NEW] = ""


def _warn_of_unknown_tags(treebank: Treebank, found: learning.InUse) -> None:
    written = frozenset(found.scored.test.rules).difference(found.learned.test.rules)
    if tags := Task("Checking tags", partial(unknown_tags, treebank, written)).now():
        named = " or ".join(f"“{tag}”" for tag in tags[:_TAGS_NAMED])
        more = f", among {len(tags)} such tags" if len(tags) > _TAGS_NAMED else ""
        alert(f"No word in this treebank is tagged {named}{more}.", "warning")


def _show_score(found: learning.InUse) -> None:
    learned, scored = found.learned, found.scored
    with st.container(horizontal=True):
        for title, ours, theirs in (
            ("Held out", scored.test, learned.test),
            ("Training", scored.training, learned.training),
        ):
            difference = ours.accuracy - theirs.accuracy
            st.metric(
                title,
                f"{ours.accuracy:.2f}%",
                f"{difference:+.2f}" if difference else "0.00",
                delta_color="normal" if difference else "off",
                delta_arrow="auto" if difference else "off",
            )
    say(
        "The share of brackets that cross no gold one, and its change from the learned list. "
        f"{count(len(scored.test.rules), 'rule')} on; "
        f"{count(len(scored.test_indices), 'held-out sentence')}.",
        kind="small",
    )
    curves = {"Learned": learned.test.curve}
    curves |= {"Yours": scored.test.curve} if found.is_edited else {}
    chart = accuracy_curves(curves, "Held-out accuracy, %", tickCount=4)
    st.altair_chart(chart.properties(height=270, config=CONFIG))
    drag = "Drag a rule to move it. " if link.EDIT_AS.value == "list" else ""
    say(
        f"{drag}A list that you tune on the held-out sentences will score higher on them than on "
        "new ones.",
        kind="small",
    )
