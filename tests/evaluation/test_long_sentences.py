"""A sentence that a parser has no room for counts as unparsed, and is named."""

import pytest

import explorer
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.registry import MODELS, System
from explorer.evaluation.trained import train
from explorer.parsing.parser import TooLongError
from explorer.parsing.pcfg import tables

SHORT = "(S (NP (DT the) (JJ old) (JJ old) (NN owl)) (VP (VBZ hunts)))\n"


def with_one_long(tokens):
    """The last four of its 40 trees are the test set, and the long one is on line 38."""
    long = f"(S (NP (DT the) {'(JJ old) ' * (tokens - 3)}(NN owl)) (VP (VBZ hunts)))\n"
    return SHORT * 37 + long + SHORT * 2


@pytest.fixture
def cramped(monkeypatch):
    """Every chart has room for the short sentences only."""
    for name, value in {
        "parsing.pcfg.tables.MAX_CHART_BYTES": 40_000,
        "parsing.forest.forest.MAX_ITEMS": 60,
        "papers.collins.model.parser._MAX_POSTERIORS": 1000,
        "parsing.pruning.MAX_ENTRIES": 1000,
    }.items():
        monkeypatch.setattr(f"explorer.{name}", value)


@pytest.mark.usefixtures("cramped")
@pytest.mark.parametrize(
    ("model", "decoding"),
    [
        *((model, Decoding()) for model in MODELS if model != "brill"),  # it has no chart
        ("pcfg", Decoding(decoder="brackets")),
        ("pcfg", Decoding(fallback=True)),
    ],
    ids=str,
)
def test_the_other_sentences_are_scored(model, decoding):
    treebank, split = explorer.load_text(with_one_long(100)), explorer.Split(max_length=250)
    column = explorer.evaluate(treebank, "id", model=model, split=split, decoding=decoding)
    assert [bool(outcome.parse) for outcome in column.outcomes] == [True, False, True, True]
    assert column.unparsed == 1
    [problem] = column.problems
    assert str(problem).startswith(f"text, line 38: counted as unparsed by {column.name}.")
    assert "100 tokens" in problem.message


@pytest.mark.parametrize("k", [1, 2])
def test_a_sentence_parsed_alone_is_still_refused(k):
    treebank = explorer.load_text(with_one_long(130))
    with pytest.raises(TooLongError, match="130 tokens; the parser takes at most 120"):
        train(treebank, System.read("markov-rules")).best(treebank.trees[37].tokens(), k)


def test_charts_that_would_not_fit_together_get_fewer_threads(monkeypatch):
    treebank = explorer.load_text(with_one_long(100))
    packed = train(treebank, System.read("id")).parser._tables
    monkeypatch.setattr(tables, "MAX_CHART_BYTES", 3 * 100**2 * tables._cell_bytes(packed))
    sentences = [tree.tokens() for tree in treebank.trees]
    assert tables.threads_for(packed, sentences, 250, 8) == 3
    assert tables.threads_for(packed, sentences[:9], 250, 8) == 8
