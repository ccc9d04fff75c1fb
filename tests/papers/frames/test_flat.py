import pytest

from explorer import ExplorerError, parse_tree
from explorer.papers.frames.model.flat import known_labels, occurrences, with_labels
from explorer.papers.frames.model.frame import written
from explorer.papers.frames.model.options import Clauses

AUXILIARY = """
(S (NP-SBJ-1 (NNS Owls)) (ADVP-TMP (RB often))
   (VP (VBP have) (RB not) (VP (VBN Put) (NP (NNS mice)) (PP-PRD-CLR-LOC=2 (IN in)))
       (NP-ADV (NN x)))
   (. .))"""


def rules(text, clauses=Clauses()):
    return [str(found.rule) for found in occurrences(parse_tree(text), 0, clauses)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (AUXILIARY, ["NP ADVP-TMP AUX RB put NP PP-LOC-PRD NP ."]),
        ("(S (NP (N x)) (VP (VP (VB a) (NP (N x))) (CC and) (VP (VB b))))", ["NP a NP"]),
        ("(S (VP (MD can) (VB go) (VB see)))", ["MD go AUX"]),
        ("(S (NP (N x)) (VP (MD can) (VP (-NONE- *?*))))", ["NP can"]),
        ("(S (VP (VB try) (S-PRP (NP (-NONE- *)) (VP (TO to) (VP (VB go))))))", ["try S", "TO go"]),
        ("(S-1 (S-2 (VP (VB go))))", ["go"]),
        ("(S (NP (N x)) (VP (NN verbless)))", []),
        ("(S (NP (N x)) (VB phraseless))", []),
        ("(SQ (VP (VB go)))", []),
        ("(S (VP (-NONE- *)))", []),
        ("(S bare (VP (VB go)))", ["OTHER go"]),
    ],
)
def test_flat_rules(text, expected):
    assert rules(text) == expected


def test_a_clause_keeps_its_spine_and_arguments():
    [found] = occurrences(parse_tree(AUXILIARY), 7)
    assert found.index == 7
    assert [phrase.label for phrase in found.spine] == ["S", "VP", "VP"]
    assert list(map(written, found.levels)) == [
        "NP ADVP-TMP __ .",
        "AUX RB __ NP",
        "__ NP PP-LOC-PRD",
    ]
    marked = zip(found.nodes, found.arguments, strict=True)
    assert [node.words() for node, is_argument in marked if is_argument] == [["Owls"], ["mice"]]
    flat = found.flat_tree()
    assert flat.words() == found.clause.words()
    assert [child.label for child in flat.children[:5]] == ["NP", "ADVP-TMP", "AUX", "RB", "VBN"]


def test_a_treebank_may_name_its_own_clauses_and_have_no_verb_phrases():
    text = "(IP-MAT (NP-SBJ (N x)) (VV go) (VA y) (VB z))"
    assert rules(text, Clauses("IP", "IP", ("VV", "VA"))) == ["NP go AUX VB"]
    with pytest.raises(ExplorerError, match="None of them can be empty"):
        Clauses(verb_tags=())


def test_a_rare_label_loses_function_tags_until_it_is_known():
    [common] = occurrences(parse_tree("(S (NP (N x)) (VP (VB a) (PP-LOC (N x))))"))
    [rare] = occurrences(parse_tree(AUXILIARY))
    assert known_labels([common] * 4) == {"OTHER"}
    found = with_labels(rare, known_labels([common] * 5))
    assert str(found.rule) == "NP OTHER OTHER OTHER put NP PP-LOC NP OTHER"
    assert written(found.levels[-1]) == "__ NP PP-LOC"
