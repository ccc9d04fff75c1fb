import json

import pytest

from explorer.parsing.cfg.reader import read_grammar


def test_an_example_is_checked_and_parsed(command):
    report = json.loads(command("wgrammar", "best-tree", "--sentence", "a", "--json").out)
    assert (report["mass"], report["consistent"], report["exact"]) == (1, True, True)
    assert report["best_derivation"]["tree"] == "(S (A a))"
    assert [(one["tree"], one["probability"]) for one in report["parses"]] == [
        ("(S (B a))", pytest.approx(0.6)),
        ("(S (A a))", pytest.approx(0.4)),
    ]
    assert "approximation from 1 derivation)" in command("wgrammar", "best-tree", "-sa", "-k1").out


def test_an_inconsistent_file_states_where_its_samples_stop(command, tmp_path):
    (file := tmp_path / "mine.wg").write_text("S -> S S [0.6] | 'a' [0.4]", encoding="utf-16")
    report = json.loads(command("wgrammar", file, "--json").out)
    assert (report["mass"], report["consistent"], report["parses"]) == (
        pytest.approx(2 / 3),
        False,
        [],
    )
    assert "Stopped: over 1,000 rules." in command("wgrammar", file, "--sample", 10).out


def test_the_underlying_pcfg_reads_back(command):
    grammar = read_grammar(command("wgrammar", "adjectives", "--pcfg").out)
    assert [grammar.probability(rule) for rule in grammar.expansions["$ADJ"]] == [0.6, 0.4]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nowhere.wg"], "nowhere.wg: it cannot be read"),
        (["adjectives", "-s", "ball big"], "outside the language"),
        (["adjectives", "-s", " "], "no words"),
    ],
)
def test_bad_input(command, arguments, message):
    assert message in command("wgrammar", *arguments, status=1).err
