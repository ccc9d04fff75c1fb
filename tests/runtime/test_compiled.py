"""Machine code is kept while all that it was compiled from stays the same, and no longer."""

import importlib
import os
import sys

import numba
import pytest

from explorer.runtime import compiled

SOURCES = {
    "toy_parts.py": """
from typing import NamedTuple
from explorer.runtime.compiled import step

SCALE = 10
OFFSET = 0
UNUSED = 1

class Pair(NamedTuple):
    left: int
    right: int

@step
def scaled(number):
    return number * SCALE
""",
    "toy_kernel.py": """
import toy_parts
from toy_parts import scaled
from explorer.runtime.compiled import kernel

@kernel
def total(pair):
    return scaled(pair.left) + pair.right + toy_parts.OFFSET
""",
}


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Edit the sources and import them anew. Return the result, and whether its code was kept."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.syspath_prepend(tmp_path)

    def run(old="", new=""):
        for name, source in SOURCES.items():
            (tmp_path / name).write_text(source.replace(old, new))
        importlib.invalidate_caches()
        parts, module = map(importlib.import_module, ["toy_parts", "toy_kernel"])
        try:
            pair = getattr(parts, "Pair".replace(old, new))(1, 2)
            return module.total(pair), bool(module.total.stats.cache_hits)
        finally:
            del sys.modules["toy_parts"], sys.modules["toy_kernel"]

    assert run() == (12, False)
    return run


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("UNUSED = 1", "UNUSED = 2", (12, True)),
        ("SCALE = 10", "SCALE = 20", (22, False)),
        ("OFFSET = 0", "OFFSET = 5", (17, False)),
        ("number * SCALE", "number + SCALE", (13, False)),
        ("left: int\n    right: int", "right: int\n    left: int", (21, False)),
        ("Pair", "Couple", (12, False)),
    ],
)
def test_a_change_in_another_file_counts_if_the_kernel_uses_it(run, old, new, expected):
    assert run(old, new) == expected


@pytest.mark.parametrize("damage", [lambda _: b"", lambda code: code[:900] + b"!" + code[901:]])
def test_a_damaged_file_is_a_miss_and_is_mended(run, tmp_path, damage):
    [file] = tmp_path.rglob("*.nbc")
    file.write_bytes(damage(file.read_bytes()))
    assert [run(), run()] == [(12, False), (12, True)]


def test_code_that_cannot_be_kept_still_runs(run, tmp_path):
    [file] = tmp_path.rglob("*.nbc")
    file.unlink()
    file.mkdir()
    assert run() == (12, False)


def test_old_files_do_not_pile_up(run, tmp_path):
    [file] = tmp_path.rglob("*.nbc")
    for number in range(2 * compiled.MAX_FILES):
        (stale := file.with_name(f"gone-{number}.nbc")).touch()
        os.utime(stale, (0, 0))
    run("SCALE = 10", "SCALE = 20")
    assert len(list(file.parent.iterdir())) == compiled.MAX_FILES
    assert run() == (12, True)
