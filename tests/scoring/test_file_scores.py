import zipfile
from pathlib import Path
from random import Random

import pytest

from explorer import ExplorerError, Tree
from explorer.evaluation.file_scores import score, score_sources
from explorer.scoring.alignment import align
from explorer.scoring.brackets import Score
from explorer.scoring.evalb import run_evalb
from explorer.scoring.evalb_parameters import COLLINS
from explorer.scoring.evalb_report import Status
from explorer.treebank.corpus import Place
from explorer.treebank.files import from_bytes
from explorer.treebank.slots import Slot

INPUTS = Path(__file__).parent / "inputs"
LINES = {
    "_": "",
    "~": " \t",
    "0": "(())",
    "1": "()",
    "2": "(ROOT ())",
    "!": "(TOP (S (NP (N x)) (VP (V y)))",
    "?": "NO PARSE",
    "*": "(TOP (S (-NONE- *)))",
}


def text(sketch, newline="\n"):
    """A line for each character. A letter is a tree whose first word is that letter."""
    lines = [LINES.get(sign, f"(TOP (S (NP (N {sign})) (VP (V hoots))))") for sign in sketch]
    return "".join(line + newline for line in lines)


def scored(gold, test, evalb=None):
    sources = from_bytes("gold", gold.encode()), from_bytes("test", test.encode())
    return score_sources(*sources, evalb=evalb)


def parses(result):
    return "".join(test.words()[0] if test else "-" for _, test in result.pairs)


def refusal(gold, test, evalb=None):
    with pytest.raises(ExplorerError) as error:
        scored(gold, test, evalb)
    return str(error.value)


@pytest.mark.parametrize(
    ("name", "counts", "unparsed"),
    [
        ("failed-parse", (6, 9, 6), 1),
        ("quote-tag", (3, 4, 3), 0),
        ("root-label", (0, 3, 2), 0),
        ("long-unary", (3, 3, 252), 0),
        ("repeated-bracket", (4, 4, 4), 0),
        ("no-outer-bracket", (8, 9, 8), 0),
        ("with-probabilities", (7, 7, 7), 0),
        ("vroot", (0, 2, 1), 0),
        ("decomposed-accent", (3, 3, 3), 0),
    ],
)
def test_files_as_users_bring_them(name, counts, unparsed):
    measures = score(INPUTS / f"{name}.gold", INPUTS / f"{name}.test").measures
    assert (measures.labelled, measures.unparsed) == (Score(*counts), unparsed)


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("no-outer-bracket", (8, 9, 8)),
        ("with-probabilities", (7, 7, 7)),
        ("decomposed-accent", (3, 3, 3)),
    ],
)
def test_such_files_in_evalb_mode(name, counts):
    result = score(INPUTS / f"{name}.gold", INPUTS / f"{name}.test", evalb=True)
    assert result.evalb.score == Score(*counts)


def test_fragments_blank_lines_and_other_words_together():
    """The sample that comes with the C program has each of these, in a file of one parse a line."""
    tree = "(S (NP (N owls)) (VP (V hoot)))"
    fragments, other, longer = "(N owls) (V hoot)", tree.replace("owls", "cats"), "(S (N a) (N b))"
    test = [tree, fragments, "", other, longer, "", f"(TOP {tree})", tree]
    result = scored(f"{tree}\n" * len(test), "\n".join(test), COLLINS)
    assert [one.status for one in result.evalb.sentences] == [0, 0, 2, 1, 1, 2, 0, 0]
    assert result.evalb.sentences[1].score == Score(0, 3, 0)
    assert "no outer bracket: 1. The first is in test, line 2." in result.warnings[0]


def test_in_evalb_mode_a_line_is_a_sentence_even_if_it_has_the_words_of_another():
    result = scored(text("abc"), text("_ac"), COLLINS)
    assert [sentence.status for sentence in result.evalb.sentences] == [2, 1, 0]


def test_whole_trees_may_share_a_line():
    assert parses(scored(text("abc"), text("abc", " "))) == "abc"
    assert "Sentence 2 differs at word 1" in refusal(text("abc"), text("axc", " "))


@pytest.mark.parametrize("content", ["", "# nothing yet\n"])
def test_an_empty_parameter_file_gets_a_warning(content, tmp_path):
    (file := tmp_path / "empty.prm").write_text(content)
    gold = INPUTS / "with-probabilities.gold"
    [warning] = score(gold, gold, evalb=file).warnings
    assert "The parameter file is empty" in warning


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("gold", "test", "expected"),
    [
        *(("abc", f"a{failure}c", "a-c") for failure in LINES),
        ("abc", "_bc", "-bc"),
        ("abc", "ab_", "ab-"),
        ("abc", "0b0", "-b-"),
        ("abc", "abc___", "abc"),
        ("abc", "a____", "a--"),
        ("abc", "_a_b_c_", "abc"),
        ("a_b__c", "a_c", "a-c"),
        ("abcd", "a_0d", "a--d"),
        ("abcd", "a_bc_", "abc-"),
        ("abcd", "?ab_d", "ab-d"),
        ("abcd", "a_b___d_", "ab-d"),
        ("abcd", "a_0_c_d_", "a-cd"),
        ("aaaa", "a_aa_", "a-aa"),
        ("aaaa", "a_a___a_", "aa-a"),
        ("ab", "00", "--"),
        ("ab", "__", "--"),
        ("abc", "2_1_", "---"),
    ],
)
def test_a_failed_parse_keeps_its_place(gold, test, expected, newline):
    result = scored(text(gold, newline), text(test, newline))
    assert parses(result) == expected
    assert result.measures.labelled.gold == 3 * len(expected)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("spacer", ["", "_"])
