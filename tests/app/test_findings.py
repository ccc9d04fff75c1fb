"""A lesson says whether the loaded treebank agrees with a paper, and why not."""

from html import unescape

import pytest
from streamlit.testing.v1 import AppTest

from explorer.app import work
from explorer.app.lessons import shelf
from explorer.app.lessons.findings import FINDINGS

# With these tags an NP branches left as a subject and right as an object, which only parents see.
LEFT, RIGHT = "(NP (X (A a) (A a)) (A a))", "(NP (A a) (Y (A a) (A a)))"
BY_PARENT = f"(S {LEFT} (VP (V v) {RIGHT}))"
NEW_SUBJECT = "(S (NP (N n)) (VP (V v) (NP (N n))))"
FLAT = "(S (NP (N n)) (VP (V v)))"


def page(trees, name):
    import streamlit as st

    from explorer import load_text
    from explorer.app.lessons.lesson import Placeholder
    from explorer.app.lessons.numbers import Numbers

    st.html(Numbers(load_text(trees))(Placeholder("finding", (name,))))


@pytest.fixture
def finding(monkeypatch):
    monkeypatch.setattr(work, "_PATIENCE", 60)

    def run(name, trees):
        app = AppTest.from_function(page, args=(trees, name), default_timeout=120).run()
        assert not app.exception
        return unescape(app.get("html")[0].proto.body)

    return run


def test_a_treebank_where_parents_decide_agrees_with_johnson(finding):
    assert finding("parents", BY_PARENT * 40).endswith("points the same way.")


def test_sentences_with_no_parse_are_blamed_only_if_they_are_the_cause(finding):
    only_as_object = f"(S {LEFT} (VP (V v) (NP (N n))))"
    trees = BY_PARENT * 35 + only_as_object + BY_PARENT * 9 + BY_PARENT + NEW_SUBJECT * 4
    sparse = finding("parents", trees)
    assert "does not bear that out: finer rules need more than its 40 training trees" in sparse
    assert "the finer still wins, by 100.0 to" in sparse
    assert "the finer has 100.0 against 100.0" in finding("parents", FLAT * 40)


def test_brill_is_contradicted_where_the_naive_start_is_already_right(finding):
    assert "does not bear that out: no rule gains enough" in finding("bracketing", FLAT * 40)
    assert finding("little-data", BY_PARENT * 40).endswith("points the same way.")


def test_too_few_verbs_are_named_as_the_cause(finding):
    trees = "(S (NP (NN it)) (VP (VBD ran)))" * 40
    assert "too few of its verbs" in finding("related-frames", trees)


@pytest.mark.parametrize("name", FINDINGS)
def test_every_finding_is_in_a_lesson(name):
    assert any(f"{{finding {name}}}" in lesson.source for lesson in shelf.for_all().values())
