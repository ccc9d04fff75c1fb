"""The paper's experiments, overtraining, the jackknife and correction."""

from collections import Counter
from dataclasses import replace

import pytest

import explorer
from explorer.evaluation.jackknife import jackknife, unseen_parses
from explorer.evaluation.pcfg import train_pcfg
from explorer.papers.bracketing.experiments.correction import OPTIONS, correct, pcfg_parses
from explorer.papers.bracketing.experiments.labelling import stages
from explorer.papers.bracketing.experiments.learning import Setup, learn_brackets
from explorer.papers.bracketing.experiments.overtraining import overtraining
from explorer.papers.bracketing.experiments.paper import (
    Trial,
    experiments,
    run_experiment,
    with_tag_noise,
)
from explorer.papers.bracketing.model.bracketing import right_linear
from explorer.papers.bracketing.model.options import Options


@pytest.mark.parametrize("percent", [0, 5, 50])
def test_noise_changes_its_share_of_tags_and_nothing_else(percent, sample):
    trees = sample.trees[:100]
    noisy = with_tag_noise(trees, percent)
    old, new = ([t.label for tree in each for t in tree.tokens()] for each in (trees, noisy))
    assert Counter(old) == Counter(new)
    assert sum(map(str.__ne__, old, new)) == pytest.approx(len(old) * percent / 100, abs=1)
    assert [(t.words(), t.spans()) for t in trees] == [(t.words(), t.spans()) for t in noisy]


def test_trials_vary_only_what_they_name(sample):
    plain = Trial(Setup(2, 15, 40))
    first = plain.run(sample)
    assert first.rules == learn_brackets(sample, plain.setup).rules
    noisy_test = replace(plain, test_noise=50).run(sample)
    assert noisy_test.rules == first.rules
    assert noisy_test.accuracy < first.accuracy
    assert replace(plain, training_noise=50).run(sample).rules != first.rules
    draws = [replace(plain, is_sampled=True, seed=seed).run(sample) for seed in (0, 0, 1)]
    assert draws[0].training_indices == draws[1].training_indices != draws[2].training_indices


def test_the_table_of_lengths_meets_the_reference_on_dev(wsj):
    results = run_experiment(wsj, experiments()["lengths"], explorer.Split(score_on="dev"))
    del results[2]  # the sample has fewer than 1,000 such sentences
    for result in results:
        trees = [wsj.trees[index] for index in result.runs[0].test_indices]
        starts = [right_linear(tree.tokens()) for tree in trees]
        crossing = sum(len(start.crossing(tree)) for start, tree in zip(starts, trees, strict=True))
        brackets = sum(len(start.spans) for start in starts)
        assert result.value("baseline") == pytest.approx(100 * (1 - crossing / brackets))
    accuracies = [one.value("accuracy") for one in results]
    assert accuracies == pytest.approx([88.9, 90.7, 87.1, 84.9], abs=1)


def test_an_empty_range_spoils_only_its_rows():
    treebank = explorer.load_text(f"(S {'(NN a) ' * 18})\n" * 20)
    results = run_experiment(treebank, experiments()["lengths"])
    assert [bool(one.runs) for one in results] == [False] * 3 + [True] * 2
    assert "2 to 15 tokens" in results[0].problem
    with pytest.raises(explorer.ExplorerError, match="2 to 15 tokens"):
        run_experiment(treebank, experiments()["start"])


def test_the_remedies_equal_the_learners_own(sample):
    found = overtraining(sample, Setup(2, 15, 120, Options(min_gain=4)))
    for options, run in (
        (Options(min_gain=4), found.stopped[4]),
        (Options(prune_percent=20), found.pruned),
    ):
        assert run.rules == learn_brackets(sample, Setup(2, 15, 120, options)).rules
    assert set(found.pruned.training.rules) <= set(found.unpruned.training.rules)
    assert overtraining(sample, Setup(2, 15, 1)).pruned is None


def test_the_jackknife_never_shows_a_tree_to_its_own_parser():
    common = explorer.parse_tree("(ROOT (S (NP (N a)) (V b)))")
    unique = explorer.parse_tree("(ROOT (S (Q c) (V b)))")
    trees = [common] * 3 + [unique] + [common] * 3
    assert unseen_parses(trees, train_pcfg, "parent", 3) == [*trees[:3], None, *trees[4:]]
    assert unseen_parses(trees, train_pcfg, max_length=1) == [None] * 7
    with pytest.raises(explorer.ExplorerError, match="8 folds and 7 training trees"):
        jackknife(trees, lambda *_: [], 8)


def test_correction_starts_from_the_evaluated_parses(sample):
    parses = pcfg_parses(sample, folds=2)
    untouched = correct(parses, replace(OPTIONS, min_gain=10**6))
    assert untouched.before == untouched.after == explorer.evaluate(sample).score
    assert "No rule" in untouched.verdict()
    # Scored on what they learned from, the rules must win their gains.
    found = correct(parses._replace(scored=parses.training), replace(OPTIONS, min_gain=3))
    assert all(rule.gain == rule.held_out_gain for rule in found.rules())
    assert found.after.f1 > found.before.f1
    assert all(found.sentences[index].fired for index in found.groups()["helped"])


def test_the_stages_end_in_the_scored_parse(sample):
    column = explorer.evaluate(sample, model="brill")
    for outcome in column.outcomes[:10]:
        found = stages(column, outcome)
        assert found.labelled == outcome.parse
        bracketed, dropped = ({span[1:] for span in tree.spans()} for tree in found[:2])
        assert dropped <= bracketed
