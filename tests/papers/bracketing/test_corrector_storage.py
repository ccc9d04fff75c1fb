import json

import pytest

from explorer import ExplorerError
from explorer.papers.bracketing.model import corrector
from tests.support.needs import CHECKOUT

TEXT = (CHECKOUT / "tests" / "stored" / "version-1.corrector.json").read_text(encoding="utf-8")
RULE = json.loads(TEXT)["rules"][0]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "other"}, "is not a saved list of correcting rules"),
        ({"version": 2}, "has version 2 of the format"),
        ({"scoring": []}, "is damaged"),
        ({"keep_above": float("nan")}, "not between 0 and 1"),
        ({"rules": [RULE, RULE | {"rule": "add a bracket"}]}, "in rule 2, Expected “add”"),
        ({"rules": [RULE | {"rule": 3}]}, "in rule 1, it is not text"),
        ({"rules": [RULE | {"gain": 0.5}]}, "not a whole number"),
        ({"rules": [{}]}, "it has no 'rule'"),
        ({"rules": [RULE] * (corrector.MAX_RULES + 1)}, "more than 20,000 rules"),
        ({"labels": [[[1], [[["N P"], 1]]]]}, "a label is not valid"),
        ({"labels": [[[1], [[["NP"], -3]]]]}, "a count is not"),
        ({"labels": [[[{}], []]]}, "is damaged"),
    ],
)
def test_a_bad_file_is_refused_with_its_fault(change, message):
    with pytest.raises(ExplorerError, match=f"^mine.json .*{message}"):
        corrector.from_json(json.dumps(json.loads(TEXT) | change), "mine.json")


def test_a_cut_file_and_a_huge_one_are_refused():
    with pytest.raises(ExplorerError, match="perhaps cut short"):
        corrector.from_json(TEXT[:-9], "mine.json")
    with pytest.raises(ExplorerError, match="over the limit of 20 MB"):
        corrector.from_json(TEXT + " " * 20 * 2**20, "mine.json")
