"""A field over a treebank's small trees."""

import pickle

import pytest

from explorer import ExplorerError, load_text
from explorer.fields import Options, induce_over_trees

# A pronoun is always the subject, which no PCFG can know.
SUBJECTS = "(S (NP (PRP we)) (VP (VBD saw) (NP (NN it))))" * 50


def test_a_planted_dependency_is_found_and_costs_the_sampler_its_closed_form():
    treebank = load_text(SUBJECTS)
    found = induce_over_trees(treebank, options=Options(samples=4000))
    first, last = found.points[0], found.points[-1]
    assert (first.training_gain, first.acceptance_rate) == (pytest.approx(0), 1)
    # The PCFG makes four trees equally often, and the field keeps one of them.
    assert (last.training_gain, last.held_out_gain) == pytest.approx((1.386, 1.386), abs=0.06)
    assert last.acceptance_rate == pytest.approx(1 / 4, abs=0.03)
    feature = found.points[1].stage.added.feature
    nodes = list(treebank.trees[found.trees[0]].nodes())
    covered = " ".join(nodes[at].label for at in sorted(found.covered_nodes(treebank, 0, feature)))
    assert (str(feature), covered) in [("(S (NP PRP))", "S NP PRP"), ("(VP 2:(NP NN))", "VP NP NN")]
    assert pickle.loads(pickle.dumps(found)).examples(feature) == list(range(40))


def test_on_the_wsj_sample_the_fit_improves_and_the_sampler_degrades(wsj):
    points = induce_over_trees(wsj, options=Options(features=4, samples=3000)).points
    assert "(VP 2:(VP VBN))" in map(str, points[-1].stage.field.features)
    assert points[-1].training_gain > 0.25
    assert 1 == points[0].acceptance_rate > points[1].acceptance_rate > points[-1].acceptance_rate
    assert points[-1].effective_size < 3000 / 4


def test_no_tree_is_small_enough():
    with pytest.raises(ExplorerError, match="No training tree has at most 2 phrases"):
        induce_over_trees(load_text(SUBJECTS), phrases=2)
