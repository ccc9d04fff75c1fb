"""Pipelines and grammars that would fill the memory are refused."""

import pytest

import explorer
from explorer import ExplorerError
from explorer.transforms.spec import MAX_STEPS, pipeline


def test_labels_that_double_are_refused_from_a_few_trees(sample, monkeypatch):
    doubling = pipeline("+".join(["parent"] * 20))
    kind, sizes = type(doubling.steps[0]), []
    fit = kind.fit
    monkeypatch.setattr(
        kind, "fit", lambda self, trees: sizes.append(len(trees)) or fit(self, trees)
    )
    with pytest.raises(ExplorerError, match=r"grows too large at step \d+, .* the limit is"):
        doubling.fit(sample.trees * 30)
    assert max(sizes) <= 200


def test_a_tree_deeper_than_the_training_trees_cannot_grow_without_bound():
    fitted = pipeline("+".join(["parent"] * MAX_STEPS)).fit([explorer.parse_tree("(S (A a))")])
    with pytest.raises(ExplorerError, match="characters, and the limit is 20,000"):
        fitted.apply(explorer.parse_tree("(S " * 40 + "(A a)" + ")" * 40))


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("+".join(["best"] * 7), "has 28 steps, and the limit is 24"),
        (f"parent:depth={10**400}", "“depth” .* is past the limit"),
    ],
    ids=["steps", "number"],
)
def test_a_spec_past_a_limit_is_refused(spec, message):
    with pytest.raises(ExplorerError, match=message):
        pipeline(spec)


@pytest.mark.parametrize(
    "spec",
    [
        "parent+parent+parent+parent",
        "splits+heads+tags:common=1+parent:depth=99+markov:order=-1+pool",
        "+".join(f"parent:label={a},under={b}" for a in ("NP", "VP", "PP", "S") for b in "SX"),
    ],
)
def test_a_large_but_reasonable_pipeline_is_taken(sample, spec):
    fitted, tree = pipeline(spec).fit(sample.trees[:300]), sample.trees[-1]
    assert fitted.undo(fitted.apply(tree)) == tree


@pytest.mark.parametrize(
    ("limit", "model", "message"),
    [
        ("parsing.pcfg.tables.MAX_CONTEXTS", "pcfg", "takes 1 pairs of them"),
        ("parsing.pcfg.tables.MAX_CHAINS", "pcfg", "link more than 1 pairs"),
        ("papers.collins.model.parser._MAX_SYMBOLS", "collins", "parser takes 1\\."),
    ],
)
def test_a_grammar_too_large_for_its_tables_is_refused(monkeypatch, limit, model, message):
    monkeypatch.setattr(f"explorer.{limit}", 1)
    with pytest.raises(ExplorerError, match=message):
        explorer.evaluate(explorer.load_text("(S (VP (VB go)))" * 20), model=model)
