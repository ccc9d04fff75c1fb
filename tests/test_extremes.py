"""Options and link parameters at their extremes. `tests/support/extremes.py` tries every page."""

import subprocess
import sys

import pytest

from tests.support.needs import CHECKOUT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux can cap the memory")


@pytest.mark.parametrize("group", ["specs", "commands", "scores"])
def test_no_extreme_crashes_hangs_or_fills_the_memory(group):
    command = [sys.executable, "-m", "tests.support.extremes", group]
    done = subprocess.run(command, cwd=CHECKOUT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr[-2000:]
    assert int(done.stdout.split()[1]) > 10  # It prints "specs: 114 cases".
