import json

import pytest

from explorer.fields import example


def test_the_default_is_g2(command):
    report = json.loads(command("field", "--json").out)
    assert round(report["erf_divergence"], 4) == 0.0669
    assert report["divergence"] < 0.0001
    assert [one["feature"] for one in report["features"]] == ["A", "(A b)"]
    assert "ERF: divergence 0.0669, Z = 0.7778" in command("field").out


def test_files_are_sampled_and_a_sentence_is_parsed(command, tmp_path):
    files = tmp_path / "mine.avg", tmp_path / "mine.dags"
    for file, text in zip(files, example("agreement"), strict=True):
        file.write_text(text, encoding="utf-16")
    sentence = "the owl near the barn near the barn hoots"
    options = "--samples", 500, "--features", 1, "--sentence", sentence, "--json"
    report = json.loads(command("field", *files, *options).out)
    assert (report["sampled"], report["language"], len(report["features"])) == (True, None, 1)
    assert [one["erf"] for one in report["parses"]] == pytest.approx([0.5, 0.5])


def test_a_warning_goes_to_standard_error(command):
    output = command("field", "--example", "g1", "--json")
    assert "no finite optimum" in json.loads(output.out)["warnings"][0]
    assert "Warning: The weight of" in output.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["bad.avg"], "Give two files"),
        (["bad.avg", "nowhere.dags"], "nowhere.dags: it cannot be read"),
        (["bad.avg", "bad.avg"], "bad.avg, line 2: expected ->"),
        (["--example", "g3"], "There is no example “g3”"),
        (["--samples", 5], "--samples must be 100 to 200,000"),
        (["--start", "flat"], "erf or null"),
        (["--sentence", "c"], "no word “c”"),
    ],
)
def test_bad_input(command, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.avg").write_text("S -> a\nS b")
    assert message in command("field", *arguments, status=1).err
