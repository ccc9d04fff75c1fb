import os
import subprocess
import sys

import pytest

from explorer import Split
from explorer.runtime.store import Store

KEY = "scores", Split(), frozenset("abc")


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "results", 10_000, "this release")


def test_a_result_outlives_its_process(store):
    code = (
        "import sys, pathlib, explorer.runtime.store as s, explorer;"
        "s.Store(pathlib.Path(sys.argv[1]), 10_000, 'this release')"
        ".put(('scores', explorer.Split(), frozenset('cba')), [1.5])"
    )
    subprocess.run([sys.executable, "-c", code, store.folder], check=True)
    assert store.get(KEY) == [1.5]
    assert store.get(("scores", Split(70), frozenset("abc"))) is None
    assert Store(store.folder, 10_000, "the next release").get(KEY) is None


def test_any_cut_or_changed_byte_is_a_miss_and_can_be_written_again(store):
    store.put(KEY, "result")
    [path] = store.folder.iterdir()
    whole = path.read_bytes()
    for at in range(len(whole)):
        for damaged in whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]:
            path.write_bytes(damaged)
            assert store.get(KEY) is None
    store.put(KEY, "again")
    assert store.get(KEY) == "again"


def test_an_entry_under_anothers_name_is_a_miss(store):
    store.put("a", 1)
    [first] = store.folder.iterdir()
    store.put("b", 2)
    [second] = set(store.folder.iterdir()) - {first}
    second.write_bytes(first.read_bytes())
    assert store.get("b") is None


def test_the_least_recently_read_go_and_other_files_stay(store):
    for key in "abc":
        store.put(key, bytes(3000))
    own, left_by_a_kill = store.folder / "notes.result", store.folder / f"{'0' * 64}.x1.partial"
    for path in own, left_by_a_kill:
        path.write_bytes(bytes(50_000))
    for path in store.folder.iterdir():
        os.utime(path, (1, 1))
    store.get("a"), store.get("c")
    store.put("d", bytes(3000))
    store.put("too large", bytes(10_000))
    assert [key for key in [*"abcd", "too large"] if key in store] == ["a", "c", "d"]
    assert own.exists()
    assert not left_by_a_kill.exists()


def test_a_folder_that_cannot_be_made_only_misses(tmp_path):
    (tmp_path / "file").touch()
    store = Store(tmp_path / "file" / "results", 10_000)
    store.put(KEY, 1)
    assert store.get(KEY) is None


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such modes")
def test_a_folder_that_others_can_write_is_not_trusted(store):
    store.put(KEY, 1)
    store.folder.chmod(0o777)
    assert store.get(KEY) is None


def test_a_key_that_would_differ_between_runs_is_refused(store):
    with pytest.raises(TypeError):
        store.get(object())
