from collections import Counter
from itertools import product
from math import prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer import Tree, parse_tree
from explorer.tagging.tagger import EDGE, Tagger, Trigrams

tokens = st.builds(lambda tag, word: Tree(tag, (word,)), *map(st.sampled_from, ("ABC", "xyz")))
corpora = st.lists(st.lists(tokens, min_size=1, max_size=6), min_size=1, max_size=8)


@pytest.fixture(scope="module")
def tagger(sample):
    return Tagger.train(sample.trees)


def enumerate_taggings(tagger, words, fixed):
    columns = tagger.columns(words, fixed)
    weights = {}
    for tags in product(*columns):
        padded = EDGE, EDGE, *tags
        weights[tags[:-1]] = prod(
            tagger.trigrams.probability(*padded[i : i + 3]) * columns[i][tag]
            for i, tag in enumerate(tags)
        )
    return weights


@settings(max_examples=60)
@given(
    corpora,
    st.lists(st.sampled_from("xyzqX"), max_size=5),
    st.dictionaries(st.integers(0, 4), st.sampled_from("ABCD"), max_size=2),
)
def test_tags_and_posteriors_agree_with_enumeration(corpus, words, fixed):
    tagger = Tagger(corpus)
    weights = enumerate_taggings(tagger, words, fixed)
    best = tuple(node.label for node in tagger.tag(words, fixed))
    assert weights[best] == pytest.approx(max(weights.values()), rel=1e-9, abs=0)
    assert all(best[i] == tag for i, tag in fixed.items() if i < len(words))
    posteriors = tagger.alternatives(words, fixed)
    assert len(posteriors) == len(words)
    for position, found in enumerate(posteriors):
        expected = Counter()
        for tags, weight in weights.items():
            expected[tags[position]] += weight / sum(weights.values())
        assert found == pytest.approx(dict(expected))
        assert list(found.values()) == sorted(found.values(), reverse=True)


@settings(max_examples=30)
@given(st.lists(st.text("ABC", min_size=1), min_size=1))
def test_the_next_tags_probabilities_sum_to_one(sentences):
    trigrams, tags = Trigrams(sentences), {EDGE, *"".join(sentences)}
    for context in product(tags, tags):
        assert sum(trigrams.probability(*context, tag) for tag in tags) == pytest.approx(1)


def test_a_fixed_tag_moves_its_neighbours(tagger):
    words = ["I", "saw", "her", "wug", "."]
    assert tagger.tag(words, {3: "NN"})[2].label == "PRP$"
    assert tagger.tag(words, {3: "RB"})[2].label == "PRP"


@given(st.lists(st.text(), max_size=4))
def test_any_word_gets_one_of_the_tags(tagger, words):
    tagged = tagger.tag(words)
    assert [node.children[0] for node in tagged] == words
    assert {node.label for node in tagged} <= set(tagger.tags)


def test_a_long_sentence_does_not_underflow(tagger):
    words = ["the", "dog", "slept", ","] * 400
    assert tagger.tag(words)[-4].label == "DT"
    assert tagger.alternatives(words)[0]["DT"] > 0.99


def test_a_word_with_no_tag_stands_for_itself():
    mixed = Tagger.train([parse_tree("(S (N owls) do (V hoot))")])
    assert mixed.tags == ("N", "V")
    assert [node.label for node in mixed.tag(["Owls", "do", "toot"])] == ["N", "do", "V"]
    assert (mixed.knows("Owls"), mixed.knows("do"), mixed.knows("toot")) == (True, True, False)
    assert Tagger.train([parse_tree("(S a b)")]).tag(["c"]) == [Tree("c", ("c",))]


def test_accuracy_on_the_wsjs_dev_set(wsj):
    tagger, dev = Tagger.train(wsj.trees[:3131]), wsj.trees[3131:3522]
    found = [tagger.tag(tree.words()) for tree in dev]
    right = [
        ours == gold
        for tree, tags in zip(dev, found, strict=True)
        for ours, gold in zip(tags, tree.tokens(), strict=True)
    ]
    assert sum(right) / len(right) > 0.95
