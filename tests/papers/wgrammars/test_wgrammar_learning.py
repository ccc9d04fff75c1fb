import math
from collections import Counter
from random import Random

import pytest

from explorer import load, load_text, parse_tree
from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import evaluate
from explorer.papers.wgrammars.experiments.learning import ChartParser
from explorer.papers.wgrammars.model.automata import STOP, merged_automaton
from explorer.treebank.split import Split
from explorer.wgrammars import (
    LEARNERS,
    Nonterminal,
    Terminal,
    learn_by_counting,
    learn_by_merging,
    learn_by_ngrams,
    local_trees,
    parse,
    read_grammar,
    rule_probability,
    tag_tree,
    total_mass,
    tree_probability,
    try_learner,
    write_grammar,
)

NOUN_PHRASES = local_trees(
    parse_tree(f"(NP {' '.join(f'({tag} x)' for tag in tags.split())})")
    for tags in ["DT NN", "JJ NN", "JJ JJ NN", "DT JJ NN"]
)
ODD = [
    "(S (NP (PRP$ a) (NN b) (NN b) (, ,) (NN c)) (VP (VB d) bare))",
    "(NP^S|x (NP (NP b) (NP (NN b))) ($ $))",
    "(NN alone)",
]


@pytest.mark.parametrize(
    ("grammar", "expected"),
    [
        (learn_by_counting(NOUN_PHRASES, "none"), 0),
        (learn_by_counting(NOUN_PHRASES, "runs"), 1 / 4 * (1 / 4 * 3 / 4)),
        (learn_by_counting(NOUN_PHRASES, "sides"), 2 / 6 * (2 / 6) ** 2),
        (learn_by_ngrams(NOUN_PHRASES, 1), 2 / 4 * (2 / 10) ** 2 * (4 / 10) ** 2),
        (learn_by_ngrams(NOUN_PHRASES, 2), 2 / 4 * 1 / 2 * 1 / 4 * 3 / 4),
        (learn_by_ngrams(NOUN_PHRASES, 3), 0),
    ],
)
def test_the_probability_of_an_unseen_rule(grammar, expected):
    body = [*map(Terminal, "DT JJ JJ NN".split())]
    assert rule_probability(grammar, Nonterminal("NP"), body) == pytest.approx(expected)


def test_merging_finds_the_automaton_behind_a_sample():
    random = Random(0)
    bodies = Counter(
        ("DT", *["JJ"] * int(math.log(random.random(), 0.4)), "NN") for _ in range(2000)
    )
    start, middle, end = merged_automaton(bodies, 0.01)
    assert (start.following, middle.following) == ({"DT": middle}, {"JJ": middle, "NN": end})
    assert middle.counts["JJ"] / middle.visits == pytest.approx(0.4, abs=0.02)
    assert end.counts == {STOP: 2000}


@pytest.mark.parametrize("name", LEARNERS)
def test_a_learned_grammar_is_consistent_and_derives_its_odd_training_trees(name):
    trees = [*map(parse_tree, ODD)]
    grammar = LEARNERS[name].learn(local_trees(trees))
    assert total_mass(grammar) == 1
    assert read_grammar(write_grammar(grammar)) == grammar
    parses = ChartParser(grammar).parse_all([tree.tokens() for tree in trees])
    for tree, found in zip(trees, parses, strict=True):
        assert tree_probability(grammar, tag_tree(grammar, tree)) > 0
        best = parse(grammar, tag_tree(grammar, tree).words(), k=1).best_derivation
        assert found.tree.tokens() == tree.tokens()
        assert found.log_probability == pytest.approx(best.log_probability, abs=1e-4)


def test_with_no_meta_rules_a_trial_scores_as_the_pcfg_does():
    treebank = load_text("\n".join(map(str, load().trees[:200])))
    split = Split(score_on="dev")
    plain, merged = (try_learner(treebank, name, split) for name in ("none", "merge"))
    pcfg = evaluate(treebank, split=split)
    derivable = [pcfg.grammar.log_probability(one.gold) > -math.inf for one in pcfg.outcomes]
    assert (plain.rules, plain.f1) == (pcfg.rules, pytest.approx(pcfg.f1))
    assert plain.coverage == pytest.approx(100 * sum(derivable) / len(derivable))
    trees = [tag_tree(merged.grammar, one.gold) for one in merged.outcomes]
    derivable = [tree_probability(merged.grammar, tree) > 0 for tree in trees]
    assert merged.coverage == pytest.approx(100 * sum(derivable) / len(derivable))
    assert merged.coverage > plain.coverage


@pytest.mark.parametrize(
    ("learn", "option"), [(learn_by_counting, "x"), (learn_by_ngrams, 0), (learn_by_merging, 0)]
)
def test_a_bad_option_is_refused(learn, option):
    with pytest.raises(ExplorerError, match=f"not “?{option}"):
        learn(NOUN_PHRASES, option)
