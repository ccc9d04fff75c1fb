"""The views of the formalism on Two-level grammars, run with no browser."""

import pytest
from streamlit.testing.v1 import AppTest

from explorer.experiments.wgrammars.learning import LEARNERS
from explorer.ui import work
from explorer.ui.settings import wgrammars as link

TREES = (
    "(S (NP (PRP$ our) (JJ old) (JJ grey) (NN owl)) (VP (VBD left)))" * 9
    + "(S (NP (PRP$ our) (JJ big) (JJ old) (JJ grey) (NN owl)) (VP (VBD left)))"
)


def page(trees):
    from explorer import load_text
    from explorer.ui.pages import two_level_grammars

    two_level_grammars.show(load_text(trees))


@pytest.fixture
def opened(monkeypatch):
    monkeypatch.setattr(work, "_PATIENCE", 60)

    def run(**settings):
        app = AppTest.from_function(page, args=(TREES,), default_timeout=120)
        for name, value in settings.items():
            app.session_state[f"setting:w-{name}"] = value
        return app.run()

    return run


def text_of(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


def test_a_faulty_grammar_stays_in_the_box_through_other_examples(opened):
    app = opened(view="grammar")
    typed = "$X -> 'a'\nS -> $X $X"
    assert "line 2: the pseudo-rule" in text_of(app.text_area[0].set_value(typed).run())
    assert "is not the best tree" in text_of(app.selectbox[0].set_value("best-tree").run())
    assert app.selectbox[0].set_value("adjectives").run().text_area[0].value == typed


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
