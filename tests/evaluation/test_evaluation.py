import gc
import math
from itertools import product

import pytest

from explorer import ExplorerError, Outcome, Preparation, Split, Treebank, evaluate, fit, load_text
from explorer.evaluation.explanation import Explainer
from explorer.evaluation.transformation import good_example, survey
from explorer.scoring.brackets import Score

SIMPLE = "(S (NP (N a)) (VP (V b)))\n"
TRAINING = SIMPLE * 6 + "(S (NP (N a)) (VP (V b) (NP (N c))))\n" * 2


def test_a_small_case_worked_out_in_full():
    treebank = load_text(TRAINING + SIMPLE + "(S (NP (N a)) (VP (V b) (ADVP (R c))))")
    result = evaluate(treebank, "parent", split=Split(80, 0))
    assert (result.rules, result.sentences, result.unparsed) == (6, 2, 1)
    assert result.score == Score(matched=3, gold=7, test=3)
    assert result.log_probability == pytest.approx(math.log(6 / 8))
    parsed, unparsed = result.outcomes
    assert parsed.parse == parsed.gold
    assert str(parsed.transformed_parse) == "(ROOT (S^ROOT (NP^S (N a)) (VP^S (V b))))"
    assert Explainer(result).explain(unparsed).unseen_tags == ["R"]


def test_held_out_trees_cannot_influence_their_parses():
    shapes = "(S (NP (N a)) (VP (V b) (NP (N c))))", "(X (NP (NP (N a)) (V b)) (N c))"
    for spec in "parent", "flatten":
        one, other = (evaluate(load_text(TRAINING + shape * 2), spec) for shape in shapes)
        assert one.rules == other.rules
        assert one.outcomes[0].parse == other.outcomes[0].parse is not None


def test_every_preparation_gives_parses_over_the_gold_words(sample):
    small = load_text("\n".join(map(str, sample.corpus.trees[:60] * 2)))
    for steps in product([False, True], repeat=5):
        result = evaluate(Treebank(small.corpus, Preparation(*steps)), "nbar+flatten+parent")
        assert all(outcome.parse.tokens() == outcome.gold.tokens() for outcome in result.outcomes)
        assert result.f1 > 80  # the test trees are among the training trees


def test_progress_rises_to_one_and_can_stop_the_work(sample):
    shares = []
    evaluate(sample, "parent", progress=lambda _, share: shares.append(share))
    assert shares == sorted(shares)
    assert shares[-1] == 1

    def stop(activity, _):
        if activity == "Parsing":
            raise KeyboardInterrupt

    usual = gc.get_threshold()
    with pytest.raises(KeyboardInterrupt):
        evaluate(sample, split=Split(50, 0), progress=stop)
    assert gc.get_threshold() == usual


def test_bad_requests(sample):
    with pytest.raises(ExplorerError, match="needs part-of-speech tags"):
        evaluate(load_text("(S (NP the owl) (VP flew away))\n" * 10))
    with pytest.raises(ExplorerError, match="Unknown model “lstm”"):
        evaluate(sample, model="lstm")
    with pytest.raises(ExplorerError, match="threads"):
        evaluate(sample, threads=0)


def test_explanations_multiply_out_and_ties_are_real(sample):
    result = evaluate(sample, "npvp")
    explainer, grammar, ties = Explainer(result), result.parser.grammar, 0
    for outcome in (outcome for outcome in result.outcomes if outcome.parse):
        explanation = explainer.explain(outcome)
        product_ = math.prod(factor.probability**factor.in_parse for factor in explanation.factors)
        assert math.log(product_) == pytest.approx(outcome.log_probability)
        assert explanation.gold_log_probability <= outcome.log_probability + 1e-9
        if explanation.tied_parse:
            ties += 1
            tied = grammar.log_probability(explanation.tied_parse)
            assert tied == pytest.approx(outcome.log_probability, abs=1e-9)
    assert ties > 0


def test_survey_and_example():
    adjoined = "(S (VP (VP (V a) (N b)) (PP (P c))))"
    rich = "(S (NP (N a)) (VP (V b) (NP (NP (N c)) (N d)) (PP (P e))))"
    treebank = load_text("\n".join([SIMPLE, adjoined, rich]))
    found = survey(treebank, fit(treebank, "npvp"))
    assert (found.changed, found.not_restored) == ([2], [1])
    assert good_example(treebank) == 2


def test_an_outcome_is_hashed_and_compared_by_its_first_six_fields(sample):
    one = evaluate(sample, split=Split(20, 79)).outcomes[0]
    fields = one.index, one.gold, one.parse, one.transformed_parse, one.log_probability, one.score
    assert one.sentence
    assert {one} == {Outcome(*fields)}
