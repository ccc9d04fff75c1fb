"""A lesson as one file. The browser's tests open it."""

import re
import sys
from dataclasses import replace
from html import unescape

import altair as alt
import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

import explorer
from explorer import ExplorerError, Preparation, Split
from explorer.app import internals
from explorer.app.lessons.handout import credits, order
from explorer.app.lessons.handout.elements import Converter
from explorer.app.lessons.handout.prose import paragraphs
from explorer.app.lessons.lesson import HEADER
from explorer.runtime.progress import quiet
from explorer.treebank.download import WSJ

TREES = "".join(f"(S (NP (NN </script><b>{at})) (VP (VB hoots)))\n" for at in range(20))


def converted(script, *arguments):
    app = AppTest.from_function(script, args=arguments, default_timeout=60).run()
    assert not app.exception
    return Converter().html(internals.drawn(app))


def text_of(html):
    return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


def test_controls_become_captions_or_go():
    def script():
        import streamlit as st

        st.session_state.update(tag="PRP$", many=["*T*", "<b>"], view="b", least=7)
        st.selectbox("Tag", ["NN", "PRP$"], key="tag")
        st.multiselect("Labels: choose some", ["*T*", "NP", "<b>"], key="many")
        st.segmented_control("View", ["a", "b"], format_func=str.upper, key="view")
        st.radio("Side", ["left", "right"], 1)
        st.number_input("Least", 1, 9, key="least")
        st.slider("Step", 0, 9, 3, format="Step %d of 9")
        st.toggle("On", True), st.toggle("Off"), st.text_input("Empty")
        st.selectbox("Unchosen", ["NN"], None), st.number_input("None", value=None)
        st.button("Play"), st.download_button("Save", "x"), st.file_uploader("Load")
        st.popover("Options").text("hidden")
        st.expander("Only buttons").button("Stop")
        st.sidebar.text("sidebar")

    html = converted(script)
    assert text_of(html) == (
        "Tag: PRP$ Labels: *T*, <b> View: B Side: right Least: 7 Step 3 of 9 On: yes"
    )
    assert "<b>" not in html


def test_a_chart_has_its_points_and_keeps_its_labels_as_text():
    def script(chart):
        import streamlit as st

        st.columns(3)[0].altair_chart(chart)

    rows = pd.DataFrame({"Label": ["<b>", "NP", "VP"], "Count": [1, 2, None]})
    html = converted(script, alt.Chart(rows).mark_point().encode(x="Count:Q", y="Label:N"))
    assert html.count('aria-roledescription="point"') == 2
    assert "&lt;b&gt;" in html
    assert "<b>" not in html


def test_formulas_become_mathml_but_code_stays():
    html = paragraphs(r"A weight $\beta_i$, the rule `$p → X $q`, and $5 or $6.")
    assert html.count("<math") == 1
    assert text_of(html) == "A weight β i , the rule $p → X $q , and $5 or $6."


def test_a_licence_is_given_only_for_a_treebank_that_we_know(sample, tmp_path, monkeypatch):
    assert credits.quoted(sample.corpus).title == credits.SAMPLE_TITLE
    for folder in "ours", "theirs":
        (tmp_path / folder).mkdir()
        for name in "sample.mrg", "wsj_0001.mrg":
            (tmp_path / folder / name).write_text(TREES)
    monkeypatch.setattr(credits, "find", lambda one: tmp_path / "ours" if one is WSJ else None)
    assert credits.quoted(explorer.load(tmp_path / "ours").corpus).licence == WSJ.licence
    monkeypatch.chdir(tmp_path / "theirs")
    for path, title in (tmp_path / "theirs", "theirs"), ("sample.mrg", "sample.mrg"):
        quoted = credits.quoted(explorer.load(path).corpus)
        assert (quoted.title, quoted.credit) == (title, "")
        assert "not known to us" in quoted.licence


def test_the_wsj_sample_is_known_by_its_checksum(wsj):
    assert credits.quoted(wsj.corpus).licence == WSJ.licence
    assert credits.without_paths(wsj.corpus).places[0].file.startswith("wsj-sample.zip/")


def test_python_writes_a_lesson_with_its_treebank_and_settings(tmp_path):
    (tmp_path / "owls.mrg").write_text(TREES)
    (tmp_path / "own.md").write_text(
        f"{HEADER}\n# Owls <i>\n## One\nShow: trees\nPredict: How many?\n"
        "Answer: {training-trees} train.\n"
        "## Two\nShow: trees?train-percent=25\n{training-trees} now.\n"
        "## Three\nShow: trees\n{training-trees} still.\n"
        "## Four\nShow: trees?treebank=sample\n"
    )
    treebank = explorer.load(tmp_path / "owls.mrg", preparation=Preparation(add_root=False))
    main, file = sys.modules["__main__"], tmp_path / "own.html"
    explorer.write_lesson(tmp_path / "own.md", file, treebank, split=Split(train_percent=50))
    assert sys.modules["__main__"] is main
    html = file.read_text("utf-8")
    text = text_of(html[html.index("<main>") : html.index("</main>")])
    for wanted in "Owls <i>", "10 train.", "5 now.", "5 still.", "root=0, train-percent=50":
        assert wanted in text
    assert re.search("Treebank: owls.mrg , 20 trees. Licence: It is not known to us", text)
    assert f"Treebank: {credits.SAMPLE_TITLE}" in text
    assert "<b>" not in html
    assert str(tmp_path) not in html
    # The answer has the question's view, so that is drawn once.
    assert html.count('data-component="viewer"') == 4


@pytest.fixture
def small_order():
    text = f"{HEADER}\n# Owls\n## One\nShow: trees?treebank=files-2\n"
    return order.Order(text, "own.md", [credits.quoted(explorer.load_text(TREES).corpus)], {})


def test_a_mistake_is_reported_with_its_line(small_order):
    with pytest.raises(ExplorerError, match=r"own\.md, line 4: .* needs the treebank “files-2”"):
        order.make(small_order, quiet)
    with pytest.raises(ExplorerError, match="100 steps at most, and this lesson has 101"):
        order.make(replace(small_order, text=small_order.text + 100 * "## A\nShow: trees\n"), quiet)
    with pytest.raises(ExplorerError, match=r"no such lesson or file\. The lessons are: ambiguity"):
        explorer.write_lesson("ambiguous", "never.html")


def test_stopping_ends_the_other_process(small_order, monkeypatch):
    started, start = [], order.subprocess.Popen

    def record(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[0]

    def stop(activity, share):
        raise KeyboardInterrupt

    monkeypatch.setattr(order.subprocess, "Popen", record)
    with pytest.raises(KeyboardInterrupt):
        order.make(small_order, stop)
    assert started[0].returncode not in (None, 0)


def test_a_process_that_dies_is_an_error(small_order, monkeypatch):
    monkeypatch.setattr(order, "_WORKER", "raise SystemExit(9)")
    with pytest.raises(ExplorerError, match=r"own\.md: the process .* ended early"):
        order.make(small_order, quiet)
