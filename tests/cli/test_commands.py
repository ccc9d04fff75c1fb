import json
import os
import socket
import subprocess
import sys
from contextlib import suppress

import pytest

import explorer

TREE = "( (S (NP-SBJ (NP (NN café)) (PP (IN to) (NP (-NONE- *)))) (VP (VBZ is))) )\n"


@pytest.fixture
def run(command, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "one.mrg").write_text(TREE, encoding="utf-8")
    (tmp_path / "bad.mrg").write_text(f"{TREE}( (S (N a)\n{TREE}", encoding="utf-8")
    (tmp_path / "empty.mrg").touch()
    (tmp_path / "binary.mrg").write_bytes(bytes(range(256)))
    return command


def test_stats(run):
    out, err = run("stats", "bad.mrg", "--json")
    figures = json.loads(out)
    assert (figures["trees"], figures["tokens"]) == (2, 6)
    [problem] = figures["problems"]
    assert (problem["file"], problem["line"]) == ("bad.mrg", 2)
    assert f"bad.mrg, line 2: {problem['message']}" in err
    out, err = run("stats")
    assert f"{len(explorer.load()):,}" in out
    assert "model-labelled" in err


def test_transform(run):
    prepared = "(ROOT (S (NP (NP (NN café)) (PP (IN to))) (VP (VBZ is))))\n"
    assert run("transform", "one.mrg").out == prepared
    assert run("transform", "one.mrg", "-t", "flatten+parent", "--aux").out == (
        "(ROOT (S^ROOT (NP^S (NN café) (PP^NP (IN to))) (VP^S (AUX is))))\n"
    )
    out, err = run("transform", "one.mrg", "-t", "flatten", "-t", "parent", "--round-trip")
    assert (out, err) == (prepared, "1 of 1 tree came back unchanged.\n")
    steps = "--no-root", "--no-drop-empties", "--no-cut-labels", "--no-merge-unaries"
    assert run("transform", "one.mrg", *steps).out == TREE.replace(") )", "))")


def test_evaluate_agrees_with_the_library(run, sample):
    columns = json.loads(run("evaluate", "--json").out)
    assert [column["transform"] for column in columns] == "id npvp nbar flatten parent".split()
    expected = explorer.evaluate(sample, "parent")
    assert columns[-1].pop("parse_seconds") > 0
    assert columns[-1].pop("train_seconds") > 0
    assert columns[-1] == {
        "model": "pcfg",
        "transform": "parent",
        "rules": expected.rules,
        "sentences": expected.sentences,
        "unparsed": expected.unparsed,
        "precision": expected.precision,
        "recall": expected.recall,
        "f1": expected.f1,
        "log_probability": expected.log_probability,
        "decoded_by": "Viterbi",
        "tags": "gold",
        "decoder": "viterbi",
        "fallback": False,
    }
    options = "--dev", "--max-length", "12", "--train-percent", "70", "--threads", "1"
    out = run("evaluate", "-t", "nbar+parent", "-m", "pcfg", *options).out
    on_dev = explorer.evaluate(sample, "nbar+parent", split=explorer.Split(70, 10, "dev", 12))
    assert f"{on_dev.f1:.1f}" in out
    assert f"{on_dev.sentences} dev sentences of at most 12" in out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("stats empty.mrg", "empty.mrg: it is empty"),
        ("stats binary.mrg", "binary.mrg: it is a binary file"),
        ("app binary.mrg", "binary.mrg: it is a binary file"),
        ("stats absent.mrg", "absent.mrg: there is no such file"),
        ("stats one.mrg --encoding nope", "Unknown encoding “nope”"),
        ("evaluate one.mrg", "one.mrg: the treebank is too small to split"),
        ("evaluate absent.mrg -t nope", "Unknown transform “nope”"),
        ("transform -t id+nope", "Unknown transform “nope” in “id+nope”"),
        ("evaluate -m nope", "Unknown model “nope”"),
        ("evaluate --train-percent 95", "95% for training and 10% for dev is impossible"),
        ("download brown", "Unknown treebank “brown”"),
    ],
)
def test_bad_input_gets_a_message_and_no_result(run, arguments, message):
    out, err = run(*arguments.split(), status=1)
    assert not out
    assert message in err


def test_a_port_in_use(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in run("app", "--port", str(port), status=1).err


def test_download_shows_the_licence_and_asks(run, mirror, monkeypatch, tmp_path):
    monkeypatch.setenv("TREEBANK_EXPLORER_MIRROR", mirror.url)
    monkeypatch.setenv("TREEBANK_EXPLORER_CACHE", str(tmp_path))
    declined = python("-m", "explorer", "download", "craft", input=b"n\n")
    assert declined.returncode == 1
    assert b"CC BY 3.0" in declined.stderr
    assert not mirror.requests
    assert len(os.listdir(run("download", "craft", "--yes").out.strip())) == 97


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], capture_output=True, **options)


def test_output_is_utf8_whatever_the_code_page():
    environment = {**os.environ, "PYTHONIOENCODING": "ascii"}
    assert (
        "V′".encode() in python("-m", "explorer", "transform", "-t", "nbar", env=environment).stdout
    )


def test_help_imports_nothing_heavy():
    imports = python("-X", "importtime", "-m", "explorer", "--help").stderr.decode()
    modules = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "typer" in modules
    assert not modules & {"numpy", "numba", "pandas", "streamlit", "altair", "requests"}


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar_beside_clean_results():
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "explorer", "evaluate", "-t", "parent", "--json"]
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=theirs, env=environment
    ) as process:
        os.close(theirs)
        shown = b""
        with suppress(OSError):  # Linux reports the end of a terminal's output as an error
            while chunk := os.read(ours, 4096):
                shown += chunk
        assert json.load(process.stdout)[0]["transform"] == "parent"
    os.close(ours)
    assert b"parent: " in shown
    assert b"%" in shown
