from dataclasses import replace

import pytest

from explorer import ExplorerError, parse_tree
from explorer.evaluation.file_scores import score
from explorer.scoring.brackets import Score
from explorer.scoring.evalb import run_evalb
from explorer.scoring.evalb_parameters import COLLINS, EvalbParameters, read_parameters
from explorer.scoring.evalb_report import Status
from tests.support.needs import shared_file

OWLS = "(TOP (S (NP (N owls)) (VP (V hoot))))"
POSSESSIVE = "(TOP (S (NP (NP (N owls) (POS ')) (N eyes)) (VP (V glow))))"
QUOTED = "(TOP (S (NP (N owls) ('' ') (N eyes)) (VP (V glow))))"


def evalb(*pairs, parameters=COLLINS):
    return run_evalb([tuple(text and parse_tree(text) for text in p) for p in pairs], parameters)


def prm(text):
    return read_parameters(text, "my.prm")


def test_the_reference_output_byte_for_byte():
    gold, test, output = (
        shared_file(f"reference/evalb-{name}.txt") for name in ("gold", "test", "output")
    )
    report = score(gold, test, evalb=True).evalb
    assert report.text().encode() == output.read_bytes()
    assert (report.score, report.warnings) == (Score(4989, 6545, 6646), [])


@pytest.mark.parametrize(
    ("gold", "test", "expected"),
    [
        ("(S (VP (V a)) (. .))", "(S (VP (V a) (. .)))", (2, 2, 2)),
        ("(S (NP (-NONE- *)) (PRN (, ,)) (V a))", "(S (V a))", (1, 1, 1)),
        ("(S (NP-SBJ (N a)) (VP=1 (V b)))", "(S (NP (N a)) (VP (V b)))", (3, 3, 3)),
        ("(S (ADVP|PRT (R a)) (V b))", "(S (ADVP (R a)) (V b))", (1, 2, 2)),
        ("(S (PRT (R a)) (V b))", "(S (ADVP (R a)) (V b))", (2, 2, 2)),
        ("(NP (NP (N a)))", "(NP (NP (NP (N a))))", (2, 2, 3)),
        ("(TOP (S (TOP (N a)) (V b)))", "(S (N a) (V b))", (1, 1, 1)),
        ("(ROOT (S (V a)))", "(ROOT (X (V a)))", (1, 2, 2)),
        ("( (S (V a)))", "(TOP (S (V a)))", (1, 2, 1)),
        ("(S (N a) (X -LRB-))", "(S (N a) (X -LRB-) (: -))", (1, 1, 1)),
    ],
    ids=[
        "punctuation goes",
        "empty spans go",
        "labels are cut",
        "but not at a bar",
        "ADVP is PRT",
        "repeats match one to one",
        "TOP goes anywhere",
        "ROOT counts",
        "an unlabelled bracket counts",
        "deleted words need not agree",
    ],
)
def test_collins_rules(gold, test, expected):
    assert evalb((gold, test)).score == Score(*expected)


def test_crossing_counts_test_brackets():
    one, other = "(S (A (B (N a) (N b))) (N c))", "(S (N a) (C (N b) (N c)))"
    assert [row.crossing for row in evalb((one, other), (other, one)).sentences] == [1, 2]


def test_the_cut_off_counts_punctuation_but_not_empties():
    short, long = "(S (N a) (-NONE- *) (. .))", "(S (N a) (, ,) (. .))"
    report = evalb(
        (short, short), (long, "(X (N a))"), parameters=replace(COLLINS, cutoff_length=2)
    )
    assert [(row.length, row.words) for row in report.sentences] == [(2, 1), (3, 1)]
    assert (report.totals.f1, report.short_totals.f1) == (50, 100)
    assert "-- len<=2 --\nNumber of sentence        =      1\n" in report.text()


def test_dropped_sentences_leave_every_total_and_are_priced():
    report = evalb((OWLS, OWLS), (OWLS, None), (POSSESSIVE, QUOTED), (OWLS, "(S (. .))"))
    assert [row.status for row in report.sentences] == [0, 2, 1, 2]
    assert report.totals == (4, 1, 2, 1, 100, 100, 100, 100, 0, 100, 100, 100)
    row = "   2    2    2    0.00   0.00     0      0    0      0      0     0     0.00"
    assert row in report.text().splitlines()
    [warning] = report.warnings
    assert (
        "no parse in sentences 2, 4; different words or punctuation tags in sentence 3" in warning
    )
    assert "F1 would be 37.50, not 100.00: the score is flattered by 62.50" in warning  # 6 / 16


