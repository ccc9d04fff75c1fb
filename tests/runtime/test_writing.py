"""Every write is all or nothing."""

import os
import re
import stat
import subprocess
import sys
import threading
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

import pytest

from explorer import ExplorerError, export_tree, parse_tree
from explorer.cli.main import main
from explorer.papers.frames.model.transformation import storage
from explorer.runtime.writing import write_file
from tests.support.needs import CHECKOUT

resource = pytest.importorskip("resource", reason="needs POSIX's limits, links and permissions")
NOBODY = 65534


@contextmanager
def size_limit(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        with patch("sys.dont_write_bytecode", True):  # an import would leave a cut .pyc file
            yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.fixture
def old(tmp_path):
    (file := tmp_path / "old.svg").write_text("precious")
    return file


def contents(folder):
    return {file.name: file.read_text() for file in folder.iterdir()}


@pytest.mark.parametrize(
    "arguments",
    ["grammar -o", "brackets --max-rules 9 --max-length 9 --save", "draw -o"],
)
def test_a_command_that_runs_out_of_room_keeps_the_old_file(arguments, old, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["treebank-explorer", *arguments.split(), str(old)])
    with size_limit(100), pytest.raises(SystemExit, match="1"):
        main()
    assert f"Error: {old}: it cannot be written (File too large)." in capsys.readouterr().err
    assert contents(old.parent) == {old.name: "precious"}


@pytest.mark.parametrize("name", ["old.svg", "new.svg"])
def test_the_library_leaves_no_part_of_a_file(name, old):
    model = storage.load(CHECKOUT / "tests" / "stored" / "version-1.map.json")
    for write, thing in (export_tree, parse_tree("(S (NN owl))")), (storage.save, model):
        with size_limit(100), pytest.raises(ExplorerError, match="File too large"):
            write(thing, old.with_name(name))
        assert contents(old.parent) == {old.name: "precious"}


def test_nothing_else_writes_files():
    writes = re.compile(r"""\.write_(text|bytes)\(|\bopen\([^)]*["'][wxa]b?["']|tempfile""")
    sources = (CHECKOUT / "explorer").rglob("*.py")
    assert [one.name for one in sources if writes.search(one.read_text("utf-8"))] == ["writing.py"]


def test_permissions_are_kept_and_a_new_file_has_the_usual_ones(old):
    usual = old.stat().st_mode
    old.chmod(0o640)
    write_file(old, "é\n")
    write_file(new := old.with_name("n" * 255), "")
    assert (old.read_bytes(), stat.S_IMODE(old.stat().st_mode)) == (b"\xc3\xa9\n", 0o640)
    assert new.stat().st_mode == usual


@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to])
@pytest.mark.parametrize("before", ["short", "long" * 50])
def test_a_link_still_leads_to_the_file(link, before, old):
    old.write_text(before)
    link(other := old.with_name("other"), old)
    with size_limit(100), pytest.raises(ExplorerError):
        write_file(other, "x" * 150)
    assert contents(old.parent) == {old.name: before, other.name: before}
    write_file(other, "new")
    assert contents(old.parent) == {old.name: "new", other.name: "new"}


@pytest.mark.parametrize(
    ("folder_mode", "file_mode", "expected"),
    [(0o777, 0o444, "precious"), (0o555, 0o666, "new"), (0o777, 0o666, "new")],
    ids=["a read-only file", "a read-only folder", "another user's file"],
)
def test_the_files_own_permissions_decide(folder_mode, file_mode, expected, old):
    owner = old.stat().st_uid
    old.chmod(file_mode)
    old.parent.chmod(folder_mode)
    # Root may write anything, so the child gives that up. The path must not lead through root's.
    code = f"""
import os
from explorer.runtime.writing import write_file
os.path.realpath = str
if os.getuid() == 0:
    os.setuid({NOBODY})
write_file("old.svg", "new")
"""
    environment = {**os.environ, "PYTHONPATH": str(CHECKOUT)}
    call = [sys.executable, "-c", code]
    done = subprocess.run(call, cwd=old.parent, env=environment, capture_output=True, text=True)
    old.parent.chmod(0o700)
    assert ("written (Permission denied)" in done.stderr) == (expected == "precious")
    assert (contents(old.parent), old.stat().st_uid) == ({old.name: expected}, owner)


def test_a_named_pipe_is_written_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    writer = threading.Thread(target=write_file, args=(pipe, "through"), daemon=True)
    writer.start()
    assert (pipe.read_text(), pipe.is_fifo()) == ("through", True)


def test_standard_output_is_added_to_even_if_it_is_a_file(old, capfd):
    os.write(1, b"one ")
    write_file("/dev/stdout", "two ")
    os.write(1, b"three")
    assert capfd.readouterr().out == "one two three"
    with old.open("a") as appended:
        write_file(f"/dev/fd/{appended.fileno()}", " too")
    assert old.read_text() == "precious too"
