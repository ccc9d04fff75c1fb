"""Collins's model, against a slow one, its W-grammar, and enumeration."""

import math
import pickle

import numpy as np
import pytest

import explorer
from explorer import ExplorerError, Tree, parse_tree
from explorer.papers.collins.experiments import generate
from explorer.papers.collins.model import parser as collins_parser
from explorer.papers.collins.model.collins import Collins
from explorer.papers.collins.model.lexicalised import RuleIndex
from explorer.papers.collins.model.parser import CollinsParser
from explorer.papers.wgrammars.model.embeddings.collins import CollinsGrammar, phrase_rules
from explorer.papers.wgrammars.model.parsing import tree_log_probability
from explorer.trees.tree import MAX_LENGTH
from tests.papers.collins.support import SlowCollins, every_tree
from tests.papers.dop.support import random_corpus

TOY = [
    parse_tree(text)
    for text in (
        "(S (NP (NN owls)) (VB hunt) (NP (JJ old) (NN mice)))",
        "(S (NP (NN mice) (CC and) (NN Owls)) (VB hide))",
        "(S (VB hunt) (, ,) (S (VB hide)) (CC and) (S (VB wait) (NP (NN years))))",
        "(NP (JJ old) (JJ grey) (NN owls))",
    )
]
STRANGE = parse_tree("(NEW (NP (NN ravens) (XX new)) (VB hunt) (OTHER (S (NN owls))))")


def tokens_of(text):
    return [Tree(tag, (word,)) for word, tag in (token.split("/") for token in text.split())]


def trained(trees, *searches):
    return CollinsParser(Collins(trees), trees, *searches)


def test_probabilities_are_the_slow_models(sample):
    others = every_tree(tokens_of("old/JJ owls/NN hunt/VB"), ("S", "NP"), 1)
    for trees, asked in (TOY, [*TOY, STRANGE, *others]), (sample.trees[:60], sample.trees[50:90]):
        expected = list(map(SlowCollins(trees).log_probability, asked))
        assert Collins(trees).log_probabilities(asked) == pytest.approx(expected)


def test_every_choice_sums_to_1_in_seen_and_unseen_contexts(sample):
    model = Collins(sample.trees[:40])
    index, symbols = RuleIndex(model.symbols), model.symbols
    for tree in sample.trees[0], sample.trees[70], STRANGE:
        index.read(tree)
    names, labels = range(len(symbols.names)), range(model.phrases)
    outcomes = (
        names,
        [*labels, model.phrases],
        [*names, model.stop],
        symbols.tags.values(),
        symbols.words.values(),
    )
    for decision, row in {event for rule in index.rules for event in model.events(rule)}:
        others = np.array([(*row[:-1], outcome) for outcome in outcomes[decision]])
        assert model.backoff.probabilities(decision, others).sum() == pytest.approx(1)


def test_the_whole_w_grammar_of_a_toy_agrees_on_every_tree():
    model = Collins([parse_tree("(NP (VB a) (VB a))"), parse_tree("(NP (VB b))")])
    embedding = CollinsGrammar(model)
    whole = embedding.whole()  # which checks that each symbol's rules sum to 1
    trees = every_tree(tokens_of("a/VB new/NEW"), ("NP", "NEW"), 1)[::2]
    through = [tree_log_probability(whole, embedding.w_tree(tree)) for tree in trees]
    assert through == pytest.approx(model.log_probabilities(trees))


@pytest.mark.parametrize("seed", range(4))
def test_the_model_and_its_excerpts_agree_on_random_trees(seed):
    trees = [*random_corpus(seed, size=12, widest=4), *TOY]
    model = Collins(trees)
    embedding = CollinsGrammar(model)
    asked = [*trees, *random_corpus(seed + 100, size=12, widest=4), STRANGE]
    through = [tree_log_probability(embedding.excerpt(t), embedding.w_tree(t)) for t in asked]
    assert through == pytest.approx(model.log_probabilities(asked))
    assert min(through) > -math.inf


@pytest.mark.parametrize(
    ("trees", "text"),
    [
        (TOY, "owls/NN"),
        (TOY, "old/JJ owls/NN hunt/VB new/NN"),
        (TOY, "mice/NN and/CC owls/NN"),
        (TOY, "hunt/VB ,/, hide/VB new/NEW"),
        ([*TOY, parse_tree("(S (NP (NN owls)))")], "owls/NN hunt/VB"),
    ],
)
def test_the_chart_ranks_trees_as_the_oracle_does(trees, text):
    parser, tokens = trained(trees, [collins_parser.Search(0, math.inf)]), tokens_of(text)
    others = every_tree(tokens, ("S", "NP"), parser.model.symbols.longest_chain)
    expected = sorted(parser.log_probabilities(others), reverse=True)[:8]
    parses = parser.k_best(tokens, 8)
    assert [parse.log_probability for parse in parses] == pytest.approx(expected)
    assert parser.log_probabilities([parse.tree for parse in parses]) == pytest.approx(expected)
    assert len({parse.tree for parse in parses}) == len(expected)


