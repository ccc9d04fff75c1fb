"""Transformation graph's views, run with no browser."""

from collections import Counter

import pytest
from streamlit.testing.v1 import AppTest

from explorer import load_text
from explorer.app import work
from explorer.papers.frames.experiments import comparison
from explorer.papers.frames.experiments.data import frame_data
from explorer.papers.frames.experiments.training import BASELINES, train, train_baselines
from explorer.papers.frames.model.options import ESTIMATORS, Options
from explorer.papers.frames.views import training
from explorer.runtime.jobs import Jobs
from tests.papers.frames.support import toy_text


def page(trees):
    import explorer
    from explorer.papers.frames.views import page as transformation_graph

    transformation_graph.show(explorer.load_text(trees))


@pytest.fixture
def shown(monkeypatch):
    """The page's text, once its work is done."""
    monkeypatch.setattr(work, "_PATIENCE", 60)

    def run(trees, settings):
        app = AppTest.from_function(page, args=(trees,), default_timeout=120)
        for name, value in settings.items():
            app.session_state[f"setting:{name}"] = value
        assert not app.run().exception
        return " ".join(element.proto.body for element in app.get("html"))

    return run


def test_each_baseline_is_tuned_once_for_all_views(shown, monkeypatch):
    tuned = Counter()

    def counting(data, names, progress):
        tuned.update(names)
        return train_baselines(data, names, progress)

    monkeypatch.setattr(comparison, "train_baselines", counting)
    trees = toy_text(20, seed=5)
    shown(trees, {"frames-view": "frame"})
    assert tuned == Counter(list(BASELINES))
    for part in "test", "dev":
        assert f"{part} rules" in shown(trees, {"frames-view": "results", "score-on": part})
    assert tuned == Counter(list(BASELINES))


def scores(trees, half):
    import streamlit as st

    import explorer
    from explorer.papers.frames.views.models import ComparedModels

    st.session_state["found"] = ComparedModels(explorer.load_text(trees), half).scores()


@pytest.mark.parametrize("half", [False, True])
def test_the_pages_table_is_the_librarys(monkeypatch, half):
    monkeypatch.setattr(work, "_PATIENCE", 60)
    trees = toy_text(20, seed=6)
    app = AppTest.from_function(scores, args=(trees, half), default_timeout=120)
    found = app.run().session_state["found"]
    data = frame_data(load_text(trees))
    data = data.half() if half else data
    models = train_baselines(data) | {name: train(data, Options(name)) for name in ESTIMATORS}
    whole = comparison.compare(data, comparison.with_averages(data, models))
    assert "averaged" in whole.perplexities
    assert found.perplexities == pytest.approx(whole.perplexities)
    # A second run finds every result under the same key, and so gets the very same arrays.
    again = app.run().session_state["found"]
    assert all(p is again.probabilities[name] for name, p in found.probabilities.items())


def test_the_cache_holds_all_of_a_views_models_however_large():
    jobs = Jobs(workers=1, capacity=work._BACKGROUND.capacity)
    for model in range(5):
        jobs.start(model, lambda _: 10**6, training.weight).wait(60)
    jobs.start("scores", lambda _: 0)
    assert all(map(jobs.get, range(5)))


def test_one_tree_says_what_other_is_and_that_nothing_is_held_out(shown):
    tree = "(S (NP (NNS Owls)) (VP (VBP hunt)))"
    assert "OTHER stands for" in shown(tree, {})
    assert "There is no test clause" in shown(tree, {"frames-view": "rules", "flat": "counts"})
