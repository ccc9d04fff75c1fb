"""The views of the formalism on Two-level grammars, run with no browser."""

import re

import pytest
from streamlit.testing.v1 import AppTest

from explorer.app import work
from explorer.papers.wgrammars.experiments.learning import LEARNERS
from explorer.papers.wgrammars.views import settings as link
from explorer.wgrammars import read_grammar

TREES = (
    "(S (NP (PRP$ our) (JJ old) (JJ grey) (NN owl)) (VP (VBD left)))" * 9
    + "(S (NP (PRP$ our) (JJ big) (JJ old) (JJ grey) (NN owl)) (VP (VBD left)))"
)


def page(trees):
    from explorer import load_text
    from explorer.papers.wgrammars.views import page as two_level_grammars

    two_level_grammars.show(load_text(trees))


@pytest.fixture
def opened(monkeypatch):
    monkeypatch.setattr(work, "_PATIENCE", 60)

    def run(trees=TREES, **settings):
        app = AppTest.from_function(page, args=(trees,), default_timeout=120)
        for name, value in settings.items():
            app.session_state[f"setting:w-{name}"] = value
        return app.run()

    return run


def text_of(app):
    assert not app.exception
    return re.sub("<[^>]*>", "", " ".join(element.proto.body for element in app.get("html")))


def test_a_faulty_grammar_stays_in_the_box_through_other_examples(opened):
    app = opened(view="grammar")
    typed = "$X -> 'a'\nS -> $X $X"
    assert "line 2: the pseudo-rule" in text_of(app.text_area[0].set_value(typed).run())
    assert "is not the best tree" in text_of(app.selectbox[0].set_value("best-tree").run())
    assert app.selectbox[0].set_value("yours").run().text_area[0].value == typed


def test_an_approximation_and_a_sampling_limit_are_stated(opened):
    assert "An approximation." in text_of(opened(view="grammar", example="best-tree", k=1))
    assert "more than 1,000 rules" in text_of(
        opened(view="grammar", example="runaway", use="sample")
    )


def test_the_slider_passes_the_critical_point(opened):
    app = opened(view="mass")
    assert "Inconsistent: the finite trees have mass 0.666667" in text_of(app)
    assert "Consistent" in text_of(app.slider[0].set_value(0.5).run())


def test_every_learner_has_a_link_and_its_new_rules_are_counted(opened):
    assert [link.LEARNER.read([name]) for name in LEARNERS] == list(LEARNERS)
    shown = text_of(opened(view="learn", learner="runs", detail="new"))
    assert "Of 1 held-out rule that training never had, it derives 1." in shown


@pytest.mark.parametrize("name", ["bilexical", "markov", "dop"])
def test_each_embedding_opens_in_full(opened, name):
    app = opened(view="three", embedding=name, tree=999)
    assert "an excerpt" in text_of(app)
    assert read_grammar(app.code[0].value).is_excerpt


def test_a_tree_too_wide_for_dop_is_shown_under_the_other_two(opened):
    app = opened(f"(S (NP {'(NN owl)' * 12}) (VBD left))", view="three")
    assert re.findall(r"(\w+) cannot show this tree", text_of(app)) == ["DOP"]
    assert "$L:owl/NN" in app.code[0].value


def lesson_numbers(trees):
    import streamlit as st

    from explorer import load_text
    from explorer.app.lessons.numbers import Numbers
    from explorer.papers.wgrammars.views.numbers import NUMBERS

    treebank = load_text(trees)
    st.session_state["found"] = {
        name: compute(treebank, Numbers(treebank)) for name, compute in NUMBERS.items()
    }


def test_the_lessons_numbers(monkeypatch):
    monkeypatch.setattr(work, "_PATIENCE", 60)
    app = AppTest.from_function(lesson_numbers, args=(TREES,), default_timeout=120).run()
    expected = {
        "bracketings-derivation": "0.0309",
        "bracketings-tree": "0.0617",
        "best-tree-derivation": "0.4",
        "best-tree-tree": "0.6",
        "runaway-mass": "0.667",
        "none-coverage": "0.0%",
        "runs-coverage": "100.0%",
        "runs-f1": "100.0",
        "bilexical-heads": "100.0%",
        "next-heads": "50.0%",
    }
    assert {name: app.session_state["found"][name] for name in expected} == expected