def test_pruning_keeps_the_best_parse_of_most_sentences(sample):
    trees = [tree for tree in sample.trees if len(tree.tokens()) < 12]
    sentences = [tree.tokens() for tree in trees[150:] if len(tree.tokens()) < 8][:20]
    pruned = trained(trees[:150])
    wide = CollinsParser(pruned.model, [], [collins_parser.Search(0, 12)])
    pairs = zip(pruned.parse_all(sentences), wide.parse_all(sentences), strict=True)
    assert len(sentences) == 20
    assert sum(one.log_probability >= other.log_probability - 1e-9 for one, other in pairs) >= 15


def test_words_decide_an_attachment_that_tags_cannot():
    low = "(VP (VB ate) (NP (NP (NN rice)) (PP (IN of) (NP (NN kings)))))"
    high = "(VP (VB ate) (NP (NN rice)) (PP (IN with) (NP (NN kings))))"
    trees = list(map(parse_tree, (low, high)))
    parser = trained(trees * 20)
    assert [parse.tree for parse in parser.parse_all([tree.tokens() for tree in trees])] == trees


def test_unseen_words_count_as_rare_ones_and_unseen_tags_parse():
    parser = trained(TOY)
    texts = "grey/JJ owls/NN", "red/JJ OWLS/NN", "old/JJ owls/NN", "red/NEW"
    rare, unseen, known, new_tag = parser.parse_all(list(map(tokens_of, texts)))
    assert rare.log_probability == unseen.log_probability != known.log_probability
    assert unseen.tree == Tree("NP", tuple(tokens_of(texts[1])))
    assert new_tag.tree.label in ("S", "NP")
    assert new_tag.log_probability > -math.inf
    assert pickle.loads(pickle.dumps(parser)).parse_all([tokens_of(texts[0])]) == [rare]


def test_the_longest_sentence_parses_and_a_longer_one_is_refused():
    parser = trained([parse_tree("(NP (JJ old) (JJ old) (JJ old) (NN owl))")] * 9)
    tokens = tokens_of("old/JJ " * (MAX_LENGTH - 1) + "owl/NN")
    assert parser.parse_all([tokens])[0].tree == Tree("NP", tuple(tokens))
    with pytest.raises(ExplorerError, match="251 tokens"):
        parser.k_best(tokens + tokens[:1], 1)


def test_a_full_chart_is_given_up_before_its_longest_array_ends(monkeypatch):
    monkeypatch.setattr(collins_parser, "_MAX_EDGES", 5)
    [attempt] = trained(TOY).parse_all([TOY[0].tokens()])
    assert "its chart passes 5 edges" in attempt.reason


def test_the_steps_of_a_rule_multiply_to_it_and_their_levels_mix_to_them():
    model = Collins(TOY)
    for phrase in (phrase for tree in (*TOY, STRANGE) for phrase in tree.phrases()):
        found = generate(model, phrase)
        assert len(found.moves) == len(phrase_rules(model, phrase)) == len(phrase.children) + 2
        for factors in found.steps, phrase_rules(model, phrase):
            product = math.prod(factor.probability for factor in factors)
            assert product == pytest.approx(math.exp(found.log_probability), rel=1e-9, abs=0)
        for step in found.steps:
            shares = [one.weight * one.count / one.total for one in step.levels if one.total]
            assert sum(shares) == pytest.approx(step.probability)


@pytest.mark.parametrize("model", ["markov-rules", "collins", "dop"])
@pytest.mark.parametrize("pipeline", ["id", "best", "collapse+nbar+heads", "markov+tags"])
def test_the_embeddings_parse_under_any_pipeline(sample, model, pipeline):
    short = [tree for tree in sample.trees if len(tree.tokens()) < 10][:120]
    treebank = explorer.load_text("\n".join(map(str, short)))
    column = explorer.evaluate(treebank, pipeline, model=model, split=explorer.Split(80, 0))
    assert column.f1 > 20
    labels = {phrase.label for tree in short for phrase in tree.phrases()}
    for outcome in (one for one in column.outcomes if one.parse):
        assert outcome.parse.tokens() == outcome.gold.tokens()
        assert {phrase.label for phrase in outcome.parse.phrases()} <= labels
