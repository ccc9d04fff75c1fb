import json
import pickle

import pytest

from explorer.errors import ExplorerError
from explorer.papers.frames.model.frame import FlatRule
from explorer.papers.frames.model.options import ESTIMATORS, Options
from explorer.papers.frames.model.transformation.storage import from_json, load, save, to_json
from explorer.papers.frames.model.transformation.training import fit
from tests.papers.frames.transformation.oracle import COUNTS, LABELS, frames_up_to, random_model


@pytest.mark.parametrize(
    "options", [*({"estimator": each} for each in ESTIMATORS), {"edits": False}]
)
def test_a_loaded_model_gives_identical_probabilities(tmp_path, options):
    rules = [FlatRule(head, frame) for head in ("put", "unseen") for frame in frames_up_to(4)]
    model = fit(COUNTS, LABELS, Options(core_size=5, iterations=5, **options), dev=rules[:30])
    save(model, tmp_path / "model.json")
    loaded = load(tmp_path / "model.json")
    assert loaded.probabilities(rules).tolist() == model.probabilities(rules).tolist()
    assert (loaded.options, loaded.curve) == (model.options, model.curve)


@pytest.mark.parametrize("text", ["", "(S (NP a))", "[1]", '{"format": "x"}', pickle.dumps({})])
def test_a_foreign_file_is_refused(text):
    with pytest.raises(ExplorerError, match="mine is not a saved transformation model"):
        from_json(text, "mine")


def test_a_file_cut_short_is_damaged():
    with pytest.raises(ExplorerError, match="damaged, perhaps cut short"):
        from_json(to_json(random_model())[:500])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "has version 2 .* Upgrade"),
        ({"version": None}, "version is unknown"),
        ({"options": {"estimator": "best"}}, "damaged: estimator must be"),
        ({"options": 3}, "damaged"),
        ({"labels": ["NP"]}, "damaged: Unknown label"),
        ({"rules": []}, "no rules"),
        ({"rules": [["go", [""], -1]]}, "count is impossible"),
        ({"core": [[""], [""]]}, "core is impossible"),
        ({"trigrams": [[[1, 0]], [[1, 1]]]}, "constants are impossible"),
        ({"parameters": {}}, "it has no 'weights'"),
        ({"parameters": {"weights": [1]}}, "“weights” should hold"),
        ({"curve": [[1]]}, "damaged"),
    ],
)
def test_what_is_wrong_with_a_file_is_named(change, message):
    with pytest.raises(ExplorerError, match=message):
        from_json(json.dumps(json.loads(to_json(random_model())) | change))


@pytest.mark.parametrize("weight", [None, 1e6])
def test_an_impossible_weight_is_damage(weight):
    stored = json.loads(to_json(random_model()))
    stored["parameters"]["weights"][0] = weight
    with pytest.raises(ExplorerError, match="damaged"):
        from_json(json.dumps(stored))


def test_a_missing_file_or_folder_is_named(tmp_path):
    with pytest.raises(ExplorerError, match=r"Cannot read .*absent"):
        load(tmp_path / "absent")
    with pytest.raises(ExplorerError, match=r"absent.*it cannot be written"):
        save(random_model(), tmp_path / "absent" / "model.json")
