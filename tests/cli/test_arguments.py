"""What help shows of an option, and file patterns on Windows."""

import os
from types import SimpleNamespace

import pytest
import typer.core

from explorer.cli import main


@pytest.fixture
def windows(monkeypatch, tmp_path):
    """Typer and we take the system for Windows, in a folder where `*U*` matches a file."""
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.setattr(main, "_EXPANDS_PATTERNS", True)
    monkeypatch.chdir(tmp_path)
    for name in "US.mrg", "b[1].mrg", "b1.mrg":
        (tmp_path / name).write_text(f"(S (NN {name}) (-NONE- *U*))")


@pytest.mark.usefixtures("windows")
def test_windows_expands_patterns_in_paths_only(command):
    assert command("search", "*U*", "*.mrg", "--by", "word", "--original", "--count").out == "3\n"
    assert command("transform", "b[1].mrg").out == "(ROOT (S (NN b[1].mrg)))\n"
    assert "100.00" in command("score", "U*.mrg", "US.mrg").out
    assert "matches 3 files" in command("score", "*.mrg", "US.mrg", status=2).err
    assert "*.txt: there is no such file" in command("stats", "*.txt", status=1).err


@pytest.mark.parametrize("name", ["", "app", "score", "evaluate"])
def test_help_shows_no_python_types(command, name):
    shown = command(*name.split(), "--help").out
    assert "--help" in shown
    assert "bool" not in shown
    assert "list[" not in shown
