"""Whole treebanks in each dialect, and look-alikes that must be left alone."""

import json
import subprocess
import sys

import pytest

from explorer import ExplorerError, Reading, Tree, load
from explorer.treebank.corpus import read_corpus
from explorer.treebank.files import from_bytes
from explorer.treebank.reading import FORMATS, Format
from explorer.treebank.treebank import Treebank
from explorer.trees.reader import Problem
from explorer.trees.tree import word_of


def read(text, **settings):
    return Treebank(read_corpus([from_bytes("t", text.encode())], Reading(**settings)))


def sentences(treebank):
    return [" ".join(tree.words()) for tree in treebank.trees]


def spell(node, leaf, phrase, depth=0):
    if node.is_tag:
        return leaf(node.label, word_of(node))
    gap = "\n" + "  " * (depth + 1)
    children = (spell(child, leaf, phrase, depth + 1) for child in node.children)
    return phrase.format(node.label, gap + gap.join(children))


def latex(text):
    return "{" + "".join(f"\\{letter}" if letter in "$%&#_" else letter for letter in text) + "}"


# How each dialect writes a tagged word, a phrase, and what stands around a tree.
ROUND = "({} {})"
DIALECTS = {
    "slashes": (lambda t, w: f"{w}/{t} ", ROUND, "( @a-{0}/CD )\n{1}\n( END_OF_TEXT_UNIT )\n"),
    "turns": (ROUND.format, ROUND, "*x* (c {0} *x*\n( (CODE (SYM A{0}) (. .) ))\n{1}\n"),
    "text units": (ROUND.format, ROUND, "(TOP END_OF_TEXT_UNIT)\n\n{1}\n"),
    "sgml": (ROUND.format, ROUND, "<DATE>(1{0})</DATE>\n<S ID={0}>\n{1}\n</S>\n"),
    "sgml on the line": (ROUND.format, ROUND, "<S ID={0}>{1}</S>\n"),
    "lemmas": (lambda t, w: f"({t} {w} {w.lower().rstrip('s') or w})", ROUND, "{1}\n"),
    "comments": (
        lambda t, w: f"({w})" if t == w and t in ".," else f"({t} {w})",
        ROUND,
        "#{0} a) b ((\n{1}\n\n",
    ),
    "ids": (ROUND.format, ROUND, "/~*\nsee (a\n*~/\n( {1} (CODE {{COM:x}})\n  (ID a,.{0}))\n\n"),
    "lemma nodes": (
        lambda t, w: f"({t} {w} (lemma a b) (exp_seg c))",
        ROUND,
        "( (META (ID-LOCAL {0}) (COMMENT ))\n  {1})\n",
    ),
    "features": (lambda t, w: f"({t}##lem={w}|n=s## {w})", ROUND, "{1}\n"),
    "square": (lambda t, w: f"[{t} {w}]", "[{} {}]", "{1}\n"),
    "qtree": (
        lambda t, w: f"[.{latex(t)} {latex(w)} ]",
        "[.{} {} ]",
        "Tree ({0}) [sic]: % \\Tree [\n\\Tree {1}\n\\end{{center}}\n",
    ),
}


@pytest.mark.parametrize(("leaf", "phrase", "frame"), DIALECTS.values(), ids=DIALECTS)
def test_a_treebank_in_a_dialect_gives_the_same_trees_around_a_broken_one(
    sample, leaf, phrase, frame
):
    trees = list(sample.trees[::4])
    texts = [spell(Tree("", tree.children), leaf, phrase) for tree in trees]
    texts[7] = texts[7][:-1]
    del trees[7]
    treebank = read("".join(frame.format(*numbered) for numbered in enumerate(texts)))
    assert list(treebank.trees) == trees
    assert [problem.lost_tree for problem in treebank.problems] == [True]


def test_untagged_wsj_has_the_words_of_the_tagged(wsj, wsj_zip):
    untagged = load(wsj_zip, reading=Reading(kinds=("prd",)))
    assert untagged.lengths == wsj.lengths
    assert not untagged.problems


