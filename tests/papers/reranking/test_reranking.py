import math
from collections import Counter

import pytest
from streamlit.testing.v1 import AppTest

import explorer
from explorer.app import work
from explorer.evaluation.registry import System
from explorer.evaluation.trained import training_for
from explorer.papers.frames.model.flat import occurrences, with_labels
from explorer.papers.reranking.experiments.frames import train_frame_scorer
from explorer.papers.reranking.experiments.lists import FirstStage, ListOptions, jackknifed_lists
from explorer.papers.reranking.experiments.review import Review
from explorer.runtime.progress import quiet

ALONE = "field-reranker:scores=none"


@pytest.fixture(scope="module")
def text(sample):
    return "\n".join([str(tree) for tree in sample.trees if len(tree.tokens()) < 16][:560])


@pytest.fixture(scope="module")
def small(text):
    return explorer.load_text(text)


def test_no_list_comes_from_a_grammar_or_scorer_that_saw_its_sentence(small):
    def spy(training, _):
        seen = {tuple(tree.words()) for tree in training.trees}
        return lambda trees: [tuple(tree.words()) in seen for tree in trees]

    training = training_for(small, "parent")
    times = Counter(tuple(tree.words()) for tree in training.trees)
    lists = jackknifed_lists(training, ListOptions(3, {"spy": spy}), lambda evaluated: evaluated)
    once = [one for one in lists if times[tuple(one.candidates.trees()[0].words())] == 1]
    assert len(once) > 80
    assert not any(one.scores[:, 1].any() for one in once)
    assert len(lists) < len(training.indices)  # a grammar parses every tree that it saw


def test_the_review_adds_up(small):
    column = explorer.evaluate(small, "parent", model=ALONE)
    review = Review.of(column)
    base, field, oracle = (curve[-1] for curve in review.curves.values())
    assert base == review.curves["oracle"][0] == explorer.evaluate(small, "parent").score
    assert field == column.score
    assert oracle.errors < min(base.errors, field.errors)
    changed = [one.contributions.values() for one in review.comparisons if one.contributions]
    assert changed
    assert all(sum(one.points for one in contributions) > 0 for contributions in changed)


def test_a_parses_frame_score_is_the_sum_over_its_clauses(small):
    training = training_for(small, "id")
    scorer, sizes = train_frame_scorer(training, quiet), []
    for evaluated in FirstStage.train(training, ListOptions(6)).evaluated(training.dev_trees[:6]):
        trees = evaluated.candidates.trees()
        for tree, found in zip(trees, scorer(trees), strict=True):
            rules = [with_labels(one, scorer.labels).rule for one in occurrences(tree)]
            own = scorer.model.probabilities(rules)
            anyones = scorer.model.probabilities([rule._replace(head="xyzzy") for rule in rules])
            assert found == pytest.approx(math.log(own.prod() / anyones.prod()))
            sizes.append(found)
    assert min(sizes) < 0 < max(sizes)


def test_frames_improve_the_pcfg_that_they_rerank(wsj):
    dev = explorer.Split(score_on="dev")
    reranked = explorer.evaluate(wsj, model="frame-reranker", split=dev)
    assert reranked.f1 > explorer.evaluate(wsj, reranked.transform, split=dev).f1


@pytest.mark.parametrize("model", ["frame-reranker", "field-reranker"])
def test_with_no_clause_and_no_dev_set_a_reranker_still_parses(model):
    treebank = explorer.load_text("(X (Y (a b) (c d)) (a e))" * 6)
    assert explorer.evaluate(treebank, model=model, split=explorer.Split(80, 0)).f1 == 100


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("frame-reranker:k=0", "“k” in “frame-reranker:k=0” must be 1 to 200, not 0"),
        ("field-reranker:scores=dop+brill", "“brill” cannot score.*collins, dop, frames"),
    ],
)
def test_a_bad_option_is_explained_before_any_work(name, message):
    with pytest.raises(explorer.ExplorerError, match=message):
        System.read(name)


def view(text):
    from explorer import load_text
    from explorer.papers.reranking.views import page

    page.show(load_text(text))


@pytest.mark.parametrize(
    ("part", "expected"),
    [("scores", "on the same lists"), ("features", "adds its weight"), ("sentences", "ahead of")],
)
def test_each_part_of_the_view_opens(text, monkeypatch, part, expected):
    monkeypatch.setattr(work, "_PATIENCE", 120)
    app = AppTest.from_function(view, args=(text,), default_timeout=240)
    app.session_state["setting:rerank-part"] = part
    app.run()
    assert not app.exception
    assert expected in " ".join(element.proto.body for element in app.get("html"))


def test_a_link_may_name_a_template_by_its_released_title(text, monkeypatch):
    monkeypatch.setattr(work, "_PATIENCE", 120)
    app = AppTest.from_function(view, args=(text,), default_timeout=240)
    app.session_state["setting:rerank-part"] = "features"
    app.session_state["setting:rerank-template"] = "Tags at a seam"
    assert app.run().selectbox("widget-rerank-template").value == "Tags at a boundary"
