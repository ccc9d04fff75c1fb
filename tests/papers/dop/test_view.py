"""The DOP view, run with no browser."""

import pytest
from streamlit.testing.v1 import AppTest

from explorer.app import work
from explorer.app.settings.documents import Version

TREES = "".join(
    f"(S (NP (NNS {noun})) (VP (VBP {verb}) (NP (NNS mice))))\n"
    for noun in ("owls", "cats", "<b>", "hawks")
    for verb in ("hunt", "chase", "eat")
)


def page(trees):
    from explorer import load_text
    from explorer.papers.wgrammars.views import page, settings

    settings.VIEW.set("dop")
    page.show(load_text(trees))


@pytest.fixture
def shown(monkeypatch):
    monkeypatch.setattr(work, "_PATIENCE", 60)

    def run(**settings):
        app = AppTest.from_function(page, args=(TREES,), default_timeout=120)
        if corpus := settings.pop("corpus", None):
            settings["corpus"] = Version((corpus,))
        for name, value in settings.items():
            app.session_state[f"setting:dop-{name}"] = value
        assert not app.run().exception
        return " ".join(element.proto.body for element in app.get("html")), app

    return run


def test_every_part_shows_its_numbers(shown):
    corpus = "(S (A a))\n(S (A a) (A a))"
    assert "7 different fragments" in shown(corpus=corpus)[0]
    assert "2 derivations sum to 0.333" in shown(part="derivations", corpus=corpus)[0]
    assert "frequency 0.500, and DOP1 gives it 0.333" in shown(part="bias", corpus=corpus)[0]
    assert "0.5, and the W-grammar gives it 0.5" in shown(part="grammar", corpus=corpus, steps=1)[0]
    assert "scores 100.0 F1" in shown(part="treebank", fragment=1)[0]


def test_bad_input_is_explained_and_stays(shown):
    text, app = shown(corpus="(S (A a)")
    assert "The corpus, line 1" in text
    assert app.text_area[0].value == "(S (A a)"
    assert "No corpus tree has (S (B))" in shown(part="derivations", derive="(S (B b))")[0]
