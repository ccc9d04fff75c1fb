"""What buttons and lessons lead to, checked with no browser."""

from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

from explorer import Split, evaluate
from explorer.app import links, settings, work
from explorer.app.lessons import shelf
from explorer.app.lessons.lesson import Placeholder
from explorer.app.lessons.numbers import Numbers
from explorer.app.settings.kinds import Setting
from explorer.evaluation.analysis import analyse_evaluation
from explorer.evaluation.registry import System
from explorer.evaluation.sentence import TextReader
from explorer.evaluation.trained import train


def page(name):
    from importlib import import_module

    from explorer import load
    from explorer.app.navigation import PAGES

    import_module(PAGES[name].module).show(load())


@pytest.mark.parametrize("name", links.PAGE_SETTINGS)
def test_a_button_resets_every_setting_that_its_page_reads(name, monkeypatch):
    read, value = set(), Setting.value.fget
    monkeypatch.setattr(Setting, "value", property(lambda one: read.add(one) or value(one)))
    monkeypatch.setattr(work, "_PATIENCE", 60)
    app = AppTest.from_function(page, args=(name,), default_timeout=120)
    app.session_state["setting:max-length"] = 8
    assert not app.run().exception
    # Every way to Inspect names a parser, and so sets the transform if that matters.
    named = {settings.TRANSFORM} if name == "inspect" else set()
    left = read - {*links.PAGE_SETTINGS[name], *settings.SIDEBAR, *named}
    assert not [setting.name for setting in left]


def test_a_lessons_gap_is_rounded_last_as_on_the_pages(sample, monkeypatch):
    """Rounded first, these scores would be 80.1 and 73.9, which are 6.2 apart."""
    f1 = {"best": 80.06, "id": 73.94}
    monkeypatch.setattr(Numbers, "_scores", lambda _, parser: SimpleNamespace(f1=f1[parser]))
    assert Numbers(sample)(Placeholder("gap", ("best", "id"))) == "6.1 points above"
    assert Numbers(sample)(Placeholder("gap", ("id", "best"))) == "6.1 points below"


def test_the_lessons_first_misplaced_pp_spoils_many_brackets(sample):
    link = shelf.for_all()["errors"].steps[2].before.settings
    [only], [order] = link["only"], link.get("order", [settings.ORDER.default])
    analysis = analyse_evaluation(evaluate(sample, link["transform"][0]))
    first = analysis.ordered(analysis.select(only).sentences, order, only)[0]
    assert max(one.brackets for one in analysis.mistakes[first] if one.kind == "pp") >= 5


@pytest.mark.parametrize("name", ["sample", "wsj"])
def test_the_lessons_two_sentences_have_the_same_tags_and_collins_tells_them_apart(name, request):
    treebank, step = request.getfixturevalue(name), shelf.for_all()["errors"].steps[3]
    reader, collins = (
        TextReader(treebank, Split()),
        train(treebank, System.read("collins"), Split()),
    )
    sentences = [reader.read(link.settings["text"][0]).tokens for link in (step.before, step.after)]
    one, other = ([token.label for token in tokens] for tokens in sentences)
    assert one == other
    parses = [collins.best(tokens, 1)[0].tree for tokens in sentences]
    assert [("NP", 2, 7) in parse.spans() for parse in parses] == [True, False]
