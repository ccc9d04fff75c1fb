"""The bundled, model-labelled sample."""

import hashlib
import statistics
from collections import Counter

import pytest

from explorer import Split, describe, evaluate, parse_tree
from explorer.bundled import SAMPLE
from explorer.parsing.pcfg.grammar import rules_of
from scripts.check_sample import check, tree_faults

SHORT = 1140


def test_it_follows_the_penn_conventions():
    faults, lengths = check(SAMPLE)
    assert faults == []
    assert len(lengths) >= 3000
    assert statistics.fmean(lengths[SHORT:]) > 20


def test_the_released_trees_keep_their_numbers():
    released = "".join(SAMPLE.read_text(encoding="utf-8").splitlines(keepends=True)[:SHORT])
    assert hashlib.sha256(released.encode()).hexdigest().startswith("fa5e12819647f1fe")


@pytest.mark.parametrize(
    ("inside", "fault"),
    [
        ("(NP (NOUN owl))", "unknown tag NOUN"),
        ("(DP (NN owl))", "unknown phrase label DP"),
        ("(NP-OBJ (NN owl))", "unknown function tag"),
        ("(NP (PRP owl))", "owl is not a PRP"),
        ("(VP (NN owl))", "has no head"),
        ("(S (VP (VB go)))", "has no subject"),
        ("(NP (-NONE- *T*-1))", "has no antecedent"),
    ],
)
def test_the_check_finds_faults(inside, fault):
    [found] = tree_faults(parse_tree(f"( {inside} )"))
    assert fault in found


def test_it_has_the_constructions_that_lessons_need(sample):
    labels = describe(sample).labels
    assert min(labels[label] for label in ("SQ", "SBARQ", "WHNP", "SBAR", "PRT")) >= 30
    rules = Counter(str(rule) for tree in sample.trees for rule in rules_of(tree))
    wanted = "NP → NP PP", "VP → VBD NP PP", "NP → NP SBAR", "NP → NP CC NP", "VP → VP CC VP"
    assert min(rules[rule] for rule in wanted) >= 30


def test_dev_is_like_test_and_parent_annotation_helps_there(whole_sample):
    _, dev, test = Split().parts(len(whole_sample))
    means = [statistics.fmean(whole_sample.lengths[i] for i in part) for part in (dev, test)]
    assert max(means) - min(means) < 2
    on_dev = Split(score_on="dev")
    plain, parent = (evaluate(whole_sample, spec, split=on_dev).f1 for spec in ("id", "parent"))
    assert parent > plain
