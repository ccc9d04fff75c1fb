import json
import re

import pytest

import explorer


def test_json_has_every_part_of_the_table(command, sample):
    table = json.loads(command("table", "-t", "id", "-t", "npvp", "--json").out)
    first, second = table["columns"]
    for column in first, second:
        expected = explorer.evaluate(sample, column["transform"])
        assert column["f1"] == column["ties"]["f1"]["rarest-earliest"] == expected.f1
        assert column["f1_low"] < column["f1"] < column["f1_high"]
        assert 0 < column["ties"]["differing"] <= column["ties"]["tied"] < column["sentences"]
    assert first["against_first"] is None
    for measure, test in second["against_first"].items():
        assert test["difference"] == pytest.approx(second[measure] - first[measure])
        assert test["low"] < test["difference"] < test["high"]
        assert 0 < test["p"] <= 1
    assert table["train_on_test"]["f1"] > first["f1"]
    assert table["gold"]["np_star_attachments"] >= table["gold"]["np_attachments"] > 0


def test_the_printed_table_fits_a_terminal(command, sample, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    out = command("table", "-t", "id", "-t", "flatten").out
    column = explorer.evaluate(sample, "flatten")
    figures = rf"{column.rules:,} +{column.precision:.1f} +{column.recall:.1f} +{column.f1:.1f}"
    assert re.search(rf"flatten +{figures} +[\d.]+–[\d.]+ +{column.unparsed}", out)
    assert re.search(r"Against id +F1 +95% interval +p, F1", out)
    assert "Under id, the order of ties alone moves F1" in out


def test_one_pipeline_on_a_tiny_treebank_with_other_labels(command, tmp_path):
    file = tmp_path / "tiny.mrg"
    file.write_text("(IP (DP (D o) (N gato)) (VB dorme))\n" * 10)
    out = command("table", file, "-t", "parent").out
    assert "Against" not in out
    assert "no sentence has a tied best parse" in out


def test_bad_input_gets_a_message(command, tmp_path):
    assert "Unknown transform “nope”" in command("table", "-t", "nope", status=1).err
    file = tmp_path / "three.mrg"
    file.write_text("(S (NP (N owls)) (VP (V sleep)))\n" * 3)
    assert "too small to split" in command("table", file, status=1).err
