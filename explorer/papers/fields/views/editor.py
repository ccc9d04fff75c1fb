"""Edit the grammar and the corpus, which are one document."""

import streamlit as st

from explorer.app.editor import Editor
from explorer.app.text import alert
from explorer.papers.fields.model.notation import versioned
from explorer.papers.fields.views import gallery, source
from explorer.papers.fields.views.arithmetic import divergence
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_SUFFIXES = {"grammar": "avg", "corpus": "dags"}
_NOTATION = {
    "grammar": """\
S -> 1:NP 2:VP      # attribute:label
S -> NP VP          # the same: 1, 2, … by place
  <1 num> = <2 num> # two paths, one node
N -> owl <num> = sg | owls <num> = pl
Gap -> ε            # no children
%start S            # or else the first label
%steps 60           # the longest derivation""",
    "corpus": """\
3 (S (B a))              # a count, and a dag
4 (S (A [1]=a) (A [1]))  # a shared node
2 (N owl num:sg)         # a named attribute
1 (NP it num:_)          # a node with no label
5 "the owl hoots"        # a sentence with one dag
1 (P ':')                # an odd label""",
}


def show(treebank: Treebank) -> None:
    with source.toolbar():
        editor = source.editor()
        editor.history_buttons()
        editor.say_hint()
    for part, column in enumerate(st.columns(2, gap="small")):
        with column, st.container(gap="xsmall"):
            _show_box(editor, part)
    if (study := source.study(offer_editor=False)) and (found := source.induced(study)):
        size = count(len(study.language), "dag") if study.language else "too large to list"
        last = found.stages[-1]
        alert(
            f"{count(len(study.grammar.rules), 'rule')}; the language is {size}. Counting "
            f"diverges by {divergence(found.induction.erf)}, and a field of "
            f"{count(len(last.field.features), 'feature')} by {divergence(last.fit)}.",
            "success",
        )
        for warning in last.warnings:
            alert(warning, "warning")
        gallery.show_corpus(study.corpus, height=170)
        with st.container(horizontal=True, gap="xsmall"):
            gallery.show_pager(study.corpus)


def _show_box(editor: Editor, part: int) -> None:
    kind = list(_SUFFIXES)[part]
    editor.box(f"The {kind}", height=300, part=part, titled=True)
    with st.container(horizontal=True, gap="xsmall"):
        editor.save_button(f"{kind}.{_SUFFIXES[kind]}", versioned(editor.texts[part], kind), part)
        editor.load_button(f"A {kind}", part)
        with st.popover("Notation", key=f"field-notation-{kind}"):
            st.code(_NOTATION[kind], language=None)
