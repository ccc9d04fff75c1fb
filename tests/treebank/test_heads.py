import pytest

from explorer import Tree, parse_tree
from explorer.transforms.spec import pipeline
from explorer.treebank.profiles.heads import head_child, head_token


@pytest.mark.parametrize(
    "rule",
    [
        "S NP *VP .",
        "S *S CC S",
        "VP *VBD NP PP",
        "VP *MD VP",
        "VP ADVP *VBN",
        "VP *AUX RB VP",
        "PP *IN NP",
        "PP IN *IN NP",
        "SBAR *WHNP S",
        "SINV S , *VP NP",
        "ADJP RB *JJ PP",
        "NP DT NN *NNS",
        "NP NNP *POS",
        "NP *NP , NP ,",
        "NP *$ CD CD",
        "NP DT *CD JJ",
        "NP DT *JJ",
        "NP PDT *DT",
        "NP *NN CC NN",
        "NP NN , CC *NN",
        "NML JJ HYPH *NN",
        "NP DT *NML",
        "NP *N′ PP",
        "NP-SBJ *NP-1 PP-LOC",
        "FRAG NP *PP .",
        "PRN -LRB- *NP -RRB-",
        # No rule: the same label, then the same initial, then whatever is not punctuation.
        "sn spec *sn sp",
        "np art *n pp",
        "IP PU *ADVP VP",
        "X *¿ ?",
    ],
)
def test_the_starred_child_is_the_head(rule):
    label, *children = rule.split()
    phrase = Tree(label, tuple(Tree(child.lstrip("*"), ("w",)) for child in children))
    assert children[head_child(phrase)].startswith("*")


@pytest.mark.parametrize(
    "spec", ["id", "markov", "markov:direction=left", "tags+parent", "collapse+markov", "nbar"]
)
def test_the_head_word_is_the_same_in_any_representation(spec):
    tree = parse_tree(
        "(ROOT (S (VP (ADVP (RB Never)) (VB feed) (NP (DT the) (NN owl)) (PP (IN at) (NN noon)))))"
    )
    assert str(head_token(pipeline(spec).fit([tree]).apply(tree))) == "(VB feed)"


def test_a_word_with_no_tag_can_be_a_head():
    assert head_token(Tree("X", ("only", "words"))) == "only"
