import pytest
from hypothesis import given

from explorer import Tree, parse_tree
from explorer.papers.bracketing.model.bracketing import Move, binarised, random_binary, right_linear
from explorer.papers.bracketing.model.notation import read_rule
from explorer.papers.bracketing.model.rules import Operation
from tests.support.strategies import trees

DOG = "The/DT dog/NN barked/VBD ./."


def tagged(text):
    return [Tree(tag, (word,)) for word, tag in (piece.split("/") for piece in text.split())]


def shown(bracketing, tokens):
    starts, ends = [start for start, _ in bracketing.spans], [end for _, end in bracketing.spans]
    return " ".join(
        "(" * starts.count(at) + token.children[0] + ")" * ends.count(at + 1)
        for at, token in enumerate(tokens)
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The/DT dog/NN and/CC old/JJ cat/NN ate/VBD ./.", "((The (dog (and (old (cat ate))))) .)"),
        ("The/DT dog/NN barked/VBD", "(The (dog barked))"),
        ("Go/VB !/.", "(Go !)"),
        ("./.", "."),
    ],
)
def test_the_naive_start(text, expected):
    assert shown(right_linear(tagged(text)), tagged(text)) == expected


@pytest.mark.parametrize(
    ("text", "rule", "expected"),
    [
        (DOG, "delete a left paren right of DT", "(((The dog) barked) .)"),
        (DOG, "add a right paren right of NN", "(((The dog) barked) .)"),
        (
            "The/DT cat/NN meowed/VBD ./.",
            "delete a left paren left of NN",
            "(((The cat) meowed) .)",
        ),
        (
            "We/PRP ran/VBD ,/, and/CC they/PRP walked/VBD ./.",
            "add a right paren left of ,",
            "(((We ran) (, (and (they walked)))) .)",
        ),
    ],
)
def test_the_papers_examples(text, rule, expected):
    tokens = tagged(text)
    assert shown(right_linear(tokens).apply(read_rule(rule), tokens)[0], tokens) == expected


def test_the_papers_example_of_crossing():
    gold = parse_tree("(S (S (NP The big dog) ate) .)")
    output = binarised(parse_tree("(X (X (X The big) (X dog ate)) .)"))
    assert output.crossing(gold) == [(2, 4)]


@pytest.mark.parametrize("operation", Operation)
def test_an_operation_is_the_rotation_that_it_says(operation):
    shapes = [parse_tree("(X a (X b c))"), parse_tree("(X (X a b) c)")]
    before, after = map(binarised, shapes if operation.rotation == "left" else shapes[::-1])
    rule = read_rule(f"{operation.value} left of {'abc'[operation.boundary]}")
    [removed], [added] = set(before.spans) - {(0, 3)}, set(after.spans) - {(0, 3)}
    assert before.apply(rule, "abc") == (after, [Move(operation.boundary, removed, added)])
    assert after.apply(rule, "abc") == (after, [])


def test_a_rule_repeats_while_it_applies():
    tokens = tagged("a/A b/A c/A d/D e/A")
    rule = read_rule("repeatedly add a right paren left of D")
    bracketing, moves = right_linear(tokens).apply(rule, tokens)
    assert shown(bracketing, tokens) == "((a (b c)) (d e))"
    assert [move.boundary for move in moves] == [3, 3]


def test_the_random_start_is_seeded_and_hangs_the_stop_high():
    tokens = tagged("a/A b/A c/A d/A ./.")
    starts = [shown(random_binary(tokens, seed), tokens) for seed in range(60)]
    assert len(set(starts)) == 5  # every binary tree over four words
    assert all(start.endswith(") .)") for start in starts)
    assert starts == [shown(random_binary(tokens, seed), tokens) for seed in range(60)]


@given(trees(tags=("N", ".")))
def test_binarising_keeps_every_bracket(tree):
    tokens, bracketing = tree.tokens(), binarised(tree)
    assert {(start, end) for _, start, end in tree.spans() if end - start > 1} <= {
        *bracketing.spans
    }
    drawn = bracketing.tree(tokens)
    assert drawn.tokens() == tokens
    assert sorted(span[1:] for span in drawn.spans()[1:]) == sorted(bracketing.spans)
    assert binarised(Tree("S", tuple(tokens))) == right_linear(tokens)


def test_depth_is_no_obstacle():
    tokens = tagged("a/A " * 3000)
    assert binarised(right_linear(tokens).tree(tokens)) == right_linear(tokens)
