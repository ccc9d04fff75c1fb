"""The Markov view, run with no browser."""

import pytest
from streamlit.testing.v1 import AppTest

from explorer.app import work

TREES = (
    "(S (NP (JJ <b>) (NNS owls)) (VP (VBP hunt)))\n(S (NP (NNS owls)) (VP (VBP hunt)))\n" * 4
    + "(S (NP (DT the) (NNS owls)) (VP (VBP hide)))\n" * 2
)


def page(trees):
    from explorer import load_text
    from explorer.papers.wgrammars.views import page, settings

    settings.VIEW.set("markov")
    page.show(load_text(trees))


@pytest.fixture
def opened(monkeypatch):
    monkeypatch.setattr(work, "_PATIENCE", 60)

    def run(tree, **settings):
        app = AppTest.from_function(page, args=(TREES,), default_timeout=120)
        app.session_state["setting:w-tree"] = tree
        for name, value in settings.items():
            app.session_state[f"setting:markov-{name}"] = value
        return app.run()

    return run


def text_of(app):
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


def test_a_rule_without_words_is_stepped_through(opened):
    app = opened(1, model="plain", phrase=3)
    assert "4 choices build this rule, and multiply to 0.5." in text_of(app)
    assert "Which child is the head?" in text_of(app)
    next(button for button in app.button if button.label == "Next choice").click().run()
    assert "JJ, with probability 0.5." in text_of(app)
    assert "JJ × 4 · STOP × 4" in text_of(app)


def test_only_the_model_with_words_backs_off_for_a_new_rule(opened):
    plain, lexical = (text_of(opened(10, model=m, phrase=3, step=3)) for m in ("plain", "collins"))
    assert "multiply to 0.<" in plain
    assert "No training tree has this context" in plain
    assert "held out" in lexical
    assert "multiply to 0.<" not in lexical


@pytest.mark.parametrize("model", ["plain", "collins"])
def test_the_w_grammar_is_shown_and_a_link_past_the_end_is_mended(opened, model):
    app = opened(1, model=model, phrase=99, step=99, panel="grammar")
    text = text_of(app)
    direct, through = text.split("the whole tree ")[1].split(", and these rules")
    assert f" {direct}.<" in through
    assert "Its meta-rule:" in text
    assert "$L:S" in app.code[0].value
    assert "<b>" not in text
