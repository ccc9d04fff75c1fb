import pytest

from tests.support.plugins import PLAIN_PLUGIN, own_registry  # noqa: F401


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "width.py").write_text(PLAIN_PLUGIN)
    (tmp_path / "one.mrg").write_text("(S (NP (DT the) (NN owl)))")


def test_a_plugins_transform_can_be_named(command):
    printed = command("transform", "one.mrg", "-t", "width", "--plugin", "width.py").out
    assert printed == "(ROOT (S_1 (NP_2 (DT the) (NN owl))))\n"


@pytest.mark.parametrize("name", ["stats", "app"])
@pytest.mark.parametrize(
    ("source", "message"),
    [
        (None, "Cannot read the plugin bad.py: No such file"),
        ("x = 1\ndef f(:\n", "(bad.py, line 2)"),
        ("import json\n\njson.loads('')\n", "(char 0) (bad.py, line 3)"),
        ("raise SystemExit(3)", "SystemExit: 3 (bad.py, line 1)"),
        ("x = 1", "bad.py registers no transform"),
        (PLAIN_PLUGIN, "bad.py: the name “width” is taken by width.py"),
        (PLAIN_PLUGIN.replace('"width"', '"id"'), "own transforms (bad.py, line 30)"),
    ],
    ids=["missing", "syntax", "raises", "exits", "idle", "twice", "taken"],
)
def test_a_bad_plugin_is_named_with_its_line(command, tmp_path, name, source, message):
    if source:
        (tmp_path / "bad.py").write_text(source)
    assert message in command(name, "--plugin", "width.py", "--plugin", "bad.py", status=1).err


@pytest.mark.parametrize("writing", ["grammar -o", "brackets --save", "frames --save"])
@pytest.mark.parametrize(
    ("output", "message"),
    [("width.py", "input files"), ("-", "Name the file"), (".", "is a folder"), ("a/b", "no such")],
)
def test_a_bad_output_is_refused_before_the_work(command, tmp_path, writing, output, message):
    """The work itself would fail on one tree, with another message."""
    refusal = command(*writing.split(), output, "one.mrg", "--plugin", "width.py", status=1).err
    assert message in refusal
    assert (tmp_path / "width.py").read_text() == PLAIN_PLUGIN


def test_what_a_plugin_prints_stays_out_of_the_results(command, tmp_path):
    (tmp_path / "loud.py").write_text(f"{PLAIN_PLUGIN}\nprint('loaded')")
    printed = command("transform", "one.mrg", "--plugin", "loud.py")
    assert (printed.out, printed.err) == ("(ROOT (S (NP (DT the) (NN owl))))\n", "loaded\n")
