"""Transformation graph's views, run with no browser."""

from collections import Counter

import pytest
from streamlit.testing.v1 import AppTest

from explorer.app import work
from explorer.papers.frames.experiments import standings
from explorer.papers.frames.experiments.rivals import RIVALS, train_rivals
from explorer.papers.frames.views import training
from explorer.runtime.jobs import Jobs
from tests.papers.frames.support import toy_text


def page(trees):
    from explorer import load_text
    from explorer.papers.frames.views import page as transformation_graph

    transformation_graph.show(load_text(trees))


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


def test_each_rival_is_tuned_once_for_all_views(shown, monkeypatch):
    tuned = Counter()

    def counting(data, names, progress):
        tuned.update(names)
        return train_rivals(data, names, progress)

    monkeypatch.setattr(standings, "train_rivals", counting)
    trees = toy_text(20, seed=5)
    shown(trees, {"frames-view": "frame"})
    assert tuned == Counter(list(RIVALS))
    for part in "test", "dev":
        assert f"{part} rules" in shown(trees, {"frames-view": "results", "score-on": part})
    assert tuned == Counter(list(RIVALS))


def test_the_cache_holds_all_of_a_views_models_however_large():
    jobs = Jobs(workers=1, capacity=work._BACKGROUND._capacity)
    for model in range(5):
        jobs.start(model, lambda _: 10**6, training.weight).wait(60)
    jobs.start("scores", lambda _: 0)
    assert all(map(jobs.get, range(5)))


def test_one_tree_says_what_other_is_and_that_nothing_is_held_out(shown):
    tree = "(S (NP (NNS Owls)) (VP (VBP hunt)))"
    assert "OTHER stands for" in shown(tree, {})
    assert "There is no test clause" in shown(tree, {"frames-view": "rules", "flat": "counts"})
