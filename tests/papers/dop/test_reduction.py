"""The model that lists no fragment, against one that lists them all."""

import math
from collections import Counter
from itertools import product

import numpy as np
import pytest

import explorer
from explorer import ExplorerError, Tree, annotated, parse_tree
from explorer.evaluation.registry import read_model
from explorer.papers.dop.model import parser as parsing
from explorer.papers.dop.model.best_derivation import best_derivation
from explorer.papers.dop.model.fragments import derivations, inner_nodes, matches
from explorer.papers.dop.model.options import Options
from explorer.papers.dop.model.parser import DopParser
from explorer.papers.dop.model.reduction import Reduction
from explorer.papers.dop.model.stsg import dop1
from explorer.parsing.parser import KBestParser, TreeScorer
from explorer.trees.tree import MAX_LENGTH
from tests.papers.dop.support import all_parses, binarized, decay_grammar, random_corpus, summed

CASES = list(product(range(4), ("decay", "dop1")))


def both(trees, estimate, **more):
    options = Options(estimate, keep=60, words=30, order=1, smooth=False, prune=12, **more)
    binary = [binarized(tree, options.order) for tree in trees]
    listed = dop1(Counter(binary)) if estimate == "dop1" else decay_grammar(binary, 0.6, 0.3)
    return DopParser(Reduction(trees, options)), listed


def trained(*texts, **options):
    return DopParser(Reduction(map(parse_tree, texts), Options(**options)))


@pytest.mark.parametrize(("seed", "estimate"), CASES)
def test_a_trees_probability_is_the_oracles_sum_over_derivations(seed, estimate):
    trees = random_corpus(seed, size=8, widest=4)
    parser, listed = both(trees, estimate)
    asked = [*trees, *random_corpus(seed + 100), *all_parses(trees, trees[1].tokens())[:5]]
    expected = [summed(listed, binarized(tree, 1)) for tree in asked]
    assert np.exp(parser.log_probabilities(asked)) == pytest.approx(expected, rel=1e-9, abs=0)


def anchored_rules(tree):
    """Each phrase's label and span, with its first child's label and end, and its last's label."""
    for phrase, (label, start, end) in zip(tree.phrases(), tree.spans(), strict=True):
        first = phrase.children[0]
        middle = start + (1 if isinstance(first, str) else len(first.tokens()))
        names = [(child,) if isinstance(child, str) else child.label for child in phrase.children]
        yield label, start, middle, end, *names


@pytest.mark.parametrize(("seed", "estimate"), [(1, "decay"), (1, "dop1"), (3, "decay")])
def test_posteriors_and_both_decoders_agree_with_the_oracle(seed, estimate):
    trees = random_corpus(seed, size=14)
    parser, listed = both(trees, estimate, decoder="rules")
    candidates = [(tree.tokens(), all_parses(trees, tree.tokens())) for tree in trees]
    tokens, parses = max(candidates, key=lambda pair: (len(pair[1]) <= 60, len(pair[1])))
    assert len(parses) > 1
    chances = [listed.probability(parse) for parse in parses]
    rules, brackets = Counter(), Counter()
    for parse, chance in zip(parses, chances, strict=True):
        rules.update(dict.fromkeys([*anchored_rules(parse), parse.label], chance / sum(chances)))
        brackets.update(dict.fromkeys(parse.spans(), chance / sum(chances)))

    (graph, start, end), posteriors = parser.posteriors(tokens)
    symbols, found = parser.reduction.symbols, {}
    heads = np.repeat(np.arange(len(graph.symbol)), np.diff(graph.first_edge))
    for head, left, right, posterior in zip(heads, *graph[4:6], posteriors, strict=True):
        names = [symbols[graph.symbol[item]] for item in (left, right) if item]
        if head == heads[-1]:
            found[names[0]] = posterior
        elif left:
            found[symbols[graph.symbol[head]], start[head], end[left], end[head], *names] = (
                posterior
            )
    assert found == pytest.approx(dict(rules))

    def by_rules(tree):
        return sum(math.log(rules[rule]) for rule in [*anchored_rules(tree), tree.label])

    def by_brackets(tree):
        gain = sum(brackets[span] - parsing.decoding.BRACKET_COST for span in tree.spans())
        return gain + parsing.decoding.RULE_WEIGHT * by_rules(tree)

    for decoder, merit in ("rules", by_rules), ("brackets", by_brackets):
        parser = both(trees, estimate, decoder=decoder)[0]
        ranked = [parse.tree for parse in parser.k_best(tokens, 1000)]
        assert sorted(map(str, ranked)) == sorted(map(str, parses))
        assert list(map(merit, ranked)) == pytest.approx(sorted(map(merit, parses), reverse=True))
        assert [parse.tree for parse in parser.k_best(tokens, 3)] == ranked[:3]
        assert parser.parse_all([tokens])[0].tree == ranked[0]