def test_any_failures_among_repeated_sentences(seed, spacer):
    random = Random(seed)
    gold = random.choices("aab", k=30)
    test = [random.choice("_0!") if random.random() < 0.3 else sign for sign in gold]
    expected = "".join(sign if sign.isalpha() else "-" for sign in test)
    assert parses(scored(text(gold), text(sign for s in test for sign in s + spacer))) == expected


def test_a_blank_line_that_counts_is_reported():
    result = scored(text("abc"), text("a_c_"))
    assert [(problem.file, problem.line) for problem in result.problems] == [("test", 2)]
    assert result.places[2] == (("gold", 3), ("test", 3))


@pytest.mark.parametrize(
    ("gold", "test"),
    [("a!c", "abc"), ("a*c", "a_c"), ("a*c", "a0c"), ("a_c", "a0c"), ("a*c", "ac")],
)
def test_a_sentence_with_no_gold_tree_is_left_out_with_a_warning(gold, test):
    result = scored(text(gold), text(test))
    assert parses(result) == "ac"
    [warning] = result.warnings
    assert "gold, line 2" in warning


def test_both_sides_are_stripped_and_nothing_is_merged():
    gold = "( (S (NP-SBJ (NP (N a)) (SBAR (-NONE- 0)))\n   (VP=2 (V b))) )"
    result = scored(gold, "( (ROOT (S (NP-1 (NP (N a))) (VP (V b) (NP (-NONE- *))))))")
    assert set(map(str, result.pairs[0])) == {"(ROOT (S (NP (NP (N a))) (VP (V b))))"}


def test_other_words_name_the_first_sentence_that_differs():
    assert refusal(text("_abcd"), text("acd")).splitlines() == [
        "The files do not line up. Sentence 2 differs at word 1.",
        "  gold, line 3: “b hoots”",
        "  test, line 2: “c hoots”",
        "There are 4 gold and 3 test sentences. Write (()) for a parse that failed.",
    ]


def test_a_long_sentence_is_quoted_where_it_differs():
    words = [f"(N w{number})" for number in range(1, 31)]
    message = refusal(f"(S {' '.join(words)})", f"(S {' '.join(words[:19])})")
    assert "differs at word 20" in message
    assert "“… w17 w18 w19 w20 w21 w22 w23 w24 …”" in message
    assert "“… w17 w18 w19”" in message


@pytest.mark.parametrize("evalb", [None, COLLINS])
@pytest.mark.parametrize(
    ("gold", "test", "cause"),
    [
        (text("abc"), text("ab"), "Sentence 3 is in only one file.\n  gold, line 3: “c hoots”"),
        (text("ab"), text("ab0"), "gold: its last sentence is on line 2\n  test, line 3: no tree"),
        (text("ab_"), text("abc"), "Sentence 3 is in only one file"),
        (text("abcd"), text("a_b_d_"), "Sentence 3 differs"),
        (text("abc"), text("a_c").replace(" (VP", "\n  (VP"), "Sentence 2 differs"),
        (text("abc"), text("00"), "Sentence 3 is in only one file"),
        (text("abcdefghijklm"), text("bcdefghijklma"), "Sentence 1 differs"),
        (text("ab"), "", "test: it is empty"),
        (text("ab"), "a hoots\nb hoots\n", "No tree could be read"),
        (text("00"), text("ab"), "gold: there is no gold tree"),
    ],
    ids=[
        "short",
        "long",
        "long, though gold ends in a blank line",
        "double-spaced and short",
        "blank between trees of several lines",
        "too few failures",
        "shifted",
        "empty",
        "plain text",
        "no gold",
    ],
)
def test_files_that_cannot_be_scored(gold, test, cause, evalb):
    assert cause in refusal(gold, test, evalb)


@pytest.mark.parametrize(("one", "other"), [("-LRB-", "("), ("-RCB-", "}"), ("1\\/2", "1/2")])
def test_an_escape_is_the_word_that_it_spells(one, other):
    trees = [Tree("ROOT", (Tree("X", (word,)),)) for word in (one, other)]
    assert align(*([Slot(Place("file", 1), tree, tree)] for tree in trees)).differing == []
    assert run_evalb([trees]).sentences[0].status == (
        Status.VALID if other == "(" else Status.ERROR
    )


def test_evalb_mode_drops_a_sentence_whose_words_differ():
    result = scored(text("abcd"), text("ax_d"), COLLINS)
    assert parses(result) == "a--d"
    assert [sentence.status for sentence in result.evalb.sentences] == [0, 1, 2, 0]
    assert (result.evalb.score, result.measures.labelled) == (Score(6, 6, 6), Score(6, 12, 6))
    assert "Sentence 2 differs at word 1" in result.warnings[0]


def test_a_folder_against_a_zip(tmp_path):
    (tmp_path / "gold").mkdir()
    for name, sketch in {"2.mrg": "de", "1.mrg": "abc", "README": "x"}.items():
        (tmp_path / "gold" / name).write_text(text(sketch))
    with zipfile.ZipFile(tmp_path / "test.zip", "w") as archive:
        for name, sketch in {"1.out": "ab__", "2.out": "_", "3.out": "e_"}.items():
            archive.writestr(name, text(sketch))
    result = score(tmp_path / "gold", tmp_path / "test.zip")
    assert parses(result) == "ab--e"
    assert "passed over 1 README file" in result.warnings[0]


def test_deep_trees_need_no_recursion():
    deep = "(S (N a) " * 990 + "(N a)" + ")" * 990
    result = scored(deep, deep, COLLINS)
    assert result.measures.labelled == result.evalb.score == Score(990, 990, 990)
