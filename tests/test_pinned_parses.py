"""Each model's parses of the sample's dev set, so that a refactoring cannot change one unseen.

After a change that is meant to alter them, run `python -m tests.test_pinned_parses`.
"""

import hashlib
import json
from pathlib import Path

import pytest

import explorer

PINNED = Path(__file__).with_name("pinned_parses.json")
SYSTEMS = {
    "id": {"transform": "id"},
    "parent": {"transform": "parent"},
    "best": {"transform": "best"},
    "brackets": {"transform": "parent", "decoding": explorer.Decoding(decoder="brackets")},
    "tagged": {"decoding": explorer.Decoding(tags="predicted", fallback=True)},
    "brill": {"model": "brill"},
    "markov-rules": {"model": "markov-rules"},
    "collins": {"model": "collins"},
    "dop": {"model": "dop"},
    "frame-reranker": {"model": "frame-reranker"},
    "field-reranker": {"model": "field-reranker"},
}
# These sum or optimise in floating point, so another processor may break a near tie otherwise.
INEXACT = {"brackets", "dop", "frame-reranker", "field-reranker"}


def digests(treebank, name):
    result = explorer.evaluate(treebank, split=explorer.Split(score_on="dev"), **SYSTEMS[name])
    return [hashlib.sha256(str(one.parse).encode()).hexdigest()[:6] for one in result.outcomes]


@pytest.mark.parametrize("name", SYSTEMS)
def test_the_parses_are_the_pinned_ones(sample, name):
    pinned = json.loads(PINNED.read_text(encoding="utf-8"))[name].split()
    pairs = enumerate(zip(digests(sample, name), pinned, strict=True), 1)
    changed = [sentence for sentence, (now, then) in pairs if now != then]
    assert len(changed) <= (2 if name in INEXACT else 0), f"Dev sentences {changed} changed."


if __name__ == "__main__":
    pins = {name: " ".join(digests(explorer.load(), name)) for name in SYSTEMS}
    PINNED.write_text(json.dumps(pins, indent=2) + "\n", encoding="utf-8")
