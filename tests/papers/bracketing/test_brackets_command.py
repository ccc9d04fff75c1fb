import io
import json
from dataclasses import replace

import pytest

from explorer import Split
from explorer.papers.bracketing.experiments.learning import BEST, Setup, learn_brackets
from explorer.papers.bracketing.model.options import Options

LIST = "bracketing rules, version 1\ndelete a left paren right of DT\n"
FEW = "--train-size", 100
DOG = "(ROOT (X (X (X (DT The) (NN dog)) (VBD barked)) (. .)))"


@pytest.fixture
def rules(tmp_path):
    (tmp_path / "my.rules").write_text(LIST, encoding="utf-16")
    return tmp_path / "my.rules"


def test_the_command_gives_the_experiments_result(command, sample):
    flags = (
        "--min-length 3 --max-length 15 --train-size 90 --train-max-length 20 --test --start random"
        " --seed 2 --min-gain 2 --max-rules 30 --prune-percent 10 --repeats --wide --scoring mixed"
    )
    printed = json.loads(command("brackets", *flags.split(), "--json").out)
    options = Options("random", 2, 2, 30, 10, repeats=True, wide=True, scoring="mixed")
    found = learn_brackets(sample, Setup(3, 15, 90, options, 20, test_alone=True))
    assert (printed["baseline"], printed["accuracy"]) == (found.baseline, found.accuracy)
    expected = [(str(one.rule), one.gain) for one in found.rules]
    assert [(one["text"], one["gain"]) for one in printed["rules"]] == expected


@pytest.mark.parametrize(("flags", "score_on"), [([], "test"), (["--dev"], "dev")])
def test_best_is_the_librarys_and_never_mixes_dev_with_test(command, sample, flags, score_on):
    flags = "--best", "--max-length", 15, *FEW, *flags
    printed = json.loads(command("brackets", *flags, "--json").out)
    found = learn_brackets(sample, replace(BEST, train_size=100), Split(score_on=score_on))
    assert (printed["sentences"], printed["accuracy"]) == (len(found.test_indices), found.accuracy)
    assert [one["text"] for one in printed["rules"]] == [str(one.rule) for one in found.rules]


def test_a_saved_list_loads(command, tmp_path):
    learned = command("brackets", "--words", *FEW, "--save", tmp_path / "saved").out
    assert "delete a left paren" in learned
    assert "the word" in (tmp_path / "saved").read_text(encoding="utf-8")
    assert command("brackets", "--rules", tmp_path / "saved", *FEW).out == learned


def test_new_text_is_bracketed_line_by_line(command, rules, monkeypatch):
    assert command("brackets", "--rules", rules, "-s", "The dog/NN barked/VBD.").out == f"{DOG}\n"
    typed = io.TextIOWrapper(io.BytesIO(b"The dog/NN barked/VBD.\r\n\r\nGo/VB\r\n"))
    monkeypatch.setattr("sys.stdin", typed)
    printed = json.loads(command("brackets", "--rules", rules, "--text", "-", "--json").out)
    assert printed == {"trees": [DOG, None, "(ROOT (VB Go))"]}


def test_idle_rules_and_too_few_sentences_are_mentioned(command, rules):
    rules.write_text(f"{LIST}add a left paren left of nn\noff: add a left paren left of XY")
    warnings = command("brackets", "--rules", rules, "--train-size", 9999).err
    assert "the treebank lacks: nn\n" in warnings
    assert "Switched off: 1 of 3" in warnings
    assert "holds only" in warnings


def test_bad_files_are_named(command, rules, tmp_path):
    text = tmp_path / "text"
    text.write_text("Owls hunt.\n" + "owl " * 300)
    assert "text, line 2: The sentence has 300" in command("brackets", "--text", text, status=1).err
    assert "input files" in command("brackets", "--text", text, "--save", text, status=1).err
    assert "input files" in command("brackets", "--rules", rules, "--save", rules, status=1).err
    assert "cannot be read" in command("brackets", "--rules", tmp_path, status=1).err
    assert "cannot be written" in command("brackets", "--save", tmp_path, status=1).err
    rules.write_text(f"{LIST}nonsense")
    assert "my.rules, line 3: Expected" in command("brackets", "--rules", rules, status=1).err


@pytest.mark.parametrize(
    ("flags", "status", "message"),
    [
        ("--min-length 9 --max-length 5", 1, "9 to 5 tokens is impossible"),
        ("--min-length 1 --max-length 1", 1, "one word has no brackets"),
        ("--best --min-length 45 --max-length 60", 1, "training range of 45 to 40"),
        ("--train-size -1", 1, "--train-size must be 0 or more, not −1"),
        ("--min-gain 0", 1, "--min-gain must be 1 or more"),
        ("--max-rules -1", 1, "--max-rules must be 0 or more"),
        ("--prune-percent 100", 1, "--prune-percent must be 0 to 90"),
        ("--scoring f1", 1, "--scoring must be non-crossing, matched or mixed"),
        ("--rules x --words", 2, "learns nothing"),
        ("--best --wide", 2, "sets every option"),
        ("--seed 1", 2, "is for"),
        ("--dev --test", 2, "with neither"),
        ("--text x -s y", 2, "not both"),
    ],
)
def test_bad_flags_are_explained(command, flags, status, message):
    assert message in command("brackets", *flags.split(), status=status).err
