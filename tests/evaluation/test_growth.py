from collections import Counter

import nltk

from explorer.evaluation.estimation import rule_growth


def test_growth_agrees_with_nltks_productions(sample):
    trees = sample.trees[:333]
    rules = [
        [rule for rule in nltk.Tree.fromstring(str(tree)).productions() if rule.is_nonlexical()]
        for tree in trees
    ]
    points = rule_growth(trees)
    assert points[-1].trees == len(trees)
    for size, different, seen_once in points:
        counts = Counter(rule for used in rules[:size] for rule in used)
        assert (different, seen_once) == (len(counts), sum(n == 1 for n in counts.values()))
