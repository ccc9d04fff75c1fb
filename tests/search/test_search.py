from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import explorer
from explorer import ExplorerError, Tree
from explorer.search.arrays import TreeArrays
from explorer.search.matcher import Matcher
from explorer.search.pattern import MAX_CHARACTERS, MAX_NESTING, PatternError
from explorer.search.query import KINDS, Query
from explorer.search.treebanks import find
from explorer.trees.tree import label_of

TEXT = """
(S (NP-SBJ=2 (PRP$ Her) (JJ old) (NN owl)) (, ,)
   (VP (VBD cost) (NP ($ $) (CD 1,000) (-NONE- *U*))) (. ?))
(S (NP (NNP AT&T)) (VP (VBD left) (NP (DT the) (NNP U.S.))) (. .))
"""


@pytest.fixture(scope="module")
def two():
    return explorer.load_text(TEXT)


def words(treebank, pattern, **options):
    return [match.words for match in find(treebank, pattern, **options)]


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("PRP$", ["Her"]),
        ("PRP$ $+ JJ", ["Her"]),
        ("JJ$+NN", ["old"]),
        ("NP<PRP$|DT", ["the U.S."]),
        ("$ $ CD", ["$"]),
        (", , owl > S", [","]),
        (",|. > S", [",", "?", "."]),
        ("NP < DT | . VP", ["AT&T", "the U.S."]),
        ("NP < DT | CD", ["$ 1,000 *U*", "the U.S."]),
        ("NP < -NONE-", ["$ 1,000 *U*"]),
        ("NP <-NONE-", ["$ 1,000 *U*"]),
        ("NP <-NNP", ["AT&T", "the U.S."]),
        ("@-NONE- < *U*", ["*U*"]),
        ('__ < 1,000|U.S.|"AT&T"|"?"', ["1,000", "?", "AT&T", "U.S."]),
        ("NP-SBJ=2", ["Her old owl"]),
        ("@NP > S", ["Her old owl", "AT&T"]),
        ("@VP|NP <, PRP$", ["Her old owl"]),
        ("!NP|VP|/^[.,]/ > S", ["Her old owl"]),
        ("/(?i)^her$/", ["Her"]),
        ("NP ?< DT > VP", ["$ 1,000 *U*", "the U.S."]),
        ("NP (< DT | < CD) !< $", ["the U.S."]),
        ("NP <... { DT ; NNP < U.S. }", ["the U.S."]),
        ("NP <... { DT }", []),
        ("(JJ < old) | (DT < the)", ["old", "the"]),
        ("VBD : NP < DT", ["left"]),
        ("/^V/ == VBD", ["cost", "left"]),
        ("__ <= DT", ["the U.S.", "the"]),
    ],
)
def test_the_notation(two, pattern, expected):
    assert words(two, pattern, original=True) == expected


def test_a_node_counts_once_however_many_ways_it_matches(two):
    assert len(find(two, "S << __")) == 2


def test_each_form_of_the_trees_is_searched(two):
    assert words(two, "-NONE-") == []
    assert find(two, "NP < -NONE-").unseen == ["-NONE-"]
    assert words(two, "-NONE-", original=True) == ["*U*"]
    assert words(two, "NP^VP", transform="parent") == ["$ 1,000", "the U.S."]
    assert len(find(two, "@NP", transform="parent")) == 4
    with pytest.raises(ExplorerError, match="not both"):
        find(two, "NP", original=True, transform="parent")


def test_a_match_knows_its_place(two):
    [match] = find(two, "NP < DT")
    assert (match.tree, match.line, match.start) == (1, 4, 2)


@pytest.mark.parametrize(
    ("pattern", "by", "labels"),
    [
        ("NP < NNP", "pattern", ["NP", "NP"]),
        ("VP < (NP < NNP=name)", "pattern", ["VP", "NNP"]),
        ("NP ?< DT=article", "pattern", ["NP", "NP", "DT"]),
        ("S <+(VP) NP=either !< PP=never", "pattern", ["S", "NP", "NP"]),
        ("left the", "word", ["left", "the"]),
        ("NP -> NNP", "rule", ["NP", "NNP"]),
    ],
)
def test_matches_and_their_named_nodes_are_lit(two, pattern, by, labels):
    nodes = list(two.trees[1].nodes())
    assert [label_of(nodes[i]) for i in sorted(find(two, pattern, by=by).highlighted(1))] == labels


def test_words_and_labels_are_told_apart(two):
    assert [match.node for match in find(two, ", ?", by="label")] == [Tree(",", (",",))]
    assert [match.node for match in find(two, ",", by="word")] == [","]
    assert words(two, "/^o/ owl ,", by="word") == ["old"]
    assert words(two, "? AT&T", by="word") == []


