import csv
import io
import json
import shutil
from functools import partial

import pytest

from tests.support.needs import CHECKOUT

FAILED = "failed-parse.gold", "failed-parse.test"
ROOTED = "root-label.gold", "root-label.test"
KEYS = "sentences", "unparsed", "matched", "gold", "test", "precision", "recall", "f1"


@pytest.fixture
def score(command, monkeypatch, tmp_path):
    monkeypatch.chdir(shutil.copytree(CHECKOUT / "tests/scoring/inputs", tmp_path / "inputs"))
    return partial(command, "score")


def test_json(score):
    figures = json.loads(score(*FAILED, "--json").out)
    assert [figures[key] for key in KEYS] == pytest.approx([3, 1, 6, 9, 6, 100, 200 / 3, 80])
    assert figures["complete_match"] == figures["by_label"]["NP"]["recall"] == 200 / 3
    assert figures["by_length"]["1–10"]["sentences"] == 3
    assert {"gold": "VP", "test": None, "count": 1} in figures["confusion"]


def test_the_tables(score):
    rows = [line.split() for line in score("quote-tag.gold", "quote-tag.test").out.splitlines()]
    assert "Labelled 3 4 3 100.00 75.00 85.71".split() in rows
    assert "Tagging accuracy, % 75.00".split() in rows
    assert "NP 1 1 2 1 100.00 50.00 66.67".split() in rows
    assert "1–10 1 3 4 3 100.00 75.00 85.71".split() in rows
    assert "NP (none) 1".split() in rows


def test_in_evalb_mode_the_totals_are_evalbs(score):
    out, err = score(*FAILED, "--evalb", "--json")
    figures = json.loads(out)
    assert [figures[key] for key in KEYS] == [3, 1, 6, 6, 6, 100, 100, 100]
    assert [sentence["status"] for sentence in figures["by_sentence"]] == [0, 2, 0]
    assert (figures["valid_sentences"], figures["standard"]["f1"]) == (2, 80)
    assert "flattered by 20.00 points" in err


def test_evalbs_report_and_a_parameter_file(score, tmp_path):
    out, err = score(*ROOTED, "--evalb")
    assert "Bracketing FMeasure       =  28.57\n" in out
    assert "root" in err
    (tmp_path / "root.prm").write_text("DELETE_LABEL ROOT\n", encoding="utf-16")
    out, err = score(*ROOTED, "--parameters", tmp_path / "root.prm")
    assert "Bracketing FMeasure       =   0.00\n" in out
    assert not err


def test_an_encoding_holds_for_both_files(score, tmp_path):
    (tmp_path / "greek").write_bytes("(Φ (N γλαύξ) (V πετά))".encode("cp737"))
    out, _ = score(tmp_path / "greek", tmp_path / "greek", "--encoding", "cp737", "--json")
    assert list(json.loads(out)["by_label"]) == ["Φ"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((FAILED[0], "absent"), "absent: there is no such file"),
        ((FAILED[0], ROOTED[1]), "Sentence 1 differs at word 1"),
        ((*FAILED, "--parameters", ROOTED[0]), "root-label.gold, line 1: “(ROOT” is not one of"),
        ((*FAILED, "--parameters", "."), "one file, not a folder"),
    ],
)
def test_bad_input(score, arguments, cause):
    out, err = score(*arguments, status=1)
    assert cause in err
    assert not out


def test_a_class_is_marked_and_a_broken_file_stops_no_other(command, tmp_path):
    first, second = "(S (NP (N owls)) (VP (V hoot)))\n", "(S (NP (D the) (N owl)) (VP (V left)))\n"
    outputs = {
        "2 right.txt": first + second,
        "10 bracket.txt": first + "(S (D the) (X (N owl) (VP (V left))))",
        "=tag.txt": first.replace("(N ", "(V ") + second,
        "failed.txt": "(())\n" + second,
        "short.txt": first,
        "word.doc": "\0\1\2" * 99,
    }
    (gold := tmp_path / "gold.mrg").write_text(first + second)
    (folder := tmp_path / "class").mkdir()
    for name, text in outputs.items():
        (folder / name).write_text(text)
    printed = command("score", gold, folder, "--each", "--json")
    rows = json.loads(printed.out)
    assert [row["file"].rpartition("/")[2] for row in rows] == list(outputs)
    assert [row["first_difference"] for row in rows[:4]] == [
        None,
        "Sentence 2, line 2, lacks [NP the owl] and adds [X owl left].",
        "Sentence 1, line 1, tags “owls” as V, not N.",
        "Sentence 1, line 1, has no parse.",
    ]
    assert [round(row["f1"], 1) for row in rows[:4]] == [100, 83.3, 100, 66.7]
    assert "Sentence 2 is in only one file" in rows[4]["error"]
    assert ("error" in rows[5], "2 files could not be scored" in printed.err) == (True, True)
    alone = json.loads(command("score", gold, folder / "10 bracket.txt", "--json").out)
    assert alone.items() <= rows[1].items()
    assert "lacks [NP the owl]" in command("score", gold, folder, "--each", "--evalb").out
    two = command("score", gold, folder / "=tag.txt", folder / "short.txt", "--csv").out
    assert len(list(csv.reader(io.StringIO(two)))) == 3
    command("score", gold, folder / "short.txt", "--each", status=1)