@pytest.mark.parametrize(("seed", "estimate"), CASES)
def test_the_likeliest_derivation_is_the_best_of_all(seed, estimate):
    trees = random_corpus(seed, size=8, widest=3)
    parser, listed = both(trees, estimate)
    nodes = [node for tree in trees for node in inner_nodes(binarized(tree, 1))]
    for tree in [*trees[:3], *all_parses(trees, trees[2].tokens())[:3]]:
        cut = best_derivation(parser.reduction, tree)
        best = max(map(listed.derivation_probability, derivations(cut.tree)))
        assert math.exp(cut.log_probability) == pytest.approx(best, rel=1e-9, abs=0)
        for fragment, use in zip(cut.fragments, cut.uses, strict=True):
            assert math.exp(use.log_probability) == pytest.approx(listed.fragments[fragment])
            seen = sum(matches(fragment, node) for node in nodes)
            assert parser.reduction.counts[use.copied_from].sum() == seen


def test_smoothing_leaves_no_zero_and_adds_no_mass():
    parser = trained("(S (A a) (B b))", "(S (A a) (B c))", "(S (B b))")
    labels = "S", "A", "B", "unseen"
    tokens = [Tree(label, (word,)) for label in labels for word in ("a", "b", "c", "unseen")]
    bodies = [*product(tokens), *product(tokens, tokens)]
    trees = [Tree("S", body) for body in [*bodies, *((Tree("S", body),) for body in bodies)]]
    chances = np.exp(parser.log_probabilities(trees))
    assert chances.min() > 0
    assert 0.5 < chances.sum() < 1
    assert parser.log_probabilities([parse_tree("(A (B b))")]) == [-math.inf]


def test_scores_do_not_depend_on_the_batch(monkeypatch):
    trees = [tree for seed in range(12) for tree in random_corpus(seed, widest=4)]
    parser = DopParser(Reduction(trees[:20], Options()))
    whole = parser.log_probabilities(trees)
    monkeypatch.setattr(parsing, "_BATCH_VALUES", 1)
    assert parser.log_probabilities(trees) == pytest.approx(whole)


def test_words_decide_an_attachment_that_tags_cannot():
    low = "(VP (V ate) (NP (NP (N rice)) (PP (P with) (N {}))))"
    high = "(VP (V ate) (NP (N rice)) (PP (P with) (N {})))"
    parser = trained(low.format("beans"), high.format("forks"))
    for tree in map(parse_tree, (low.format("beans"), high.format("forks"))):
        assert parser.parse_all([tree.tokens()])[0].tree == tree


def test_the_k_best_differ_in_more_than_their_annotations():
    noun = Tree("N", ("owl",))
    labels = annotated("NP", "^", "a"), annotated("NP", "^", "b"), "VP"
    parser = DopParser(
        Reduction([Tree("S", (Tree(label, (noun,)),)) for label in labels], Options())
    )
    assert [parse.tree.children[0].label[:2] for parse in parser.k_best([noun], 5)] == ["NP", "VP"]


def test_unseen_tags_one_word_and_unary_cycles():
    parser = trained("(S (A (S (A (T t)))))", "(S (S (T t)))")
    assert isinstance(parser, KBestParser)
    assert isinstance(parser, TreeScorer)
    new_word, new_tag, bare = parser.parse_all([[Tree("T", ("u",))], [Tree("U", ("t",))], ["t"]])
    assert new_word.tree.tokens() == [Tree("T", ("u",))]
    assert new_word.log_probability < 0
    assert new_tag is None
    assert bare is None
    with pytest.raises(ExplorerError, match="is empty"):
        parser.parse_all([[]])


@pytest.mark.parametrize("estimate", ["decay", "dop1"])
def test_the_longest_sentence_does_not_underflow(estimate):
    parser = trained("(S" + "".join(f" (T w{n})" for n in range(60)) + ")", estimate=estimate)
    tokens = [Tree("T", (f"x{n}",)) for n in range(MAX_LENGTH)]
    [parse] = parser.parse_all([tokens])
    assert parse.tree == Tree("S", tuple(tokens))
    assert -math.inf < parse.log_probability < -750


def test_it_is_a_model_that_beats_the_pcfg_of_its_pipeline(sample):
    split = explorer.Split(score_on="dev", max_length=15)
    own, rival = (explorer.evaluate(sample, "id", model=m, split=split) for m in ("dop", "pcfg"))
    assert own.f1 > rival.f1
    with pytest.raises(ExplorerError, match=r"“keep”.* must be 0 to 99, not 100"):
        read_model("dop:keep=100")
