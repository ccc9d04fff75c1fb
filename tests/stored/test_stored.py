"""Files that users have saved must open in every later release, and mean the same.

The files here are never regenerated, and the expected values never updated. If one fails, mend the
reader. A new version of a format adds a file beside the old ones. Tree JSON has no reader.
"""

from pathlib import Path

import pytest

from explorer import fields, parse_tree, wgrammars
from explorer.app.pages.cky.settings import GRAMMAR
from explorer.bracketing import bracket, read_rules
from explorer.papers.bracketing.model.corrector import from_json
from explorer.papers.frames.experiments.typed import read_rule
from explorer.papers.frames.model.transformation.storage import load
from explorer.parsing.cfg.reader import read_grammar
from explorer.parsing.pcfg.grammar import Rule, Terminal

HERE = Path(__file__).parent


def test_a_grammar():
    grammar = read_grammar((HERE / "version-1.pcfg").read_text(encoding="utf-8"))
    assert (grammar.start, len(grammar), grammar.totals["VP^S"]) == ("ROOT", 19, 16)
    expected = {
        Rule("VP^S", ("V′^VP", "PP^VP")): 6 / 16,
        Rule("NP^V′", (Terminal("PRP$"), Terminal("NN"))): 3 / 6,
        Rule("NP^PP", (Terminal("#"), Terminal("CD"))): 3 / 9,
        Rule("NP^PP", (Terminal("JJ"), "@NP^PP_JJ_…")): 3 / 9,
    }
    assert {rule: grammar.probability(rule) for rule in expected} == expected


def test_a_w_grammar():
    grammar = wgrammars.read_grammar((HERE / "version-1.wg").read_text(encoding="utf-8"))
    assert (grammar.start.name, grammar.is_excerpt) == ("noun phrase", True)
    assert {terminal.name for terminal in grammar.terminals} == {"'s", "a\\b\u00a0", ","}
    assert wgrammars.parse(grammar, [",", "'s", ","]).probability == pytest.approx(0.2 * 0.8 / 4)


def test_a_rule_list():
    rules = read_rules((HERE / "version-1.rules").read_text(encoding="utf-8"))
    assert (rules.start, rules.seed, len(rules.entries), len(rules.rules)) == ("random", 7, 7, 6)
    # A jumble, whose tree depends on the seed and on most of the rules.
    tagged = (
        "(S (DT the) (JJ old) (NN Café) (VBD saw) (PRP we) (JJ hot) (IN at) (NN tea) (# #) (CD 5))"
    )
    [tree] = bracket([parse_tree(tagged).tokens()], rules)
    assert str(tree) == (
        "(ROOT (X (DT the) (X (X (JJ old) (X (NN Café) (X (VBD saw) (PRP we))))"
        " (X (JJ hot) (X (X (IN at) (NN tea)) (X (# #) (CD 5)))))))"
    )


def test_correcting_rules():
    corrector = from_json((HERE / "version-1.corrector.json").read_bytes(), "stored")
    low = "(VP (V ate) (NP (NP (N lots)) (PP (OF of) (NP (N it)))))"
    high = "(VP (VP (V ate) (NP (N lots))) (PP (OF of) (NP (N it))))"
    [tree], _ = corrector.correct([parse_tree(f"(ROOT (S (NP (N owls)) {high}))")])
    assert str(tree) == f"(ROOT (S (NP (N owls)) {low}))"


@pytest.mark.parametrize(
    ("estimator", "expected"),
    [
        ("transformation", [0.950617159, 0.00291868875, 0.00110910114]),
        ("joint", [0.932079425, 0.00319253899, 0.0010214622]),
        ("map", [0.334750026, 0.0992150404, 0.00309914871]),
    ],
)
def test_a_transformation_model(estimator, expected):
    model = load(HERE / f"version-1.{estimator}.json")
    seen_new_and_unseen_verb = "NP put NP PP .", "NP saw PP .", "NP __ NP NP"
    rules = [read_rule(text, model.labels) for text in seen_new_and_unseen_verb]
    assert list(model.probabilities(rules)) == pytest.approx(expected, rel=1e-6)


def test_an_attribute_value_grammar_and_its_corpus():
    texts = ((HERE / f"version-1.{kind}").read_text(encoding="utf-8") for kind in ("avg", "dags"))
    study = fields.read_study(*texts)
    assert (study.grammar.start, study.grammar.steps) == ("noun phrase", 4)
    assert str(study.grammar.rules[4]) == r"N → N Gap '\'s'  <num> = <1 num>"
    assert [study.corpus.sentence(at) for at in range(3)] == ["the owl", "these owls", "the owls"]
    assert study.rule_counts.tolist() == [0, 6, 3, 3, 0, 4, 2]


def test_a_document_in_a_link():
    packed = (HERE / "version-1.link").read_text(encoding="utf-8").split()
    assert GRAMMAR.parse(packed).texts == ("S -> 'é' [1]",)
