import pytest

from explorer import ExplorerError, Split, evaluate
from explorer.evaluation.analysis import analyse_evaluation, compare
from explorer.scoring.difference import confused
from explorer.scoring.error_classes import ErrorClass


@pytest.fixture(scope="module")
def parent(sample):
    return analyse_evaluation(evaluate(sample, "parent"))


def test_the_classes_and_the_unparsed_account_for_every_wrong_bracket(parent):
    unparsed = parent.ordered(range(len(parent.pairs)), "unparsed")
    assert len(unparsed) == parent.measures.unparsed > 0
    missed = sum(parent.measures.scores[at].gold for at in unparsed)
    classified = sum(parent.tally(kind).brackets for kind in ErrorClass)
    assert classified + missed == parent.measures.labelled.errors


def test_each_figure_opens_as_many_sentences_as_it_counts(parent):
    measures = parent.measures
    for key, percent in [
        ("complete", measures.complete_match),
        ("no-crossing", measures.no_crossing),
        ("few-crossings", measures.two_or_less_crossing),
    ]:
        assert 100 * len(parent.select(key).sentences) / measures.sentences == pytest.approx(
            percent
        )
    for at in parent.select("length:1–10").sentences:
        assert len(parent.pairs[at][0].words()) <= 10
    assert parent.select("class:nonsense") is parent.select("") is None


def test_the_brackets_lit_for_a_cell_are_those_that_it_counts(parent):
    for (gold, test), occurrences in parent.measures.confusion.items():
        sentences = parent.select(f"confusion:{gold or ''} {test or ''}").sentences
        for at in parent.ordered(sentences, "worst"):
            lit = confused(*parent.pairs[at], gold or "", test or "")
            assert max(map(len, lit)) == occurrences.count(at)


def test_orders(parent):
    everything = range(len(parent.pairs))
    worst = [parent.measures.scores[at].f1 for at in parent.ordered(everything, "worst")]
    best = [parent.measures.scores[at].f1 for at in parent.ordered(everything, "best")]
    assert worst == sorted(worst) == best[::-1]
    assert parent.ordered(everything, "reading") == list(everything)


def test_a_comparison_splits_the_sentences_by_margin(parent, sample):
    plain = analyse_evaluation(evaluate(sample, "id"))
    first, second, level = compare(parent, plain)
    assert sorted(first + second + level) == list(range(len(parent.pairs)))
    margins = [parent.measures.scores[at].f1 - plain.measures.scores[at].f1 for at in first]
    assert margins == sorted(margins, reverse=True)
    assert margins[-1] > 0
    assert compare(plain, parent) == (second, first, level)
    with pytest.raises(ExplorerError, match="same sentences"):
        compare(parent, analyse_evaluation(evaluate(sample, split=Split(max_length=10))))
