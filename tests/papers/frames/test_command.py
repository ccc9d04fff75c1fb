import json

import pytest

from explorer import load_text
from explorer.papers.frames.experiments.comparison import TITLES, compare
from explorer.papers.frames.experiments.data import frame_data
from explorer.papers.frames.experiments.training import train_baselines
from tests.papers.frames.support import toy_text

QUICK = "--iterations", 2, "--core-size", 10
ONE = *QUICK, "--estimator", "transformation"


@pytest.fixture
def toy(tmp_path):
    path = tmp_path / "toy.mrg"
    path.write_text(toy_text())
    return path


def test_json_has_every_model_and_agrees_with_the_library(command, toy):
    found = json.loads(command("frames", toy, *QUICK, "--half", "--dev", "--details", "--json").out)
    assert list(found["perplexity"]) == list(TITLES)
    assert (found["training_rules"], found["paper"]["bigram"]) == (60, 162.2)
    assert found["statistics"]["train"]["rule_tokens"] == 60
    assert found["perplexity"]["treebank"] is None
    assert found["impossible"]["treebank"] > 0
    data = frame_data(load_text(toy_text())).half()
    expected = compare(data, train_baselines(data, ["bigram"]), "dev").perplexities["bigram"]
    assert found["perplexity"]["bigram"] == pytest.approx(expected)


def test_a_saved_model_answers_alone_as_it_did_among_its_baselines(command, toy, tmp_path):
    model, question = tmp_path / "model.json", ("--verb", "V1", "--frame", "NP __ NP", "--json")
    first = json.loads(command("frames", toy, *ONE, "--save", model, *question).out)
    again = json.loads(command("frames", "--model", model, *question).out)
    p = first["frames"][0]["probability"]["transformation"]
    assert again["frames"][0]["probability"] == {"transformation": pytest.approx(p)}
    listed = {each["frame"]: each["probability"] for each in again["verb"]["frames"]}
    assert listed["NP __ NP"] == pytest.approx(p)

    assert "all verbs share" in command("frames", "--model", model, "--verb", "zzz").err
    warned = command("frames", toy, "--model", model, "--half", "--verb", "v1")
    assert "other rules than its baselines" in warned.err
    toy.write_text(toy_text().replace("PP", "XP"))
    assert "labels are not" in command("frames", toy, "--model", model, status=1).err


def test_another_treebanks_labels_can_be_named(command, toy):
    toy.write_text(toy_text().replace("(S ", "(IP ").replace("(VB ", "(VV "))
    assert "--clause" in command("frames", toy, status=1).err
    named = "--clause", "IP", "--verb-tags", "VA VV"
    printed = command("frames", toy, *ONE, *named, "--details", "--frame", "__ NP", "--no-root")
    assert "--no-root has no effect" in printed.err
    for expected in "Treebank/2-gram", "120 training rules", "unseen verb", "rare neighbours":
        assert expected in printed.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--frame", "NP __ np"], "Did you mean NP?"),
        (["--verb", "put up"], "one word"),
        (["--estimator", "best"], "--estimator must be transformation, joint or map"),
        (["--variance", 0], "--variance must be"),
        (["--model", "missing.json"], "Cannot read"),
        (["--save", "missing/model.json"], "no such folder"),
        (["--save", "toy.mrg"], "one of the input files"),
    ],
)
def test_bad_input_is_named(command, toy, monkeypatch, arguments, message):
    monkeypatch.chdir(toy.parent)
    assert message in command("frames", toy, *arguments, status=1).err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(S (NP the owl) (VP saw (NP a mouse)))\n" * 10, "needs part-of-speech tags"),
        (f"{toy_text()}(S (NP (N a)) (VP (VB go) {'(NP (N b))' * 600}))", "“go” has 601"),
    ],
    ids=["no tags", "endless clause"],
)
def test_a_treebank_that_cannot_be_used_is_told_why(command, toy, text, message):
    toy.write_text(text)
    assert message in command("frames", toy, *ONE, status=1).err
