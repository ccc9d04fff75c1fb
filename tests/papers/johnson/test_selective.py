"""Each point of selective annotation, against the whole experiment that its spec names."""

import pytest

import explorer
from explorer.papers.johnson.selective import ALL, Selection, Sweep, keeping_only
from explorer.parsing.pcfg.grammar import Grammar
from explorer.transforms.spec import pipeline

AWKWARD = ["NP+SBJ", "A,B", "S'", 'Q"', "NP^S", "a=b", "X:Y", "'N'", "\N{HAIR SPACE}X", "PRP$"]


def assert_points_are_evaluations(treebank, split, points):
    plain = explorer.evaluate(treebank, "id", split=split)
    for point in points:
        whole = explorer.evaluate(treebank, point.selection.spec, split=split)
        assert (point.score, point.unparsed) == (whole.score, whole.unparsed)
        assert point.added_rules == whole.rules - plain.rules
        gain = (whole.precision - plain.precision + whole.recall - plain.recall) / 2
        assert point.gain == pytest.approx(gain)


def test_every_point_equals_the_evaluation_of_its_spec(sample):
    split = explorer.Split(train_percent=20, dev_percent=4, score_on="dev", max_length=15)
    points = Sweep(sample, split).run()
    assert {point.selection for point in points} > {ALL, Selection("NP"), Selection("NP", "S")}
    assert len({point.gain for point in points}) > 5
    assert_points_are_evaluations(sample, split, points)


def test_awkward_labels_and_trees_with_no_common_root():
    rows = [
        f"({top} ({label} (N n)) (V v) (Z ({label} (D d) (N n)) bare))"
        for top in ("S", "T+U")
        for label in AWKWARD
    ]
    as_written = explorer.Preparation(add_root=False, cut_labels=False)
    treebank = explorer.load_text("\n".join(rows * 7), preparation=as_written)
    sweep = Sweep(treebank)
    assert {Selection(label, "Z") for label in AWKWARD} < set(sweep.selections)
    assert_points_are_evaluations(treebank, explorer.Split(), sweep.run())


@pytest.mark.parametrize("label", [*AWKWARD, ""])
def test_a_spec_names_its_labels(label):
    [step] = pipeline(Selection(label, label).spec).steps
    assert (step.label, step.under) == (label, label)


@pytest.mark.parametrize("selection", [ALL, Selection("VP"), Selection("S", "ROOT")])
def test_merged_counts_are_the_counts_of_the_transformed_trees(sample, selection):
    def grammar(spec):
        return Grammar.estimate(map(pipeline(spec).apply, sample.trees[:200]))

    assert keeping_only(selection, grammar("parent")).counts == grammar(selection.spec).counts


def test_rare_pairs_and_labels_with_one_parent_are_left_out():
    common, rare = "(S (NP (N n)) (VP (V v) (NP (N n))))\n", "(S (VP (V v) (PP (NP (N n)))))\n"
    sweep = Sweep(explorer.load_text(rare * 9 + common * 16))  # 20 trees train
    assert [(str(selection), times) for selection, times in sweep.selections.items()] == [
        ("All", 80),
        ("NP", 31),
        ("NP^S", 11),
        ("NP^VP", 11),
    ]
    assert sweep.left_out == 1
    assert sweep.example(Selection("NP", "S")) >= 9


def test_a_stopped_sweep_goes_on_where_it_left_off(sample):
    split = explorer.Split(train_percent=20, max_length=8)
    sweep, reports = Sweep(sample, split), []

    def stop_at_the_fourth(activity, share):
        if activity.startswith("3 of"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sweep.run(stop_at_the_fourth)
    assert len(sweep.points) == 3
    sweep.run(lambda activity, share: reports.append(activity.split(",")[0]), up_to=5)
    assert list(dict.fromkeys(reports)) == ["3 of 5 done", "4 of 5 done"]
    assert sweep.points == Sweep(sample, split).run(up_to=5)


def test_three_trees_are_too_few():
    with pytest.raises(explorer.ExplorerError, match="too small to split"):
        Sweep(explorer.load_text("(S (N n))" * 3))