def test_rules_are_counted_as_a_grammar_counts_them(sample):
    rules = Counter(
        (phrase.label, " ".join(map(label_of, phrase.children)))
        for tree in sample.trees
        for phrase in tree.phrases()
    )
    for (parent, children), number in rules.most_common(40):
        assert len(find(sample, f"{parent} -> {children}", by="rule")) == number
        assert len(find(sample, f"{parent}→{children}", by="rule")) == number


@pytest.mark.parametrize(
    ("text", "least", "most"), [("8", 8, 8), ("6 - 9", 6, 9), ("12-", 12, 999), ("-7", 0, 7)]
)
def test_lengths(sample, text, least, most):
    wanted = [i for i, tree in enumerate(sample.trees) if least <= len(tree.words()) <= most]
    assert [match.tree for match in find(sample, text, by="length")] == wanted != []
    among = find(sample, "NP", length=text)
    assert among.trees == sorted({*wanted} & {*find(sample, "NP").trees})
    assert not among.highlighted(min({*range(len(sample))} - {*wanted}))


@pytest.mark.parametrize("text", ["ten", "9-5", "1-2-3", "1" * 30])
def test_a_bad_length_is_refused(text):
    with pytest.raises(ExplorerError, match="not a sentence length"):
        Query(text, "length")


@pytest.mark.parametrize(
    ("marked", "by", "cause"),
    [
        ("▸", "pattern", "nothing to search for"),
        ("NP <▸", "pattern", "a label"),
        ("NP ▸VP", "pattern", "a relation"),
        ("NP < ▸(PP < IN", "pattern", "never closed"),
        ("NP < PP▸)", "pattern", "closes nothing"),
        ("NP [< PP ▸)", "pattern", r"or \] is expected"),
        ("NP < ▸/^V", "pattern", "never closed"),
        ("NP < /ab(c▸/", "pattern", "regular expression is not valid"),
        ("NP <▸0 DT", "pattern", "count from 1"),
        ("NP ▸<# NN", "pattern", "head relations"),
        ("NP < NN=a <- ▸=a", "pattern", "references"),
        ("/(a)/▸#1%i", "pattern", "variable groups"),
        ("/▸(a{999}){999}/", "pattern", "repeats"),
        ("NP DT▸", "rule", "arrow"),
        ("S NP ▸-> DT", "rule", "one label"),
        ("NP ->▸", "rule", "children"),
        ("the /▸*/", "word", "not valid"),
        pytest.param("a" * MAX_CHARACTERS + "▸a", "word", "characters", id="long"),
        pytest.param("(" * MAX_NESTING + "▸(NP", "pattern", "nest", id="nested"),
        pytest.param("a " * MAX_NESTING + "▸a", "word", "in a row", id="words"),
        pytest.param(f"/▸{'(' * 900}{')' * 900}/", "pattern", "too deeply", id="nested regex"),
    ],
)
def test_an_error_has_its_place(marked, by, cause):
    with pytest.raises(PatternError, match=cause) as caught:
        Query(marked.replace("▸", ""), by)
    assert caught.value.position == marked.index("▸")


def test_the_caret_allows_for_wide_characters():
    with pytest.raises(PatternError) as caught:
        Query("猫 <\t)")
    assert caught.value.pointer == "猫 < )\n     ^"


PIECES = [*'()[]{}<>|&!?=@/"\\$.,:;+-#~ 1a→', "<...", "NP", "__", " < ", "->", "(?", "é"]


@settings(max_examples=600)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join), st.sampled_from([*KINDS]))
def test_any_text_gives_matches_or_a_clear_error(two, text, by):
    try:
        matches = find(two, text, by=by)
    except PatternError as error:
        position = error.position
    except ExplorerError:
        assert by == "length"
        return
    else:
        assert all(matches.highlighted(index) for index in matches.trees)
        return
    assert 0 <= position <= len(text)


def test_the_deepest_pattern_on_a_very_deep_tree():
    tree = Tree("N", ("w",))
    for _ in range(1500):
        tree = Tree("X", (tree,))
    arrays = TreeArrays([tree])
    nested = "X < (" * MAX_NESTING + "N=n" + ")" * MAX_NESTING
    for pattern, lit in ("X << w", 1500), ("X <+(X) N", 1500), ("X <<: N", 1500), (nested, 2):
        assert Matcher(Query(pattern).condition()).highlighted(arrays).sum() == lit


def test_a_runaway_regular_expression_is_stopped():
    treebank = explorer.load_text(f"(S (N {'a' * 60}!))")
    with pytest.raises(ExplorerError, match="needs more than the limit of 1 s"):
        find(treebank, "/^(a|a)*$/")


def test_the_time_limit_stops_a_search(sample):
    with pytest.raises(ExplorerError, match="time limit"):
        find(sample, "__" + " .. __" * 300, seconds=0.001)
