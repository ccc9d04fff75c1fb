import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer import parse_tree
from explorer.transforms.registry import PAPER_TRANSFORMS
from explorer.transforms.spec import pipeline
from tests.support.strategies import MARKED_LABELS, trees

N, V, P, COMMA = "(NP (N n))", "(V v)", "(PP (P p))", "(, ,)"
INVERTIBLE = ["id", "nbar", "parent", "parent:label=NP", "parent:under=VP"]


def pipelines(names):
    return st.lists(st.sampled_from(names), min_size=1, max_size=3).map("+".join)


def apply(spec, text):
    tree = parse_tree(text)
    return str(pipeline(spec).fit([tree]).apply(tree))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (f"(NP {N} {P} {P})", f"(NP (N′ {N} {P}) {P})"),
        (f"(NP {N} {P} {P} {COMMA} {P})", f"(NP (N′ (N′ {N} {P}) {P} {COMMA}) {P})"),
        (f"(VP {V} {N} {P} {P})", f"(VP (V′ (V′ {V} {N}) {P}) {P})"),
        (f"(VP {V} {N} {P} {COMMA})", f"(VP (V′ {V} {N}) {P} {COMMA})"),
        (f"(VP {V} (NP {N} {P} {P}) {P})", f"(VP (V′ {V} (NP (N′ {N} {P}) {P})) {P})"),
    ],
)
def test_the_schemas_of_figure_8(before, after):
    assert apply("nbar", before) == after
    adjoined = after.replace("N′", "NP").replace("V′", "VP")
    assert apply("npvp", before) == adjoined
    assert str(pipeline("npvp").undo(parse_tree(adjoined))) == before


@pytest.mark.parametrize(
    "text",
    [
        f"(NP {N} {P})",
        f"(NP {N} {P} {COMMA})",
        f"(NP (D d) (N n) {P})",
        f"(NP (NP tag) {P} {P})",
        f"(VP {V} {P})",
        f"(VP {V} {N} {P} {N})",
        f"(VP {V} {N} (PP tag))",
        f"(S {N} {V} {P})",
    ],
)
def test_what_the_schemas_leave_alone(text):
    assert apply("npvp", text) == apply("nbar", text) == text


def test_flatten_absorbs_first_children_only():
    assert apply("flatten", f"(NP (NP {N} {P}) (CC and) {N})") == f"(NP (N n) {P} (CC and) {N})"


def test_flatten_returns_to_the_commonest_fragment():
    nested, deeper, flat = f"(NP {N} {P} {P})", f"(NP (NP {N} {P}) {P})", f"(NP (N n) {P} {P})"
    for training, expected in [
        ([nested, deeper, deeper], deeper),
        ([nested, nested, deeper], nested),
        ([flat, flat, nested], flat),
        ([deeper, nested], nested),
        ([nested, deeper], nested),
        ([N], flat),
    ]:
        fitted = pipeline("flatten").fit([parse_tree(text) for text in training])
        assert str(fitted.undo(parse_tree(flat))) == expected


def test_pipelines_run_in_order_and_see_through_annotations():
    text = f"(VP {V} {N} {P})"
    assert apply("nbar+parent", text) == "(VP (V′^VP (V v) (NP^V′ (N n))) (PP^VP (P p)))"
    assert apply("parent+nbar", text) == "(VP (V′ (V v) (NP^VP (N n))) (PP^VP (P p)))"


def test_new_labels_avoid_the_marks_that_a_treebank_uses():
    assert apply("parent", "(S (NP^S (N n)))") == "(S (NP^S↑S (N n)))"
    assert apply("nbar", f"(VP (V′ {V}) {N} {P})") == f"(VP (V″ (V′ {V}) {N}) {P})"


@given(pipelines(INVERTIBLE), trees(MARKED_LABELS), trees(MARKED_LABELS))
def test_invertible_pipelines_give_any_tree_back(spec, seen, unseen):
    fitted = pipeline(spec).fit([seen])
    assert fitted.undo(fitted.apply(seen)) == seen
    assert fitted.undo(fitted.apply(unseen)) == unseen


@given(pipelines(PAPER_TRANSFORMS), trees(MARKED_LABELS))
def test_every_pipeline_keeps_the_sentence_and_leaves_no_label_of_its_own(spec, tree):
    fitted = pipeline(spec).fit([tree])
    back = fitted.undo(fitted.apply(tree))
    assert fitted.apply(tree).tokens() == back.tokens() == tree.tokens()
    assert {phrase.label for phrase in back.phrases()} <= {p.label for p in tree.phrases()}


@given(st.sampled_from(["npvp", "flatten"]), trees(size=25))
def test_a_lossy_way_back_still_leads_to_the_same_transformed_tree(spec, tree):
    fitted = pipeline(spec).fit([tree])
    after = fitted.apply(tree)
    assert fitted.apply(after) == after
    assert fitted.apply(fitted.undo(after)) == after
