"""The table's steps and its marking, against the definition of a cell."""

import pytest

from explorer import ExplorerError, read_grammar
from explorer.evaluation.cky_table import CkyTable
from explorer.evaluation.own_grammar import TOYS, example_sentence, toy_text


def table_of(toy):
    grammar = read_grammar(text := toy_text(toy))
    return CkyTable(grammar, grammar.tokens(example_sentence(text)))


@pytest.mark.parametrize("toy", TOYS)
def test_a_cell_holds_what_derives_its_words_and_the_steps_lead_to_it(toy):
    table = table_of(toy)
    rules = str(table.grammar)
    for label in table.grammar.totals:
        rooted = read_grammar(f"{rules}%start {label}")
        for i, j in table.cells:
            done = table.after(table.last_step((i, j)), "count")
            assert done[i, j].get(label, 0) == rooted.parse(table.words[i:j]).count
    splits = {(i, k, j) for i, j in table.cells for k in range(i + 1, j)}
    assert {step[:3] for step in table.steps if step.k} == splits


def test_a_cell_is_unfinished_until_its_last_step():
    table = table_of("compounds")
    last = len(table.steps)
    assert [table.after(last - back, "count")[0, 5]["N"] for back in (3, 2, 1, 0)] == [5, 7, 9, 14]


@pytest.mark.parametrize(
    ("cell", "typed", "faults"),
    [
        ((1, 7), ["VP"], []),
        ((0, 2), [], []),
        ((0, 2), ["S"], ["S is wrong: S → NP VP finds NP in [0, 1], but no VP in [1, 2]."]),
        ((1, 7), [], ["1 label is missing. Look at [1, 2] with [2, 7] and [1, 4] with [4, 7]."]),
        ((3, 4), ["N", "V"], ["V is wrong: there is no rule V → “owl”."]),
    ],
)
def test_marking(cell, typed, faults):
    assert table_of("attachment").mark(typed, cell) == faults


def test_an_entrys_tree_comes_back_in_the_original_grammar():
    table = table_of("conversion")
    _, original = table.tree("VP", (1, 6), 0)
    assert str(original) == "(VP (V give) (NP (Det) (N mice)) to (NP (Det the) (N young)))"
    assert table.tree("X1", (1, 3), 0)[1] is None


def test_a_long_sentence_is_refused():
    with pytest.raises(ExplorerError, match="up to 20 words"):
        CkyTable(read_grammar("S -> S S | a"), ["a"] * 21)
