"""The escaping and the structure. scripts/check_latex.py compiles the result."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer import Tree, parse_tree
from explorer.export.latex import escape, to_forest, to_latex, to_qtree
from tests.support.strategies import trees

HEBREW = parse_tree("(S (N הילדה) (V קוראת))")


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("PRP$", r"PRP\$"),
        ("#%&_{}", r"\#\%\&\_\{\}"),
        (r"\input", r"\textbackslash{}input"),
        ("^~", r"\textasciicircum{}\textasciitilde{}"),
        ("<|>", r"\textless{}\textbar{}\textgreater{}"),
        ("``'", r"\textasciigrave{}\textasciigrave{}\textquotesingle{}"),
        ('"', r"\texttt{\char34}"),
        ("[-LRB-]", "{[}-LRB-{]}"),
        ("---", r"-\kern0pt-\kern0pt-"),
        ("<<", r"\textless{}\kern0pt\textless{}"),
        ("לא!", "לא!\u200f"),
        ("N′", r"N\ensuremath{'}"),
        ("a b  c\u200ad\n\ne", r"a b\ \ c\,d\ \ e"),
        ("cafe\u0301 λόγος", "café λόγος"),
        ("\x07", "(U+0007)"),
    ],
)
def test_special_characters(text, latex):
    assert escape(text) == latex


@given(st.text(st.sampled_from("\\{}$%&#^_~\n ab") | st.characters()))
def test_no_text_leaves_an_active_character(text):
    ours = r"\\(text[a-z]+\{(\\char34)?\}|ensuremath\{.*?\}|kern0pt|[#$%&_{} ,])|\{[][]\}"
    assert not set(re.sub(ours, "", escape(text))) & set("\\{}$%&#^_\n[]")


@given(trees(words=st.sampled_from(["a", "b"])))
def test_both_notations_spell_the_tree(tree):
    forest = to_forest(tree, standalone=False).split("for tree=")[1]
    forest = forest[forest.index("\n") : forest.index("\\end")]
    forest = re.sub(r"\[\{([ab])\}\]", r"\1", forest)
    qtree = to_qtree(tree, standalone=False).split("\\Tree")[1].replace("[.", "[")
    for body in forest, qtree:
        brackets = " ".join(body.translate(str.maketrans("[]", "()", "{}")).split())
        assert brackets.replace(" )", ")") == str(tree)


def test_forest_options_are_hidden_and_an_empty_label_leaves_no_gap():
    latex = to_forest(Tree("", (Tree(",", ("a=b",)), Tree("N", ("c",)))))
    assert "[{}, coordinate\n  [{,} [{a=b}]]" in latex


def test_a_tree_too_wide_or_deep_for_qtree_asks_for_tikz_qtree():
    deep = word = Tree("N", ("w",))
    for _ in range(20):
        deep = Tree("X", (word, deep))
    assert r"\usepackage{qtree}" in to_qtree(Tree("X", (word,) * 5))
    for tree in Tree("X", (word,) * 6), deep:
        assert r"\usepackage{tikz-qtree}" in to_qtree(tree)


def test_the_first_line_names_the_engine_that_the_letters_need():
    assert to_forest(Tree("N′", ("Łódź-β",))).startswith("% !TeX program = pdflatex\n")
    assert to_forest(HEBREW).startswith("% !TeX program = lualatex\n")


@pytest.mark.parametrize("write", [to_forest, to_qtree])
def test_a_hebrew_tree_is_mirrored(write):
    assert re.findall("[א-ת]+", write(HEBREW)) == ["קוראת", "הילדה"]


def test_a_table():
    latex = to_latex(["tag", "F_1", "n"], [["PRP$", 71.256, None], ["*T*", -0.00123, -4]])
    assert latex[latex.index("\\begin") :].splitlines() == [
        r"\begin{tabular}{lrr}",
        r"\toprule",
        r"tag & F\_1 & n \\",
        r"\midrule",
        r"PRP\$ & 71.26 & -- \\",
        r"{}*T* & $-$0.0012 & $-$4 \\",
        r"\bottomrule",
        r"\end{tabular}",
    ]
