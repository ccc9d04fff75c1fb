import json

import explorer
from explorer.parsing.cfg.reader import read_grammar


def test_it_exports_the_grammar_that_evaluate_trains(command, sample, tmp_path):
    trained, file = explorer.evaluate(sample, "nbar").grammar, tmp_path / "nbar.pcfg"
    printed = command("grammar", "-t", "nbar").out
    assert read_grammar(printed).counts == trained.counts
    figures = json.loads(command("grammar", "-t", "nbar", "-o", file, "--json").out)
    assert file.read_text(encoding="utf-8") == printed
    assert (figures["rules"], figures["labels"]) == (len(trained), len(trained.totals))
    assert figures["coverage"]["tokens"] > figures["coverage"]["types"] > 1


def test_the_figures_of_a_treebank_too_small_to_split(command, tmp_path):
    file = tmp_path / "two.mrg"
    file.write_text("(S (A a))\n(S (B b))")
    result = command("grammar", file, "--json")
    assert "too small to split" in result.err
    assert json.loads(result.out) == {
        "transform": "id", "training_trees": 2, "rules": 3, "labels": 2, "seen_once": 2,
        "entropy": 1, "coverage": None, "subsumed": 0,
    }  # fmt: skip
    assert "one of the input files" in command("grammar", file, "-o", file, status=1).err
    assert "cannot be written" in command("grammar", file, "-o", tmp_path, status=1).err
