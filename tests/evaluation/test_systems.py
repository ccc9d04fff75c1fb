"""What every model in the registry must do, whatever it is."""

import pickle

import pytest

import explorer
from explorer.evaluation.registry import MODELS, System
from explorer.evaluation.trained import train


@pytest.fixture(scope="module")
def small(sample):
    short = [tree for tree in sample.trees if len(tree.tokens()) < 10]
    return explorer.load_text("\n".join(map(str, short[:120])))


@pytest.mark.parametrize("model", MODELS)
def test_a_models_list_begins_with_the_parse_that_is_scored(small, model):
    column = explorer.evaluate(small, model=model, split=explorer.Split(60, 10))
    trained = train(small, System.read(model), explorer.Split(60, 10))
    trained = pickle.loads(pickle.dumps(trained))  # as the disk cache keeps it
    assert column.f1 > 20
    assert System.read(column.name) == trained.system
    for outcome in column.outcomes[:8]:
        trees = [choice.tree for choice in trained.best(outcome.gold.tokens(), 3)]
        assert trees[:1] == ([outcome.parse] if outcome.parse else [])
        assert len(set(trees)) == len(trees) <= 3
        assert all(tree.tokens() == outcome.gold.tokens() for tree in trees)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("brill:order=2", "brill takes no options"),
        ("brill@", "name is missing"),
        ("brill@parnet", "Did you mean parent"),
    ],
)
def test_a_bad_name_is_explained(text, message):
    with pytest.raises(explorer.ExplorerError, match=message):
        System.read(text)


def test_an_at_sign_in_a_label_is_no_models_pipeline():
    assert System.read("parent:label=A@B") == ("pcfg", "parent:label=A@B")
