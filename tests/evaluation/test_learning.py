import pytest

from explorer import Split, evaluate
from explorer.evaluation import learning
from explorer.parsing.pcfg.grammar import rules_of


def test_training_sets_are_nested_and_end_in_the_whole(sample):
    training = Split().parts(len(sample)).train
    sets = [set(learning.drawn(sample, Split(), size)) for size in learning.sizes(len(training))]
    assert list(map(len, sets)) == learning.sizes(len(training))
    assert sets[0] < sets[1] < sets[-2] < sets[-1] == set(training)
    whole = learning.evaluate_at(sample, "flatten", len(training))
    assert whole.outcomes == evaluate(sample, "flatten").outcomes


def test_a_point_describes_the_grammar_of_its_own_trees(sample):
    column = learning.evaluate_at(sample, "id", 40)
    point = learning.point(sample, column, 40)
    trees = [sample.trees[index] for index in learning.drawn(sample, Split(), 40)]
    assert point.rules == len({rule for tree in trees for rule in rules_of(tree)})
    assert point.seen_f1 > 85 > 60 > point.f1
    unparsed = [outcome.parse is None for outcome in column.outcomes]
    assert point.unparsed_percent == pytest.approx(100 * sum(unparsed) / len(unparsed))
    assert learning.point(sample, column, 40, Split(max_length=1)).seen_f1 is None


def curve(*scores):
    return [learning.Point("", 10 * 2**at, f1, None, 0, 0) for at, f1 in enumerate(scores)]


@pytest.mark.parametrize(
    ("scores", "course"),
    [
        ((40, 55, 75, 90), "overtakes a between 20 and 40 trees"),
        ((40, 60, 75, 90), "overtakes a between 10 and 40 trees"),
        ((55, 55, 75, 70), "falls behind a between 40 and 80 trees"),
        ((50, 65, 75, 85), "is never below a"),
        ((40, 50, 60, 70), "is never above a"),
        ((50.5, 59.5, 70, 80), "stays within a point of a"),
    ],
)
def test_the_verdict_names_the_last_crossing(scores, course):
    curves = {"a": curve(50, 60, 70, 80), "b": curve(*scores)}
    assert learning.verdict(curves) == f"In held-out F1, b {course}."


def test_one_curve_or_one_size_has_no_crossing():
    assert "the F1 of a goes from 50.0 to 60.0" in learning.verdict({"a": curve(50, 60)})
    assert learning.sizes(8) == [8]
    assert "too few" in learning.verdict({"a": curve(50), "b": curve(60)})
