import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer import ExplorerError, parse_tree
from explorer.trees.reader import MAX_DEPTH, MAX_TOKENS, BracketReader, Problem
from tests.support.strategies import WORDS, trees


def read(text):
    items = list(BracketReader().read(text, "f.mrg"))
    problems = [item for item in items if isinstance(item, Problem)]
    found = [(item[0], " ".join(item[1].words())) for item in items if item not in problems]
    return found, problems


LAYOUTS = {
    "one on a line": "( (S (NP (N {0})) (VP (V go))) )\n",
    "no outer bracket": "(S (NP (N {0})) (VP (V go)))\n",
    "indented": "( (S\n    (NP (N {0}))\n    (VP (V go))) )\n",
    "indented, no outer bracket": "(S\n  (NP (N {0}))\n  (VP (V go)))\n\n",
    "not indented": "(ROOT\n(S\n(NP (N {0}))\n(VP (V go))))\n",
    "not indented, no outer bracket": "(S\n(NP (N {0}))\n(VP (V go)))\n",
    "all indented": "    (S (NP (N {0})) (VP (V go)))\n",
    "all on one line": "( (S (NP (N {0})) (VP (V go))) ) ",
}
DAMAGE = {
    "too few at the end": lambda tree: tree.replace("go))", "go)"),
    "too few inside": lambda tree: tree.replace(")", "", 1),
    "too many at the end": lambda tree: tree.replace("go))", "go)))"),
    "too many inside": lambda tree: tree.replace(")", "))", 1),
    "cut short": lambda tree: tree.replace("go)))", "go"),
}


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_layouts_give_the_same_trees_and_their_lines(layout, newline):
    found, problems = read("".join(map(layout.format, "abc")).replace("\n", newline))
    height = layout.count("\n")
    assert found == [(1, "a go"), (1 + height, "b go"), (1 + 2 * height, "c go")]
    assert not problems


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
@pytest.mark.parametrize("damage", DAMAGE.values(), ids=DAMAGE)
@pytest.mark.parametrize("bad", [0, 2, 4])
def test_one_bad_tree_does_not_cost_the_others(layout, damage, bad):
    texts = [layout.format(word) for word in "abcde"]
    texts[bad] = damage(texts[bad])
    found, problems = read("".join(texts))
    assert [words for _, words in found] == [f"{w} go" for w in "abcde" if w != "abcde"[bad]]
    assert [problem.line for problem in problems] == [1 + bad * layout.count("\n")]
    assert "closing bracket" in problems[0].message
    assert problems[0].lost_tree


@pytest.mark.parametrize("layout", list(LAYOUTS)[:4])
@pytest.mark.parametrize("bad", [0, 2, 4])
def test_a_tree_without_its_first_bracket_costs_no_other(layout, bad):
    texts = [LAYOUTS[layout].format(word) for word in "abcde"]
    texts[bad] = texts[bad][1:]
    found, [problem] = read("".join(texts))
    assert [words for _, words in found] == [f"{w} go" for w in "abcde" if w != "abcde"[bad]]
    assert (problem.line, problem.lost_tree) == (1 + bad * texts[0].count("\n"), True)


def test_broken_trees_in_a_row_are_each_reported():
    tree = LAYOUTS["one on a line"]
    found, problems = read(tree[1:] * 2 + tree + tree[1:] * 2)
    assert ([line for line, _ in found], [p.line for p in problems]) == ([3], [1, 2, 4, 5])


@pytest.mark.parametrize("failure", ["(())", "()", "( )", "(ROOT ())", "(TOP)", "(ROOT\n (S ))"])
def test_a_failed_parse_is_one_lost_tree(failure):
    found, [problem] = read(f"(S (N a))\n{failure}\n(S (N b))")
    assert [words for _, words in found] == ["a", "b"]
    assert (problem.line, problem.lost_tree) == (2, True)


