"""Which settings make the pages compute a result again, and which results can go to disk."""

from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

from explorer import Decoding
from explorer.app import results, stored
from explorer.app.pages.scores import learning, splits, ties
from explorer.evaluation.ablation import flips

TASKS = {
    "fitting": lambda treebank: results.fitting(treebank, "parent"),
    "grammar": lambda treebank: results.analyser(treebank, "parent"),
    "scores": lambda treebank: results.evaluation(treebank, "parent"),
    "point": lambda treebank: learning._task(treebank, "parent", 50, 100),
    "last point": lambda treebank: learning._task(treebank, "parent", 100, 100),
    "split": lambda treebank: splits._task(
        treebank, next(iter(flips("best"))), results.evaluation(treebank, "best")
    ),
    "ties": lambda treebank: ties._task(treebank, SimpleNamespace(name="id", decoding=Decoding())),
}
SCORED = {"scores", "point", "last point", "split", "ties"}


def page(makers, treebank):
    import streamlit as st

    st.session_state["tasks"] = {name: make(treebank) for name, make in makers.items()}


def tasks(treebank, settings):
    app = AppTest.from_function(page, args=(TASKS, treebank), default_timeout=60)
    for name, value in settings.items():
        app.session_state[f"setting:{name}"] = value
    assert not app.run().exception
    return app.session_state["tasks"]


@pytest.mark.parametrize(
    ("settings", "computed_again"),
    [
        ({}, set()),
        ({"train-percent": 70}, set(TASKS)),
        ({"score-on": "dev"}, SCORED),
        ({"max-length": 12}, SCORED),
        ({"tags": "predicted"}, SCORED - {"ties"}),  # Ties is given its decoding.
    ],
)
def test_a_setting_changes_only_the_keys_that_depend_on_it(sample, settings, computed_again):
    before, after = tasks(sample, {}), tasks(sample, settings)
    assert {name for name in TASKS if before[name].key != after[name].key} == computed_again


def test_a_stored_result_is_found_again_by_a_new_process(sample, monkeypatch):
    """Its key must name its treebank, and nothing that lives at an address in memory."""
    monkeypatch.setattr(stored, "_admitted", {sample.corpus.digest})
    keys = {name: task.key for name, task in tasks(sample, {}).items() if task.is_stored}
    assert set(keys) == SCORED
    for key in keys.values():
        assert stored._names_admitted(key)
        assert " at 0x" not in repr(key)
