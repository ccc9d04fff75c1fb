"""`correct`, and `evaluate -m brill`."""

import json

import pytest

import explorer

GOLD = "(S (NP (N we)) (VP (V ate) (NP (NP (N lots)) (PP (OF of) (NP (N it))))))\n"
PARSE = "(S (NP (N we)) (VP (VP (V ate) (NP (N lots))) (PP (OF of) (NP (N it)))))\n"


@pytest.fixture
def files(tmp_path):
    def files(gold, parses):
        (tmp_path / "gold.mrg").write_text(gold)
        (tmp_path / "parses.mrg").write_text(parses)
        return tmp_path / "gold.mrg", "--parses", tmp_path / "parses.mrg"

    return files


def test_brill_runs_once_beside_the_pcfgs_five(command, sample):
    small = "--train-percent", 20, "--dev-percent", 70, "--json"
    columns = json.loads(command("evaluate", "-m", "pcfg", "-m", "brill", *small).out)
    assert [column["model"] for column in columns] == ["pcfg"] * 5 + ["brill"]
    library = explorer.evaluate(sample, model="brill", split=explorer.Split(20, 70))
    assert (columns[-1]["transform"], columns[-1]["f1"]) == (library.transform, library.f1)
    assert (columns[-1]["log_probability"], columns[-1]["unparsed"]) == (None, 0)


def test_a_model_is_named_as_in_the_app(command):
    small = "--train-percent", "20", "--dev-percent", "70", "--json"
    found = command("evaluate", "-m", "brill@id", "-m", "pcfg", "-t", "nbar", *small)
    columns = [(column["model"], column["transform"]) for column in json.loads(found.out)]
    assert columns == [("brill", "id"), ("pcfg", "nbar")]
    parse = "parse", "-s", "She saw the man.", "-m"
    assert command(*parse, "pcfg@id").out == command(*parse, "pcfg", "-t", "id").out
    assert command(*parse, "pcfg@id").out != command(*parse, "pcfg").out


def test_a_file_is_corrected_and_a_failed_parse_stays_failed(command, files):
    arguments = files(GOLD * 20, PARSE * 19 + "(())\n")
    found = json.loads(command("correct", *arguments, "--json").out)
    assert (found["training_sentences"], found["sentences"], found["unparsed"]) == (16, 2, 1)
    assert (found["before"]["matched"], found["after"]["matched"], found["helped"]) == (6, 7, 1)
    assert command("correct", *arguments, "--trees").out == f"(ROOT {GOLD.strip()})\n(())\n"
    assert found["rules"][0]["text"] in command("correct", *arguments).out


@pytest.mark.parametrize(
    ("gold", "parses", "message"),
    [
        (GOLD * 20, PARSE * 19, "do not line up"),
        (GOLD, PARSE, "too few sentences"),
        (GOLD * 20, "(S we (VP ate lots) of it)\n" * 20, "part-of-speech tags"),
        (GOLD * 20, "(())\n" * 19 + PARSE, "nothing to learn from"),
    ],
    ids=["misaligned", "few", "untagged", "unparsed"],
)
def test_bad_files_get_a_message(command, files, gold, parses, message):
    assert message in command("correct", *files(gold, parses), status=1).err


def test_saved_rules_give_what_the_learned_ones_did(command, tmp_path):
    small = "correct", "--train-percent", 30, "--dev-percent", 60, "--max-length", 15, "--trees"
    learned = command(*small, "--min-gain", 2, "--folds", 2, "--save", tmp_path / "rules").out
    assert command(*small, "--rules", tmp_path / "rules").out == learned
    assert learned != command(*small, "--min-gain", 999, "--folds", 2).out


def test_saved_rules_correct_parses_that_have_no_gold_trees(command, files, tmp_path):
    given, rules, new = files(GOLD * 20, PARSE * 20), tmp_path / "rules", tmp_path / "new"
    assert "one of the input files" in command("correct", *given, "--save", given[2], status=1).err
    command("correct", *given, "--save", rules)
    assert "from 85.7 to 100.0" in command("correct", *given, "--rules", rules).out
    for text, expected in [
        (f"(())\n\n{PARSE}", f"(())\n\n(ROOT {GOLD[:-1]})\n"),
        ("(())", "(())\n"),
    ]:
        new.write_text(text)
        assert command("correct", "--rules", rules, "--apply", new).out == expected
    assert "needs --rules" in command("correct", "--apply", new, status=1).err
    assert "learns nothing" in command("correct", "--rules", rules, "--folds", 3, status=1).err


def test_options_that_cannot_apply_are_named(command, files):
    given = files(GOLD * 10, PARSE * 10)
    assert "--aux has no effect" in command("correct", *given, "--aux").err
    assert "--folds is for" in command("correct", *given, "--folds", 3, status=1).err
    # These are said before the missing file is looked for.
    assert "Only a PCFG" in command("evaluate", "none", "-m", "brill", "--fallback", status=1).err
    assert "takes no options" in command("evaluate", "none", "-t", "best:order=1", status=1).err
