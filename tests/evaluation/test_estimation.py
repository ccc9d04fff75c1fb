"""A treebank's grammar: its entropy, coverage, examples, samples and contrasts."""

import math

import nltk
import numpy as np
import pytest
from scipy.spatial.distance import jensenshannon

import explorer
from explorer.evaluation import grammar_comparison
from explorer.evaluation.estimation import estimate, local_trees, select
from explorer.evaluation.transformation import fit
from explorer.parsing.pcfg.entropy import divergence, label_entropy
from explorer.parsing.pcfg.grammar import Rule, Terminal
from explorer.trees.labels import category
from explorer.trees.tree import label_of

PRONOUN = (Terminal("PRP"),)


def estimated(treebank, spec):
    return estimate(treebank, fit(treebank, spec))


@pytest.fixture(scope="module")
def parent(sample):
    return estimated(sample, "parent")


@pytest.fixture(scope="module")
def plain(sample):
    return estimated(sample, "id")


def test_entropy_solves_the_linear_system_and_is_the_mean_surprise(sample, parent):
    grammar = parent.grammar
    labels = list(grammar.expansions)
    children = np.zeros((len(labels), len(labels)))
    for rule in grammar.rules:
        for symbol in rule.rhs:
            if isinstance(symbol, str):
                children[labels.index(rule.lhs), labels.index(symbol)] += grammar.probability(rule)
    own = [label_entropy(grammar, label) for label in labels]
    solved = np.linalg.solve(np.eye(len(labels)) - children, own)
    assert parent.entropy == pytest.approx(solved[labels.index("ROOT")])

    training = map(parent.pipeline.apply, sample.trees[: parent.training_trees])
    assert parent.entropy == pytest.approx(
        -np.mean([grammar.log_probability(tree) for tree in training]) / math.log(2)
    )


def test_coverage_agrees_with_nltks_productions(sample, plain):
    def productions(index):
        return [
            p
            for p in nltk.Tree.fromstring(str(sample.trees[index])).productions()
            if p.is_nonlexical()
        ]

    train, _, test = explorer.Split().parts(len(sample))
    known = {p for index in train for p in productions(index)}
    uses = [p for index in test for p in productions(index)]
    uncovered = [index for index in test if not known.issuperset(productions(index))]
    assert plain.coverage == (
        (sum(p in known for p in uses), len(uses)),
        (len(known & set(uses)), len(set(uses))),
        (len(test) - len(uncovered), len(test)),
    )
    assert sorted(plain.examples(plain.unseen, sample)) == uncovered


def test_each_rule_lights_its_local_tree_in_its_shortest_example(sample, parent):
    for rule in [*parent.seen_once, *(rule for rule, n in parent.unseen.items() if n == 1)]:
        [index] = parent.examples([rule], sample)
        tree = parent.pipeline.apply(sample.trees[index])
        nodes = list(tree.nodes())
        lit = [label_of(nodes[at]) for at in sorted(local_trees(tree, {rule}))]
        assert lit == [rule.lhs, *map(str, rule.rhs)]
    lengths = [sample.lengths[i] for i in parent.examples([Rule("NP^S", PRONOUN)], sample)]
    assert lengths == sorted(lengths)


def test_filters_combine():
    found = estimated(explorer.load_text("(S (A (X x)) (A (X x)) (A (Y y)) (B (X x)))"), "id")
    assert found.coverage is None
    for filters, rules in {
        ("A", "", 1): ["A → X", "A → Y"],
        ("", "X", 1): ["A → X", "B → X"],
        ("", "X", 2): ["A → X"],
    }.items():
        assert sorted(map(str, select(found.grammar.counts, *filters))) == rules


def test_samples_repeat_with_their_seed_and_use_training_words(sample, parent):
    samples = parent.samples(7, 20, max_words=12)
    assert samples == parent.samples(7, 20, max_words=12) != parent.samples(8, 20, max_words=12)
    known = {token for tree in sample.trees[: parent.training_trees] for token in tree.tokens()}
    for tree, log_probability, *_ in samples:
        assert len(tree.words()) <= 12
        assert known.issuperset(tree.tokens())
        assert log_probability == pytest.approx(parent.grammar.log_probability(tree))
        assert "^" not in str(parent.pipeline.undo(tree))


def test_annotated_forms_add_up_to_the_plain_label(parent, plain):
    forms = [label for label in parent.grammar.expansions if label.startswith("NP^")]
    profiles = [grammar_comparison.Profile(parent.grammar, label, plain=True) for label in forms]
    for rule in plain.grammar.expansions["NP"]:
        assert sum(p.counts.get(rule.rhs, 0) for p in profiles) == plain.grammar.counts[rule]


def test_subjects_favour_pronouns_and_the_divergence_is_scipys(parent):
    pair = grammar_comparison.telling_pair(parent.grammar)
    subject, object_ = (
        grammar_comparison.Profile(parent.grammar, label, plain=True) for label in pair
    )
    assert [category(label) for label in pair] == ["NP", "NP"]
    assert grammar_comparison.most_favoured(subject, object_) == PRONOUN
    rows = [
        (subject.share(x), object_.share(x))
        for x in grammar_comparison.expansions(subject, object_)
    ]
    expected = jensenshannon(*zip(*rows, strict=True), base=2) ** 2
    assert divergence(subject.shares, object_.shares) == pytest.approx(expected)


def test_another_treebank_opens_on_two_forms_of_one_label():
    treebank = explorer.load_text("(f (sn (n a)) (sn (n a)) (sn (n a)) (gv (sn (n b)) (sn (n c))))")
    assert grammar_comparison.telling_pair(estimated(treebank, "parent").grammar) == (
        "sn^f",
        "sn^gv",
    )


def test_annotation_changes_probabilities_but_no_plain_rule(parent, plain):
    found = grammar_comparison.overlap(parent.grammar, plain.grammar, plain=True)
    assert (set(found.shared), found.only_first, found.only_second) == (
        {*plain.grammar.rules},
        {},
        {},
    )
    pairs = {(label, label.partition("^")[0]) for label in parent.grammar.totals}
    assert {gap[:2] for gap in found.gaps} == pairs
    assert found.gaps[0].divergence > found.gaps[-1].divergence == pytest.approx(0)
    annotated = grammar_comparison.overlap(parent.grammar, plain.grammar, plain=False)
    assert len(annotated.only_first) == len(parent.grammar)
