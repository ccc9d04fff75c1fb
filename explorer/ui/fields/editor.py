"""Edit the grammar and the corpus. What is typed lasts as long as the session."""

import streamlit as st

from explorer.experiments.fields.examples import Texts
from explorer.models.fields.symbols import versioned
from explorer.treebank.treebank import Treebank
from explorer.ui import uploads
from explorer.ui.fields import gallery, source
from explorer.ui.fields.arithmetic import divergence
from explorer.ui.text import alert, count, say
from explorer.ui.widgets import tied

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
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        source.show_picker()
        if old := source.replaced():
            st.button("Back to your earlier one", on_click=_replace, args=(old,))
        say("An edit counts on Ctrl+Enter, or when you leave the box.", kind="small")
    boxes = st.columns(2, gap="small")
    for column, kind, text in zip(boxes, _SUFFIXES, source.texts(), strict=True):
        with column, st.container(gap="xsmall"):
            _show_box(kind, text)
    if (study := source.study(offer_editor=False)) and (found := source.induced(study)):
        size = count(len(study.language), "dag") if study.language else "too large to list"
        last = found.stages[-1]
        alert(
            f"{count(len(study.grammar.rules), 'rule')}; the language is {size}. ERF diverges by "
            f"{divergence(found.induction.erf)}, and a field of "
            f"{count(len(last.field.features), 'feature')} by {divergence(last.fit)}.",
            "success",
        )
        for warning in last.warnings:
            alert(warning, "warning")
        gallery.show_corpus(study.corpus, height=170)
        with st.container(horizontal=True, gap="xsmall"):
            gallery.show_pager(study.corpus)


def _show_box(kind: str, text: str) -> None:
    tie = tied(f"field-{kind}-box", text, lambda _: _take_boxes())
    st.text_area(f"The {kind}", height=300, **tie)
    with st.container(horizontal=True, gap="xsmall"):
        file, icon = f"{kind}.{_SUFFIXES[kind]}", ":material/download:"
        saved = versioned(text, kind)
        st.download_button("Save", saved, file, "text/plain", file, on_click="ignore", icon=icon)
        with st.popover("Load", icon=":material/upload:", key=f"field-load-{kind}"):
            uploads.take_text(
                f"A {kind}",
                f"field-{kind}",
                2,
                lambda new, _: _replace(source.texts()._replace(**{kind: new})),
            )
        with st.popover("Notation", key=f"field-notation-{kind}"):
            st.code(_NOTATION[kind], language=None)


def _take_boxes() -> None:
    source.adopt(Texts(*(st.session_state[f"field-{kind}-box"] for kind in _SUFFIXES)))


def _replace(texts: Texts) -> None:
    source.keep_to_go_back_to()
    source.adopt(texts)