@pytest.mark.parametrize(
    ("leaves", "words"),
    [
        ("(-LRB- () (N a) (-RRB- ))", "( a )"),
        ("(LS 1) (-RRB- ))", "1 )"),
        ("(PU () (N a)", "( a"),
        (r"(P \() (N a) (P \))", "( a )"),
        (r"(SYM \) (N a)", "\\ a"),
        (r"(SYM \) (SYM :-\))", "\\ :-)"),
        ("(N friend(s)) (N (s)he) (N Ca(2+)-free)", "friend(s) (s)he Ca(2+)-free"),
        ("(SYM :-)) (UH :()", ":-) :("),
        ('($( ") (N a) ($( -)', '" a -'),
    ],
)
@pytest.mark.parametrize("layout", list(LAYOUTS)[:5])
def test_brackets_as_words(layout, leaves, words):
    texts = [LAYOUTS[layout].replace("(N {0})", part) for part in (leaves, "(N b)", leaves)]
    found, problems = read("".join(texts))
    assert [words for _, words in found] == [f"{words} go", "b go", f"{words} go"]
    assert not problems


AWKWARD = st.text("()\\a:-*#<%/[\xa0", min_size=1, max_size=4)


@given(st.lists(trees(("S", "A(", "B\\"), ("N", "$(", ")"), WORDS | AWKWARD), max_size=4))
def test_writing_and_reading_give_the_trees_back(written):
    items = BracketReader().read("\n".join(map(str, written)), "f")
    assert list(items) == list(enumerate(written, 1))


def test_an_inner_bracket_with_no_label_keeps_its_words():
    found, [problem] = read("( (S ( (N a) (N b)) (V go)) )")
    assert found == [(1, "a b go")]
    assert not problem.lost_tree


def test_sentence_length_is_limited():
    found, [problem] = read("".join(f"(S{' (N a)' * (MAX_TOKENS + more)})\n" for more in (0, 1)))
    assert [line for line, _ in found] == [1]
    assert (problem.line, problem.lost_tree) == (2, True)
    assert "10,001 tokens, over the limit" in problem.message


@pytest.mark.parametrize("layout", ["one on a line", "no outer bracket", "indented"])
def test_two_faults_that_cancel_out_do_not_swallow_the_trees_between(layout):
    texts = [LAYOUTS[layout].format(word) for word in "abcde"]
    texts[0] = DAMAGE["too few at the end"](texts[0])
    texts[4] = DAMAGE["too many at the end"](texts[4])
    found, problems = read("".join(texts))
    assert [words for _, words in found] == ["b go", "c go", "d go"]
    assert len(problems) == 2


def test_only_ascii_white_space_separates_words():
    assert parse_tree("(NP (NN 5\u200amg) (NN a\xa0b))").words() == ["5\u200amg", "a\xa0b"]


def test_text_outside_trees_is_reported():
    found, [problem] = read("My trees (second draft)\n(S (N a) (V go))\n")
    assert found == [(2, "a go")]
    assert problem.line == 1
    assert "My trees (second draft)" in problem.message


def test_a_tag_with_no_word_is_reported():
    found, [problem] = read("(S (N a)\n  (HYPH ) (V go))")
    assert found == [(1, "a go")]
    assert (problem.line, problem.message) == (2, "(HYPH) has no word and was skipped")


def test_depth_is_limited():
    def nested(depth):
        return "(X " * depth + "(N a)" + ")" * depth

    assert read(nested(MAX_DEPTH)) == ([(1, "a")], [])
    found, [problem] = read(nested(MAX_DEPTH + 1))
    assert not found
    assert "nested more than" in problem.message


@given(st.lists(st.sampled_from(["(", ")", "(S", "(ROOT", "(N w)", "w", " ", "\n"]), max_size=30))
def test_any_soup_of_brackets_loses_no_word_in_silence(pieces):
    text = " ".join(pieces).replace("( w", "(L w")
    found, problems = read(text)
    kept = sum(len(words.split()) for _, words in found)
    assert problems or kept >= pieces.count("(N w)")


@pytest.mark.parametrize("text", ["", "(N a) (N b)", "(S (N a)"])
def test_parse_tree_wants_exactly_one_tree(text):
    with pytest.raises(ExplorerError):
        parse_tree(text)
