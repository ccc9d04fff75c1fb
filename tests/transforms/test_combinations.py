"""What must hold for any transforms in any order."""

import random
from copy import copy
from itertools import product

import pytest

from explorer import Split, Tree, evaluate
from explorer.parsing.pcfg.grammar import Grammar, Terminal
from explorer.transforms import splits, tags
from explorer.transforms.spec import pipeline
from explorer.trees.labels import Derived, role_of
from tests.support.strategies import MARKED_LABELS

LOSSLESS = [
    *("nbar", "parent", "parent:depth=2,label=NP", "splits", "tags:common=2", "heads", "collapse"),
    *("pool", "markov:order=2,common=2"),
    *("markov", "markov:direction=left,order=0", "markov:direction=head,order=-1"),
]
LOSSY = ["npvp", "flatten"]
PLAIN = ("NP", "NP", "VP", "PP", "S"), ("IN", "VBZ", "NN", "POS", ",", "NP")
AWKWARD = (
    (*MARKED_LABELS, "NP~base", "S+VP", "NP/NN", "@NP_IN_…", "IN^PP"),
    (*PLAIN[1], "IN~of", "IN=of", "IN^PP", "@"),
)


@pytest.fixture
def _every_word_is_common(monkeypatch):
    monkeypatch.setattr(splits, "_COMMON", 1)
    monkeypatch.setattr(tags, "_LEFT_UNSPLIT", 0)


def random_tree(rng, labels, tags):
    words = ["of", "is", "%", "~", "a_b", "^"]
    nodes = [Tree(rng.choice(tags), (rng.choice(words),)) for _ in range(rng.randint(1, 12))]
    nodes.insert(rng.randrange(len(nodes)), rng.choice([*words, *nodes * 9]))
    while len(nodes) > 1:
        start = rng.randrange(len(nodes))
        end = start + rng.choice([1, 2, 3, 3, 5])
        nodes[start:end] = [Tree(rng.choice(labels), tuple(nodes[start:end]))]
    return Tree("ROOT", tuple(nodes))


def sampled_tree(rng, grammar, tokens):
    """Any tree of the grammar, as a parser might return it, or None if it grows large."""
    budget = iter(range(60))

    def expand(symbol):
        if isinstance(symbol, Terminal):
            return symbol.name if symbol.is_word else tokens[symbol.name]
        next(budget)
        rule = rng.choice([rule for rule in grammar.rules if rule.lhs == symbol])
        return Tree(rule.lhs, tuple([expand(child) for child in rule.rhs]))

    try:
        return expand(grammar.start)
    except StopIteration:
        return None


def labels(tree):
    return [node.label for node in tree.nodes() if isinstance(node, Tree)]


def is_plain(tree):
    return not any(isinstance(label, Derived) for label in labels(tree))


def check(steps):
    spec = "+".join(steps)
    rng = random.Random(spec)
    for seen in PLAIN, AWKWARD:
        training = [random_tree(rng, *seen) for _ in range(4)]
        fitted = pipeline(spec).fit(training)
        for tree in *training, random_tree(rng, *AWKWARD), Tree("IN", ("of",)):
            changed = fitted.apply(tree)
            back = fitted.undo(changed)
            assert changed.tokens() == fitted.retag(tree.tokens()), spec
            assert back.tokens() == tree.tokens(), spec
            assert is_plain(back), spec
            assert back == tree or set(steps) & set(LOSSY), spec

        changed = list(map(fitted.apply, training))
        grammar = Grammar.estimate(changed)
        tags = {t.label: t for tree in changed for t in tree.tokens() if isinstance(t, Tree)}
        for parse in filter(None, (sampled_tree(rng, grammar, tags) for _ in range(3))):
            back = fitted.undo(parse)
            assert is_plain(back), spec
            assert fitted.retag(back.tokens()) == parse.tokens(), spec


@pytest.mark.usefixtures("_every_word_is_common")
@pytest.mark.parametrize("first", LOSSLESS + LOSSY)
def test_each_transform_and_each_pair_is_undone(first):
    check([first])
    for second in LOSSLESS + LOSSY:
        check([first, second])


@pytest.mark.usefixtures("_every_word_is_common")
def test_some_triples_are_undone():
    for steps in random.Random(0).sample(list(product(LOSSLESS + LOSSY, repeat=3)), 100):
        check(steps)


@pytest.mark.parametrize("spec", [*LOSSLESS, "best", "markov+tags+collapse+splits"])
def test_a_label_is_undone_whatever_its_children_are(sample, spec):
    fitted = pipeline(spec).fit(sample.trees[:30])
    tags = Tree("t", ("a",)), Tree("t", ("b",))
    for phrase in (p for tree in sample.trees[:5] for p in fitted.apply(tree).phrases()):
        back = fitted.undo(Tree("ROOT", (Tree(phrase.label, tags),)))
        assert is_plain(back)
        assert back.tokens() == list(tags)
        assert not role_of(phrase) or back.children == tags


def test_very_deep_and_very_wide_trees():
    tag = Tree("NN", ("w",))
    deep = tag
    for _ in range(1100):
        deep = Tree("S", (deep,))
    tree = Tree("ROOT", (deep, Tree("NP", (tag,) * 1100)))
    fitted = pipeline("markov+tags+splits+heads:label=NP+parent:depth=2+collapse").fit([tree])
    assert fitted.undo(fitted.apply(tree)) == tree


@pytest.mark.parametrize("spec", ["best", "tags"])
def test_a_test_trees_structure_cannot_change_its_parse(sample, spec):
    split = Split(max_length=12)
    first = split.parts(len(sample)).test.start
    flat = [Tree("ROOT", (Tree("PP", tuple(tree.tokens())),)) for tree in sample.trees[first:]]
    flattened = copy(sample)
    flattened.trees = (*sample.trees[:first], *flat)
    honest, blind = (evaluate(treebank, spec, split=split) for treebank in (sample, flattened))
    assert honest.f1 > 70 > blind.f1
    for one, other in zip(honest.outcomes, blind.outcomes, strict=True):
        assert one.transformed_parse == other.transformed_parse
        assert one.parse is None or one.parse.tokens() == one.gold.tokens()
