"""Labelling and correcting, against the trees that they must give back."""

import pytest

import explorer
from explorer import parse_tree
from explorer.papers.bracketing.model.bracketing import binarised, right_linear
from explorer.papers.bracketing.model.corrector import Corrector
from explorer.papers.bracketing.model.labeller import Instance, Labeller, Site, build, chains
from explorer.papers.bracketing.model.options import Options
from explorer.transforms.registry import TRANSFORMS


def instance(tree):
    return Instance(tree.tokens(), binarised(tree), tree.spans())


def test_gold_labels_on_a_binarised_tree_give_the_tree_back(sample):
    for tree in sample.trees:
        gold = chains(tree.spans())
        built = build(tree.tokens(), binarised(tree), lambda s, gold=gold: gold.get(s.bracket, ()))
        assert built == tree


def test_it_learns_labels_unary_chains_and_what_to_drop():
    seen = "(ROOT (S (NP (PRP we)) (VP (VBD saw) (NP (DT a) (JJ big) (NN owl))) (. .)))"
    labeller = Labeller.train([instance(parse_tree(seen))] * 3)
    new = parse_tree(seen.replace("owl", "cat").replace("we", "I"))
    tree, decisions = labeller.label(new.tokens(), binarised(new))
    assert tree == new
    dropped = [one.site.daughters for one in decisions if not one.is_kept]
    assert [daughters for daughters in dropped if len(daughters) > 1] == [
        ("JJ", "NN"),
        ("NP", "VP"),
    ]


def test_a_probability_is_the_smoothed_count():
    trees = ["(ROOT (NP (NN a) (NN b)))"] * 3 + ["(ROOT (X (NN a) (NN b)))"]
    labeller = Labeller.train(instance(parse_tree(text)) for text in trees)
    site = Site((0, 2), ("NN", "NN"), "", "", "top")
    decision = labeller.decide(site)
    # Each context saw 4 brackets of 2 kinds, so it passes on half of what reaches it.
    assert decision.chain == ("ROOT", "NP")
    assert decision.probability == pytest.approx(0.75 * (1 - 0.5 ** len(site.contexts())))


@pytest.mark.parametrize("text", ["(ROOT (Q x))", "(ROOT (Q x) (R y) bare)"])
def test_unseen_tags_and_single_words_still_get_a_tree(text, sample):
    tokens = parse_tree(text).tokens()
    for trees in sample.trees[:20], []:
        tree, _ = Labeller.train(map(instance, trees)).label(tokens, right_linear(tokens))
        assert (tree.label, tree.tokens()) == ("ROOT", tokens)


def test_a_steady_mistake_is_corrected_and_other_parses_stay():
    gold = "(ROOT (S (NP (N we)) (VP (V ate) (NP (NP (N lots)) (PP (OF of) (NP (N it)))))))"
    parse = "(ROOT (S (NP (N we)) (VP (VP (V ate) (NP (N lots))) (PP (OF of) (NP (N it))))))"
    gold, parse = parse_tree(gold), parse_tree(parse)
    other = parse_tree("(ROOT (S (NP (D a) (J big) (N owl)) (VP (V left))))")
    corrector = Corrector.train([(gold, parse), (other, other)] * 3, Options(scoring="matched"))
    assert corrector.correct([parse, other])[0] == [gold, other]


@pytest.mark.parametrize("transform", [*TRANSFORMS, "best"])
def test_every_pipeline_undoes_its_trees(transform, sample):
    column = explorer.evaluate(sample, transform, model="brill", train_on=range(60))
    labels = {span[0] for tree in sample.trees for span in tree.spans()}
    for outcome in column.outcomes:
        assert outcome.parse.tokens() == outcome.gold.tokens()
        assert {span[0] for span in outcome.parse.spans()} <= labels
