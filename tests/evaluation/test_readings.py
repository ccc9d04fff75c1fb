from hypothesis import given

import explorer
from explorer import parse_tree
from explorer.evaluation.readings import CLASSIC, examples, has_classic, readings, telling_rules
from explorer.evaluation.sentence import train
from explorer.parsing.pcfg.grammar import Grammar
from tests.support.strategies import trees

HIGH = "(S (NP (N kiwi)) (PP (N yama) (P de)) (VP (NP (N mi)) (V tabeta)) (. 。))"
LOW = "(S (NP (N kiwi)) (VP (PP (N yama) (P de)) (NP (N mi)) (V tabeta)) (. 。))"


def grammar_of(treebank):
    return Grammar.estimate(explorer.Split().training(treebank))


def test_the_textbooks_sentence_turns_on_its_pp(sample):
    grammar = grammar_of(sample)
    pair = readings(CLASSIC, grammar)
    assert has_classic(sample, grammar)
    assert (pair.phrase(), pair.hosts()) == ("with the telescope", ["saw the man", "the man"])
    one, other = ({str(rule) for rule in own} for own in telling_rules(pair.first, pair.second))
    assert (one, other) == ({"VP → VBD NP PP"}, {"VP → VBD NP", "NP → NP PP"})
    nodes = list(pair.second.nodes())
    assert [nodes[at].label for at in sorted(pair.lit(pair.second))] == ["NP", "PP"]


def test_both_readings_of_each_example_are_parses_that_the_parser_finds(sample):
    grammar, analyser = grammar_of(sample), train(sample, "id")
    found = examples(sample, grammar)
    assert len(found) > 5
    for index in found:
        pair = readings(sample.trees[index], grammar)
        parses = [one.tree for one in analyser.analyse(pair.first.tokens()).best(2000)]
        assert pair.first != pair.second
        assert pair.first in parses
        assert pair.second in parses


def test_a_phrase_may_come_before_its_host(tmp_path):
    (path := tmp_path / "last.mrg").write_text(f"{HIGH}\n{LOW}\n" * 10, encoding="utf-8")
    treebank = explorer.load(path)
    grammar = grammar_of(treebank)
    assert not has_classic(treebank, grammar)
    pair = readings(treebank.trees[examples(treebank, grammar)[0]], grammar)
    assert (pair.phrase(), pair.second) == ("yama de", treebank.trees[1])


def test_a_flat_tree_has_one_reading():
    tree = parse_tree("(ROOT (S (N owls) (V hoot)))")
    assert readings(tree, Grammar.estimate([tree])) is None


@given(trees())
def test_a_second_reading_keeps_the_words(tree):
    if pair := readings(tree, Grammar.estimate([tree])):
        assert pair.second.tokens() == tree.tokens()
        assert pair.second != tree
