"""Documents, their links and histories, and the bounds on what the server keeps for visitors."""

import base64
import random
import zlib
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from streamlit.testing.v1 import AppTest

from explorer import ExplorerError
from explorer.app import visitors
from explorer.app.pages.cky import settings as cky
from explorer.app.settings import documents
from explorer.app.settings.documents import Version
from explorer.app.visitors import Belongings, Visitor, Visitors
from explorer.bundled import APP_SCRIPT
from explorer.evaluation.own_grammar import samples_of
from explorer.papers.fields.views import settings
from explorer.parsing.cfg.reader import read_grammar

MEGABYTE = 2**20


@given(st.text(), st.text())
def test_any_texts_come_back_from_a_link(first, second):
    packed = Version((first, second)).packed
    assert settings.TEXTS.parse(packed).texts == (first, second)


def test_any_four_kilobytes_fit_in_a_link():
    noise = "".join(map(chr, random.Random(0).choices(range(128), k=4096)))
    assert Version((noise,)).packed


def test_a_link_that_is_cut_short_or_unpacks_to_too_much_is_refused():
    [packed] = Version(("S -> 'a' [0.5] | 'b' [0.5]" * 3,)).packed
    bomb = "~1" + base64.urlsafe_b64encode(zlib.compress(bytes(10**7))).decode()
    for text in [*(packed[:end] for end in range(2, len(packed))), bomb]:
        with pytest.raises(ExplorerError, match="grammar cannot be opened"):
            cky.GRAMMAR.parse([text])
    with pytest.raises(ExplorerError, match="A part of it is missing"):
        settings.TEXTS.parse([packed])


@pytest.mark.parametrize(
    ("texts", "cause"), [(["a" * 10_001], "10,001 characters"), (["a"] * 51, "51 values")]
)
def test_any_other_value_has_a_limit_too(texts, cause):
    with pytest.raises(ExplorerError, match=cause) as refusal:
        cky.SENTENCE.parse(texts)
    assert len(str(refusal.value)) < 200


def long_work():
    import streamlit as st

    from explorer.app.pages.cky.settings import GRAMMAR

    GRAMMAR.change(["precious"])
    GRAMMAR.change(["loaded"], "a.pcfg")
    for number in range(300):
        GRAMMAR.change([f"edit {number}"])
    GRAMMAR.undo()
    st.session_state["found"] = (
        GRAMMAR.value.texts,
        [one.texts[0] for one in GRAMMAR.history.values()],
    )


def test_a_long_run_of_edits_pushes_out_only_edits():
    shown, history = AppTest.from_function(long_work).run().session_state["found"]
    assert shown == ("edit 298",)
    assert len(history) == documents.MAX_VERSIONS
    assert history[0] == "precious"


@pytest.fixture
def server(monkeypatch):
    """A server with room for 10 MB, and a clock in hours."""
    clock = [0]
    monkeypatch.setattr(visitors, "EVERYONE", Visitors(10))
    monkeypatch.setattr(visitors, "monotonic", lambda: 3600 * clock[0])

    def files_of(token, hour):
        clock[0] = hour
        return visitors.EVERYONE.meet(Visitor(token)).belongings.setdefault("files", Belongings())

    return files_of


def test_a_full_server_refuses_a_file_before_it_drops_anothers(server):
    server("early", 0).keep("a", "A", 8 * MEGABYTE)
    with pytest.raises(ExplorerError, match="is full"):
        server("late", 1.5).keep("b", "B", 2 * MEGABYTE)
    server("late", 1.5).keep("b", "B", MEGABYTE)
    server("late", 1.5).keep("typed", "T", 5000)
    assert dict(server("early", 1.5)) == {"a": "A"}
    server("late", 4).keep("c", "C", 5 * MEGABYTE)
    assert dict(server("early", 4)) == {}


def test_a_visitor_is_forgotten_after_twelve_hours_away(server):
    server("one", 0).keep("a", "A", 1)
    assert "a" in server("one", 11)
    assert "a" in server("one", 22)
    assert "a" not in server("one", 35)


def test_a_typed_grammar_is_sampled_by_its_probabilities():
    typed = read_grammar("S -> 'a' S [0.25] | 'b' [0.75]")
    lengths = Counter(len(one.tree.words()) for one in samples_of(typed, 0, 4000, 50))
    for length in 1, 2, 3:
        assert lengths[length] / 4000 == pytest.approx(0.25 ** (length - 1) * 0.75, abs=0.02)


def test_dev_returns_when_training_makes_room_again():
    app = AppTest.from_file(APP_SCRIPT, default_timeout=120)
    app.query_params["score-on"] = "dev"
    app.run()
    for train, dev, score_on in (90, 5, "dev"), (99, 0, "test"), (80, 10, "dev"):
        app.number_input("widget-train-percent").set_value(train).run()
        assert app.number_input("widget-dev-percent").value == dev
        assert app.radio("widget-score-on").value == score_on
