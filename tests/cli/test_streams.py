"""Standard output that takes nothing."""

import errno
import io
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from explorer.cli import main


def transform_into(output, tmp_path):
    (tmp_path / "one.mrg").write_text("(S (NN owl))")
    arguments = [sys.executable, "-m", "explorer", "transform", tmp_path / "one.mrg"]
    done = subprocess.run(arguments, stdout=output, stderr=subprocess.PIPE, text=True, check=False)
    return done.returncode, done.stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux's full device")
def test_a_full_disk_is_named_and_a_closed_pipe_is_silent(tmp_path):
    with open("/dev/full", "wb") as full:
        message = "Error: the output cannot be written (No space left on device).\n"
        assert transform_into(full, tmp_path) == (1, message)
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "wb") as closed:
        assert transform_into(closed, tmp_path) == (1, "")


def test_a_closed_pipe_is_silent_on_windows_too(command, monkeypatch, tmp_path):
    class Closed(io.FileIO):
        def write(self, _):
            raise OSError(errno.EINVAL, "Invalid argument")

    (tmp_path / "one.mrg").write_text("(S (NN owl))")
    with Closed(tmp_path / "pipe", "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        patch.setattr(main, "sys", SimpleNamespace(**vars(sys) | {"platform": "win32"}))
        assert command("transform", tmp_path / "one.mrg", status=1).err == ""
