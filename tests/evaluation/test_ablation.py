import pytest

from explorer import ExplorerError, evaluate
from explorer.evaluation.ablation import Effect, effect, flips, verdict
from explorer.runtime.options import options_of
from explorer.scoring.significance import Difference
from explorer.transforms.registry import TRANSFORMS
from explorer.transforms.spec import pipeline

OPTIONS = options_of(TRANSFORMS["splits"])
SWITCHES = [name for name, option in OPTIONS.items() if option.kind is bool]


@pytest.mark.parametrize("spec", ["best", f"nbar + splits: {SWITCHES[0]} = off + parent:label=NP"])
def test_each_flip_changes_one_switch_and_nothing_else(spec):
    found = flips(spec)
    assert [flip.option for flip in found] == SWITCHES
    for flip in found:
        steps = zip(pipeline(spec).steps, pipeline(flip.spec).steps, strict=True)
        [(before, after)] = [(one, other) for one, other in steps if one != other]
        changed = [name for name in OPTIONS if getattr(before, name) != getattr(after, name)]
        assert changed == [flip.option]
        assert getattr(after, flip.option) is flip.turns_on


def test_an_effect_is_the_flipped_pipeline_minus_the_base(sample):
    base, flipped = evaluate(sample, "id"), evaluate(sample, "parent")
    found = effect(flipped, base)
    assert found.f1.points == pytest.approx(flipped.f1 - base.f1)
    assert found.rules == flipped.rules - base.rules > 0
    assert found.unparsed == flipped.unparsed - base.unparsed > 0


def test_the_verdict_names_the_largest_change_beyond_chance():
    figures = [(-3, 0.2), (-2, 0.01), (1, 0.001)]
    effects = [Effect(Difference(points, (0, 0), p), 0, 0) for points, p in figures]
    found = flips("splits")
    text = verdict(dict(zip(found, effects, strict=False)))
    assert f"in 2 of 3, and most {found[1].title} (-2.0)" in text
    assert verdict({found[0]: effects[0]}).startswith("No flip")


def test_a_pipeline_without_splits_has_nothing_to_flip():
    with pytest.raises(ExplorerError, match="“parent” has no splits step"):
        flips("parent")
