from dataclasses import replace

import pytest

from explorer import ExplorerError, Split, Tree, load_text
from explorer.papers.bracketing.experiments.learning import (
    Setup,
    bracket,
    learn_brackets,
    score_rules,
)
from explorer.papers.bracketing.model.bracketing import binarised
from explorer.papers.bracketing.model.notation import RuleList, read_rules, write_rules
from explorer.papers.bracketing.model.options import Options

OWLS = "(S (NP (D the) (N owl)) (V slept))"


@pytest.mark.parametrize(
    ("longest", "sentences", "non_crossing", "brackets"),
    [(15, 165, 1099, 1642), (20, 308, 2505, 4114), (25, 460, 4096, 7444), (40, 739, 7704, 15915)],
)
def test_the_start_has_the_reference_counts(wsj, longest, sentences, non_crossing, brackets):
    """Nothing is learned, so these are facts about the data and about how crossings are counted."""
    found = score_rules(wsj, RuleList(), Setup(2, longest, train_size=0))
    assert (len(found.test_indices), found.test.brackets) == (sentences, brackets)
    assert found.baseline == 100 * non_crossing / brackets


@pytest.mark.parametrize(
    ("longest", "size", "rules", "accuracy"),
    [
        (15, 250, 141, 88.9),
        (15, 500, 207, 90.7),
        (20, 250, 184, 87.1),
        (20, 750, 293, 88.2),
        (25, 250, 225, 84.9),
        (40, None, 874, 83.2),
    ],
)
def test_dev_accuracy_is_near_an_independent_learners(wsj, longest, size, rules, accuracy):
    """The other learner breaks ties differently, and was scored on all the held-out sentences."""
    found = learn_brackets(wsj, Setup(2, longest, size), Split(score_on="dev"))
    assert len(found.training_indices) == (size or 2889)
    assert len(found.rules) == pytest.approx(rules, rel=0.1)
    assert found.accuracy == pytest.approx(accuracy, abs=1)


def test_the_first_five_rules_are_the_papers(wsj):
    found = learn_brackets(wsj, Setup(2, 15, 500, Options(max_rules=5)))
    assert [(str(one.rule), one.gain) for one in found.rules] == [
        ("delete a left paren left of NN", 337),
        ("delete a left paren between NNP and NNP", 131),
        ("delete a left paren left of NNS", 130),
        ("delete a left paren right of DT", 83),
        ("add a right paren left of ,", 57),
    ]


def test_which_sentences_train_and_are_scored():
    treebank = load_text(f"{OWLS} (S (D a) (N b) (V c) (N d))" * 10)
    setup = Setup(max_length=3, train_size=3)
    found = learn_brackets(treebank, setup)
    assert (found.training_indices, found.test_indices) == ([0, 2, 4], [16, 18])
    assert (found.baseline, found.accuracy) == (50, 100)
    assert learn_brackets(treebank, setup, Split(score_on="dev")).test_indices == [16]
    found = learn_brackets(treebank, replace(setup, test_alone=True, train_max_length=4))
    assert (found.training_indices, found.test_indices) == ([0, 1, 2], [18])
    assert learn_brackets(treebank, setup, training=[1, 3]).rules == []


def test_rules_pass_over_unseen_tags():
    treebank = load_text(OWLS * 10)
    others = [*treebank.trees[:9], *load_text("(S (NP (A the) (B owl)) (C slept))").trees]
    assert learn_brackets(treebank, trees=others).test.crossings == [0, 1]


def test_a_saved_list_scores_and_brackets_as_it_was_learned(sample):
    setup = Setup(2, 20, 100, Options("random", 7, repeats=True, words=True))
    found = learn_brackets(sample, setup)
    rules = read_rules(write_rules(found.rule_list()))
    again = score_rules(sample, rules, Setup(2, 20, 100))
    assert (again.rules, again.test.curve) == (found.rules, found.test.curve)
    trees = bracket([sample.trees[index].tokens() for index in found.test_indices], rules)
    assert list(map(binarised, trees)) == found.test.bracketings()
    assert found.rescored(rules.rules[:9]).accuracy == found.test.curve[9] > found.baseline


def test_a_saved_list_may_have_a_seed_of_any_size():
    rules = read_rules(f"bracketing rules, version 1\nstart: random, seed {10**30}")
    assert score_rules(load_text(OWLS * 10), rules).setup.options.seed == 10**30


def test_one_word_sentences_have_no_brackets():
    treebank = load_text(f"{OWLS} (S (V go))" * 10)
    found = learn_brackets(treebank, Setup(min_length=1))
    assert (len(found.test_indices), found.test.brackets) == (4, 4)
    go = Tree("V", ("go",))
    assert bracket([[go]], found.rule_list()) == [Tree("ROOT", (go,))]


@pytest.mark.parametrize(
    ("text", "setup", "message"),
    [
        (OWLS * 3, Setup(), "too small to split"),
        (OWLS * 10, Setup(5, 9), "no dev or test sentence has 5 to 9 tokens. The shortest has 3"),
        ("(S (V go))" * 8 + OWLS * 2, Setup(1), "no training sentence has 2 to 40"),
        ("(S (NP the owl) slept here)" * 10, Setup(), "needs part-of-speech tags"),
        (OWLS * 10, Setup(train_size=1, options=Options(prune_percent=10)), "leaves no sentence"),
    ],
)
def test_what_cannot_be_learned_from_is_explained(text, setup, message):
    with pytest.raises(ExplorerError, match=message):
        learn_brackets(load_text(text), setup)
