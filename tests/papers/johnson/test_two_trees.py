"""The two-tree corpus, against the paper's closed forms and the product's own parser."""

from fractions import Fraction

import pytest

import explorer
from explorer.papers.johnson.two_trees import (
    NP_ATTACHMENTS,
    REPRESENTATIONS,
    VP_ATTACHMENTS,
    TwoTrees,
)
from explorer.parsing.pcfg.grammar import Grammar
from explorer.parsing.pcfg.viterbi import ViterbiParser
from explorer.scoring.attachments import attachments_in, count_attachments

CLOSED_FORMS = {
    "id": lambda f: f**2 / (2 - f),
    "npvp": lambda f: (f**2 - 2 * f) / (2 * f**2 - f - 2),
    "flatten": lambda f: f**2 / (2 - 3 * f + 2 * f**2),
    "parent": lambda f: f**2 / (f**2 + (1 - f) ** 2),
}


@pytest.mark.parametrize("spec", REPRESENTATIONS)
def test_a_curve_is_exactly_the_papers_closed_form(spec):
    steps = [Fraction(percent, 100) for percent in range(101)]
    assert TwoTrees(spec).curve() == {f: CLOSED_FORMS[spec](f) for f in steps}


def test_the_counts_and_likelihoods_are_the_papers():
    adjunction = TwoTrees("npvp")
    assert {str(rule): str(count) for rule, count in adjunction.counts.items()} == {
        "VP → V NP": "1",
        "VP → VP PP": "1 − f",
        "NP → Det N": "2",
        "NP → NP PP": "f",
        "PP → P NP": "1",
    }
    assert list(map(str, adjunction.totals.values())) == ["2 − f", "2 + f", "1"]
    penn, f = TwoTrees("id"), Fraction(12, 25)
    assert [penn.likelihood(tree, f) for tree in penn.trees] == [
        4 * f**2 / (2 + f) ** 3,
        4 * (1 - f) / (2 + f) ** 2,
    ]
    assert [tree.label for tree in TwoTrees("parent").trees] == ["VP^S", "VP^S"]


@pytest.mark.parametrize("spec", REPRESENTATIONS)
def test_the_parser_changes_its_choice_at_the_turning_point(spec):
    corpus = TwoTrees(spec)
    np, vp = corpus.trees
    turn = int(100 * corpus.turning_point())
    last_below = turn - (2 if spec == "parent" else 1)  # at one half, `parent` ties
    for percent, winner in (last_below, vp), (turn, np):
        grammar = Grammar.estimate([np] * percent + [vp] * (100 - percent))
        assert ViterbiParser(grammar).parse(np.tokens()).tree == winner


def test_the_searches_find_the_attachments_that_are_counted(sample):
    counts = count_attachments(sample.trees)
    for pattern, kind in (NP_ATTACHMENTS, "np"), (VP_ATTACHMENTS, "vp"):
        matches = explorer.find(sample, pattern)
        assert len(matches) == getattr(counts, kind) > 0
        having = [i for i, tree in enumerate(sample.trees) if getattr(attachments_in(tree), kind)]
        assert list(matches.trees) == having


@pytest.mark.parametrize(
    ("children", "expected"),
    [
        ("(VBD v) (NP {np} {pp})", (1, 0, 1, 0)),
        ("(AUX v) (NP {np} {pp} {pp})", (0, 0, 1, 0)),
        ("(VBZ v) {np} {pp}", (0, 1, 0, 1)),
        ("(VB v) {np} {pp} (. .)", (0, 0, 0, 1)),
        ("(VB v) (NP {np} {pp}) {pp}", (0, 1, 0, 1)),
        ("(VB v) (NP {np} {pp}) (. .)", (0, 0, 0, 0)),
        ("(MD v) {np} {pp}", (0, 0, 0, 0)),
        ("(VB v) (NP n) (PP p)", (0, 0, 0, 0)),
        ("v {np} {pp}", (0, 0, 0, 0)),
    ],
)
def test_each_schema_matches_what_it_should(children, expected):
    children = children.format(np="(NP (NN n))", pp="(PP (IN p) (NP (NN n)))")
    assert attachments_in(explorer.parse_tree(f"(S (VP {children}))")) == expected