def test_plain_treebanks_need_no_assumption(sample, wsj):
    assert not sample.corpus.assumptions
    assert not wsj.corpus.assumptions


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(S (NP the dog) (VP barked))", "the dog barked"),
        ("(S (NP the thing) (VP was walking))", "the thing was walking"),
        ("(S (NP (CD 1/2) (NN I/O)) (VP (VBZ works)))", "1/2 I/O works"),
        ("(S (NN *really*) (SYM *) (NN *P) (CD 0))", "*really* * *P 0"),
        ("(S (NP-SBJ *pro*) (NP (CD 0) (SYM *)) (VB *) (C 0))", "0 *"),
        ("(S (NN *T*-1) (VBZ is))", "*T*-1 is"),
        ("(E (E 2) * (E 3))", "2 * 3"),
        ("(TOP (META (NN applause)))", "applause"),
        ("(call (ID f) (args (ID x)))", "f x"),
        (
            "(S (sn.e-SUJ *0*) (v vio ver) (np San José San José) (Fpa ( () (Fp . .))",
            "vio San José ( .",
        ),
        ("(S (fs út af (lemma út af)) (no því (lemma það)))", "út af því"),
        ("My trees (draft 2\n(c) 1999 nobody\n\n(S (N a) (V b))", "a b"),
        ("Homework\n[S [NP owls (plural)] [VP hoot\\]]]", "owls (plural) hoot]"),
        ("\\Tree [ \\qroof{the owl}.NP [.V\\1 \\textit{ate} {[} ] ].S", "the owl ate ["),
    ],
)
def test_words_are_kept_and_only_words(text, words):
    treebank = read(text)
    assert sentences(treebank) == [words]
    assert not treebank.problems


def test_each_assumption_can_be_overridden():
    lemmas = "(S (D El el) (N búho búho))"
    assert sentences(read(lemmas)) == ["El búho"]
    assert sentences(read(lemmas, never=("lemmas",))) == ["El el búho búho"]
    assert read(lemmas).key != read(lemmas, never=("lemmas",)).key
    assert sentences(read("(S (V fue ser))", always=("lemmas",))) == ["fue"]
    hyphens = "(S (N Owls-owl) (A well-fed-well-fed) (. .-.) (, ---))"
    assert sentences(read(hyphens, always=("hyphen-lemmas",))) == ["Owls well-fed . -"]
    assert sentences(read("[s a b]", notation="square")) == ["a b"]


@pytest.mark.parametrize(
    "settings", [{"notation": "x"}, {"never": ("x",)}, {"always": ("title",), "never": ("title",)}]
)
def test_bad_settings_are_refused(settings):
    with pytest.raises(ExplorerError):
        Reading(**settings)


def test_the_command_line_says_what_was_assumed_and_takes_the_setting(tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.tbf").write_text("(S (D El el) (N sol sol))", encoding="utf-8")

    def stats(*options):
        command = [sys.executable, "-m", "explorer", "stats", str(tmp_path), "--json", *options]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        return json.loads(done.stdout), done.stderr

    figures, said = stats()
    assert [(a["setting"], a["files"]) for a in figures["assumptions"]] == [("lemmas", 2)]
    assert (figures["tokens"], figures["depths"], figures["problems"]) == (4, {"2": 2}, [])
    assert "--no-cleanup lemmas" in said
    assert stats("--no-cleanup", "lemmas")[0]["tokens"] == 8


def read_columns(text, contents):
    """A toy format: a sentence on each line, as words and tags in turn."""
    for number, line in enumerate(text.splitlines()[1:], 2):
        cells = line.split()
        if len(cells) % 2:
            contents.add_problem(Problem(contents.file, number, "a word has no tag", True))
        else:
            tokens = (Tree(tag, (word,)) for word, tag in zip(cells[::2], cells[1::2], strict=True))
            contents.add_tree(number, Tree("S", tuple(tokens)))


def test_a_format_needs_only_its_entry_in_the_registry(monkeypatch, tmp_path):
    columns = Format("columns", lambda text: text.startswith("COLUMNS"), read_columns, (".col",))
    monkeypatch.setitem(FORMATS, "columns", columns)
    (tmp_path / "a.col").write_text("COLUMNS\nOwls NNS hoot VBP\nbroken\n( PU ( PU\n")
    (tmp_path / "b.txt").write_text("(S (NNS Mice) (VBP run))")
    treebank = load(tmp_path)
    assert sentences(treebank) == ["Owls hoot", "( ("]
    assert [treebank.place(index).line for index in (0, 1)] == [2, 4]
    assert [(problem.line, problem.lost_tree) for problem in treebank.problems] == [(3, True)]
