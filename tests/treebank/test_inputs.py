"""The files in tests/inputs, each of which shows one kind of trouble."""

import pytest

from explorer import ExplorerError, Preparation, Split, evaluate, fit, load, load_text
from explorer.transforms.registry import TRANSFORMS
from tests.support.needs import CHECKOUT

INPUTS = CHECKOUT / "tests" / "inputs"
# Each tree's words, and the settings that name what was assumed.
EXPECTED = {
    "reading/bracket-as-tag.mrg": (["Eels ( young ) hide"], ""),
    "reading/bracket-in-word.mrg": (["lunch :-)", "path \\"], ""),
    "reading/branching-root.mrg": (["Well we left Early"], ""),
    "reading/hair-space.mrg": (["5\u200amg dose works"], ""),
    "reading/latex-specials.mrg": (["Our R&D rose 5 % [ a_b ]"], ""),
    "reading/markers-in-labels.mrg": (["We gave up"], ""),
    "reading/markup-in-words.mrg": (['<b>my</b> =1+1 $x$ **is** "a\\b" &amp;'], ""),
    "reading/no-break-spaces.mrg": (["The heron waited ."], "spaces"),
    "reading/no-tags.prd": (["Ada Quill sells blue paper kites ."], ""),
    "reading/one-bad-tree.mrg": (["Owls hoot", "Cats nap"], ""),
    "reading/tag-without-word.mrg": (["sea salt sells"], ""),
    "reading/wide-and-rtl.mrg": (["图书管理员 喜欢 猫", "הילדה קוראת ספר"], ""),
    "reading/word-beside-phrase.mrg": (["salt and pepper"], ""),
    "dialects/atis.mrg": (["Find a ferry"], "markup slash-tags empties"),
    "dialects/cess-latin1.tbf": (["El búho durmió ."], "encoding lemmas"),
    "dialects/ctb-gb2312.fid": (["小猫 睡觉 。"], "encoding markup"),
    "dialects/floresta-latin1.ptb": (["O mocho voa"], "markup"),
    "dialects/greynir.gld": (["Ugla ( sefur )"], "notes lemma-nodes"),
    "dialects/icepahc.psd": (["Ugla-ugla sefur-sofa .-."], "notes empties"),
    "dialects/keyaki.psd": (["猫 が 眠る 。"], "notes empties"),
    "dialects/qtree.tex": (["Our owl sleeps"], "notation"),
    "dialects/sentiment.txt": (["Owls are splendid"], ""),
    "dialects/spmrl.ptb": (["Le hibou dort"], "features"),
    "dialects/square.txt": (["the old owl sleeps"], "notation"),
    "dialects/switchboard.mrg": (["We rowed . E_S"], "markup notes"),
}
PROBLEMS = {"reading/one-bad-tree.mrg": [(2, True)], "reading/tag-without-word.mrg": [(1, False)]}


@pytest.mark.parametrize("name", EXPECTED)
def test_words_assumptions_and_problems(name):
    sentences, assumed = EXPECTED[name]
    treebank = load(INPUTS / name)
    assert [tree.words() for tree in treebank.trees] == [words.split(" ") for words in sentences]
    assert [assumption.setting for assumption in treebank.corpus.assumptions] == assumed.split()
    assert [(p.line, p.lost_tree) for p in treebank.problems] == PROBLEMS.get(name, [])
    assert load_text("\n".join(map(str, treebank.trees))).trees == treebank.trees


@pytest.mark.parametrize(
    ("name", "tags"),
    [
        ("atis.mrg", "VB DT NN"),
        ("cess-latin1.tbf", "da0ms0 ncms000 vmis3s0 Fp"),
        ("greynir.gld", "no_et_nf_kvk grm so_0 grm"),
        ("qtree.tex", "PRP$ NN VP"),
        ("sentiment.txt", "2 2 4"),
        ("spmrl.ptb", "DET NC V"),
    ],
)
def test_tags(name, tags):
    [tree] = load(INPUTS / "dialects" / name).trees
    assert [token.label for token in tree.tokens()] == tags.split()


@pytest.mark.parametrize("leaves", ["(( () () ))", "(( -LRB-) () -RRB-)"])
def test_a_raw_bracket_may_be_a_tag(leaves):
    [tree] = load_text(f"(S (NN owl) {leaves})").trees
    assert [token.label for token in tree.tokens()] == ["NN", "(", ")"]


def test_a_no_break_space_stays_in_a_word_where_plain_ones_separate():
    assert load_text("(NP (CD 5\xa0000) (NNS owls))").trees[0].words() == ["5\xa0000", "owls"]


def test_a_branching_root_keeps_its_children():
    [tree] = load(INPUTS / "reading/branching-root.mrg").trees
    assert (tree.label, [child.label for child in tree.children]) == ("ROOT", ["INTJ", "S", "FRAG"])


@pytest.mark.parametrize("spec", TRANSFORMS)
@pytest.mark.parametrize("name", ["markers-in-labels.mrg", "word-beside-phrase.mrg", "no-tags.prd"])
def test_odd_trees_transform_and_come_back(name, spec):
    treebank = load(INPUTS / "reading" / name, preparation=Preparation(cut_labels=False))
    pipeline, [tree] = fit(treebank, spec, Split()), treebank.trees
    assert pipeline.undo(pipeline.apply(tree)) == tree


def test_a_model_says_that_it_needs_tags():
    with pytest.raises(ExplorerError, match="needs part-of-speech tags"):
        evaluate(load(INPUTS / "reading/no-tags.prd"))


def test_discontinuous_trees_are_refused():
    with pytest.raises(ExplorerError, match="discontinuous trees are not supported"):
        load(INPUTS / "dialects/disc.discbracket")
