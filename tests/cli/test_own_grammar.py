"""`parse --grammar` and `grammar --from`: a course's homework."""

import json
import math

import pytest

from explorer import load_grammar
from explorer.cli import parse


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.cfg").write_text("S -> S S | 'a' | '(' L\nL -> L | ')'\nUnused -> 'b'", "utf-8")
    lines = ["a a a a", "a moon", "", "( )", "a " * 300, "a " * 40]
    (tmp_path / "s.txt").write_text("\r\n".join(lines) + "\r\n", "utf-8")


FILE = "parse", "--grammar", "g.cfg", "--input", "s.txt", "--lines"


def test_each_line_keeps_its_place_and_has_its_count(command):
    printed = command(*FILE, "--json")
    records = json.loads(printed.out)
    catalan = math.comb(78, 39) // 40
    assert [one.get("count", "?") for one in records] == [5, 0, 0, None, "?", catalan]
    assert [len(one["parses"]) for one in records] == [1, 0, 0, 1, 0, 1]
    assert records[0]["parses"][0]["share"] == pytest.approx(1 / 5)
    assert "s.txt, line 2: The grammar has no rule for “moon”" in printed.err
    assert "s.txt, line 5: The sentence has 300 tokens" in printed.err
    assert "equal shares" in printed.err
    assert command(*FILE, "--count").out.split() == ["5", "0", "0", "infinite", "?", str(catalan)]
    trees = command(*FILE).out.splitlines()
    assert [tree == "(())" for tree in trees] == [False, True, True, False, True, False]


def test_all_lists_parses_up_to_its_bound(command, monkeypatch):
    one = "parse", "--grammar", "g.cfg", "--all", "-s"
    assert len(set(command(*one, "a a a a a").out.splitlines())) == 14
    monkeypatch.setattr(parse, "MAX_PARSES", 7)
    printed = command(*one, "a a a a a", "--json")
    assert (len(json.loads(printed.out)), "only the 7 most" in printed.err) == (7, True)


def test_a_grammar_is_checked_and_converted(command):
    checked = command("grammar", "--from", "g.cfg", "--json")
    assert (json.loads(checked.out)["is_cnf"], "from S to Unused" in checked.err) == (False, True)
    command("grammar", "--from", "g.cfg", "--cnf", "-o", "cnf.cfg")
    normal = load_grammar("cnf.cfg")
    assert (normal.is_cnf, normal.parse("a ( ) a").count) == (True, 2)
    refused = command("grammar", "--from", "g.cfg", "--cnf", "-o", "g.cfg", status=1)
    assert "one of the input files" in refused.err


@pytest.mark.parametrize(
    "arguments",
    [FILE[:3], FILE[:5], (*FILE, "-t", "parent"), (*FILE, "--all", "-k", 2), FILE[:1] + FILE[3:]],
)
def test_flags_that_do_not_go_together(command, arguments):
    assert command(*arguments, status=2).out == ""
