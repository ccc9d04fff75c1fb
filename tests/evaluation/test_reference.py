"""The real treebanks, against figures from independent programs."""

import pytest

from explorer import Split, describe, evaluate, fit, load
from explorer.scoring.brackets import Score, score
from tests.support.needs import shared_file

# Rules, unparsed sentences, the sum of log probabilities, the range of F1 over tie orders, and the
# round trip's precision and recall.
WSJ = {
    "id": (3340, 1, -21983.14, (65.7, 69.4), (100, 100)),
    "npvp": (3206, 1, -22192.93, (66.1, 69.7), (100, 99.85)),
    "nbar": (3303, 1, -22006.75, (65.4, 69.3), (100, 100)),
    "flatten": (4506, 1, -21494.89, (67.2, 70.4), (99.9, 97.0)),
    "parent": (5034, 2, -20417.61, (75.3, 75.5), (100, 100)),
}


def protocol_figures(treebank):
    parts = [len(part) for part in Split().parts(len(treebank))]
    return len(treebank), describe(treebank).tokens, parts, len(Split().scored(treebank))


def test_the_wsj_sample_under_the_protocol(wsj):
    assert protocol_figures(wsj) == (3914, 94_084, [3131, 391, 392], 376)
    assert not wsj.problems


def test_craft_under_the_protocol(craft_zip):
    craft = load(craft_zip)
    assert protocol_figures(craft) == (30_830, 793_651, [24_664, 3083, 3083], 2639)
    assert not craft.problems


@pytest.mark.parametrize("spec", WSJ)
def test_each_sentences_log_probability(wsj, spec):
    rules, unparsed, total, (low, high), _ = WSJ[spec]
    result = evaluate(wsj, spec)
    assert (result.rules, result.unparsed, result.sentences) == (rules, unparsed, 376)
    assert result.log_probability == pytest.approx(total, abs=0.005)
    assert low <= round(result.f1, 1) <= high

    lines = shared_file(f"reference/wsj-{spec}-viterbi.tsv").read_text().splitlines()
    first_test = Split().parts(len(wsj)).test.start
    for outcome, line in zip(result.outcomes, lines, strict=True):
        position, length, value = line.split("\t")
        assert (outcome.index - first_test, len(outcome.gold.words())) == (
            int(position),
            int(length),
        )
        if outcome.parse is None:
            assert not value.lstrip("-")[:1].isdigit()
        else:
            assert outcome.log_probability == pytest.approx(float(value), abs=1e-6)
            assert outcome.parse.tokens() == outcome.gold.tokens()


@pytest.mark.parametrize("spec", WSJ)
def test_round_trips(wsj, spec):
    fitted = fit(wsj, spec)
    gold = [wsj.trees[index] for index in Split().scored(wsj)]
    total = sum((score(tree, fitted.undo(fitted.apply(tree))) for tree in gold), Score())
    assert (total.precision, total.recall) == pytest.approx(WSJ[spec][-1], abs=0.05)