def test_with_no_valid_sentence_the_scores_are_zero():
    report = evalb((OWLS, None))
    assert (report.totals.precision, report.totals.f1) == (0, 0)
    assert "=\n      0     0     0.00\n=== Summary" in report.text()


@pytest.mark.parametrize(
    ("roots", "effect"),
    [
        (("ROOT", "ROOT"), "F1 would be 50.00, not 66.67: the score is flattered by 16.67"),
        (("", ""), "F1 would be 50.00, not 66.67: the score is flattered by 16.67"),
        (("", "TOP"), "F1 would be 50.00, not 40.00: the score is lowered by 10.00"),
    ],
)
def test_a_counted_root_is_priced(roots, effect):
    gold, test = f"({roots[0]} (S (A (N a)) (V b)))", f"({roots[1]} (S (N a) (B (V b))))"
    [warning] = evalb((gold, test)).warnings
    assert effect in warning


def test_where_the_c_program_would_stop_there_is_a_warning():
    for errors, stops in (11, False), (12, True):
        report = evalb(*[(POSSESSIVE, QUOTED)] * errors)
        assert any("MAX_ERROR 10" in warning for warning in report.warnings) == stops


def test_a_parameter_file_that_spells_collins():
    labels = "".join(f"DELETE_LABEL {label}\r\n" for label in "TOP -NONE- , : `` '' .".split())
    rest = "DEBUG 0\nMAX_ERROR 10\nCUTOFF_LEN 40 words\nLABELED 1   \nEQ_LABEL PRT\tADVP"
    parameters = prm(f"## A comment\n\n{labels}DELETE_LABEL_FOR_LENGTH -NONE-\n{rest}")
    assert {parameters} == {COLLINS}
    assert prm("MAX_ERROR 3\nDELETE_LABEL #") == EvalbParameters(3, deleted_labels={"#"})


def test_unlabelled_brackets():
    assert evalb((OWLS, OWLS.replace("P ", "Q ")), parameters=prm("LABELED 0")).totals.f1 == 100


def test_equal_labels_hold_for_tags_and_deletion_but_do_not_chain():
    parameters = prm("EQ_LABEL A B\nEQ_LABEL B C\nDELETE_LABEL D\nEQ_LABEL D E")
    pair = "(E (A (A x)) (A (A y)))", "(D (B (B x)) (C (C y)))"
    [row] = evalb(pair, parameters=parameters).sentences
    assert (row.score, row.correct_tags) == (Score(1, 2, 2), 1)


def test_equal_words():
    pair = OWLS, OWLS.replace("owls", "Owls")
    assert evalb(pair).sentences[0].status == Status.ERROR
    assert evalb(pair, parameters=prm("EQ_WORD Owls owls")).sentences[0].status == Status.VALID


def test_quote_labels_restore_a_quote_in_either_tree():
    parameters = replace(COLLINS, quote_labels=prm("QUOTE_LABEL POS\nQUOTE_LABEL ''").quote_labels)
    rows = evalb((POSSESSIVE, QUOTED), (QUOTED, POSSESSIVE), parameters=parameters).sentences
    expected = [(Score(3, 4, 3), 4, 3), (Score(3, 3, 4), 4, 3)]
    assert [(row.score, row.words, row.correct_tags) for row in rows] == expected


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("LABELLED 1", "“LABELLED” is not one of EVALB's keywords"),
        ("CUTOFF_LEN forty", "CUTOFF_LEN needs a whole number"),
        ("DEBUG", "DEBUG needs a whole number"),
        ("DELETE_LABEL , .", "DELETE_LABEL needs one label, not 2"),
        ("EQ_LABEL ADVP", "EQ_LABEL needs two values, not 1"),
    ],
)
def test_a_bad_parameter_names_its_line(line, cause):
    with pytest.raises(ExplorerError, match=f"my.prm, line 3: {cause}"):
        prm(f"# Mine\n\n{line}\n")
