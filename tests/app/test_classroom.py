"""The limits of a shared server, on the real pages with no browser."""

import gzip
import sys
import threading

import pytest
from streamlit.testing.v1 import AppTest

from explorer import ExplorerError
from explorer.app import classroom, rehearsal, results, stored, work
from explorer.app.lessons import shelf
from explorer.app.lessons.lesson import HEADER, read_lesson
from explorer.bundled import APP_SCRIPT
from explorer.runtime.jobs import Jobs
from explorer.runtime.store import Store
from tests.support.server import running_app

TREES = "(S (NP (NNS Owls)) (VP (VBP hunt)))\n" * 20


@pytest.fixture
def fresh(monkeypatch, tmp_path):
    """A server that has just started. Calling it restarts the server."""

    def restart():
        for pool in "_NEEDED", "_BACKGROUND":
            monkeypatch.setattr(work, pool, Jobs(2, 100_000))

    monkeypatch.setenv("TREEBANK_EXPLORER_CACHE", str(tmp_path))
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(classroom, "_is_open", threading.Event())
    monkeypatch.setattr(stored, "_store", lambda: Store(tmp_path / "results", 10**8))
    monkeypatch.setattr(stored, "PLUGINS", {})
    monkeypatch.setattr(stored, "_COSTLY", 0)
    restart()
    return restart


def visit(**link):
    app = AppTest.from_file(APP_SCRIPT, default_timeout=120)
    app.query_params.update(link)
    assert not app.run().exception
    return app


def text_of(app):
    return " ".join(element.proto.body for element in app.get("html"))


def test_a_rehearsed_lesson_needs_no_training_even_after_a_restart(fresh, monkeypatch):
    text = f"{HEADER}\n# T\n## S\nShow: inspect?transform=nbar\nF1 is {{f1 flatten}}."
    monkeypatch.setattr(shelf, "for_all", lambda: {"only": read_lesson(text)})
    rehearsal.rehearse(lambda *_: None)
    fresh()
    for work_done in "train_system", "held_out":
        monkeypatch.setattr(results, work_done, None)
    rehearsal.rehearse(lambda *_: None)
    classroom.open_room()
    shown = text_of(visit(lesson="only"))
    assert "gold bracket" in shown
    assert '"te-number">…' not in shown


def own_page(trees):
    from explorer.app import library, results, work

    treebank = library.adopt(library.uploaded([("secret.mrg", trees.encode())]))
    with work.ahead_of_time():
        assert work.result(results.evaluation(treebank, "id")).f1 == 100


def test_an_upload_reaches_neither_the_disk_nor_another_visitor(fresh, tmp_path):
    classroom.open_room()
    owner = AppTest.from_function(own_page, args=(TREES,), default_timeout=120).run()
    assert not owner.exception
    assert not list(tmp_path.rglob("*.result"))
    link = {name: owner.session_state[f"setting:{name}"] for name in ("treebank", "file")}
    other = visit(**link)
    assert "made with an upload, “secret.mrg”" in text_of(other)
    assert other.sidebar.selectbox[0].options == ["Model-labelled sample"]


def test_a_visitor_cannot_start_a_download(fresh):
    assert any("download" in button.label for button in visit(treebank="craft").button)
    classroom.open_room()
    app = visit(treebank="craft")
    assert "which this server does not have" in text_of(app)
    assert not any("download" in button.label for button in app.button)


def test_an_upload_is_measured_unpacked(fresh):
    files = [(f"{name}.gz", gzip.compress(bytes(6 * 2**20))) for name in "ab"]
    assert len(classroom.sources_of(files)) == 2
    classroom.open_room()
    assert classroom.sources_of(files[:1])
    with pytest.raises(ExplorerError, match=r"b\.gz: unpacked, this passes the limit of 10 MB"):
        classroom.sources_of(files)


START = """
import sys
from explorer.cli.main import main
from explorer.app.lessons.lesson import HEADER, read_lesson
from explorer.app.lessons import shelf
shelf.for_all = lambda: {"only": read_lesson(f"{HEADER}\\n# T\\n## S\\nShow: trees")}
main()
"""


def test_a_classroom_starts_with_no_warning(tmp_path):
    command = [sys.executable, "-c", START, "app", "--classroom", "--no-browser"]
    with running_app(tmp_path, command=[*command, "--host", "127.0.0.1", "--port"]) as server:
        lines = server.log.read_text().splitlines()
    assert lines[0].startswith("Starting")
    assert [line for line in lines if "Treebank Explorer" not in line] == []
