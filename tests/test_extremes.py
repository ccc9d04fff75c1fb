"""Options and link parameters at their extremes. `tests/support/extremes.py` tries every page."""

import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can cap the memory")


@pytest.mark.parametrize("group", ["specs", "commands", "scores"])
def test_no_extreme_crashes_hangs_or_fills_the_memory(group, monkeypatch):
    from tests.support import extremes

    monkeypatch.setenv("TREEBANK_EXPLORER_SAMPLE_TREES", str(extremes.TREES))
    results = list(extremes.guarded(extremes.in_a_process(group), 300))
    assert len(results) > 10
    assert [(str(case)[:300], fault) for case, fault in results if fault] == []
