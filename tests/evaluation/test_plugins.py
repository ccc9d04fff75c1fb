import pytest

from explorer import ExplorerError, Tree, evaluate, fit, parse_tree
from explorer.evaluation.plugins import load_plugins, register_transform
from explorer.evaluation.transformation import changed_tags, round_trip
from explorer.papers.johnson.parent import Parent
from explorer.transforms.base import Transform
from explorer.transforms.spec import pipeline
from tests.support.plugins import PLAIN_PLUGIN, own_registry  # noqa: F401

TREE = parse_tree("(ROOT (S (NP (DT the) (NN owl)) (VP (VBD slept))))")


class Nothing(Transform):
    def apply(self, tree):
        return tree

    def undo(self, tree):
        return tree


def register(**methods):
    methods = {name: staticmethod(method) for name, method in methods.items()}
    register_transform("mine", type("Mine", (Nothing,), methods))


def replacing(old, new):
    return lambda tree: parse_tree(str(tree).replace(old, new))


@pytest.fixture
def width(tmp_path):
    (tmp_path / "width.py").write_text(PLAIN_PLUGIN)
    load_plugins([tmp_path / "width.py"])


@pytest.mark.usefixtures("width")
def test_plain_labels_do_not_spoil_the_way_back_of_other_steps(sample):
    spec = "nbar+parent+width:most=2,shout=on"
    fitted = fit(sample, spec)
    assert "(NP^S_2 (DT! the) (NN owl))" in str(fitted.apply(TREE))
    assert all(fitted.undo(fitted.apply(tree)) == tree for tree in sample.trees[-200:])
    labels = {node.label for tree in sample.trees for node in tree.phrases()}
    parses = [outcome.parse for outcome in evaluate(sample, spec).outcomes if outcome.parse]
    assert len(parses) > 50
    assert {phrase.label for parse in parses for phrase in parse.phrases()} <= labels


@pytest.mark.usefixtures("width")
def test_a_journey_has_the_tree_at_each_level():
    trip = round_trip(pipeline("parent+width:shout=on").fit([TREE]), TREE)
    assert [tree.children[0].label for tree in trip.there] == ["S", "S^ROOT", "S^ROOT_2"]
    assert trip.back == trip.there
    nodes = list(trip.there[2].nodes())
    assert [nodes[index].label for index in changed_tags(trip.there[2], TREE)] == ["DT!"]


@pytest.mark.parametrize(
    ("methods", "message"),
    [
        ({"fit": lambda trees: None}, "“mine” failed in fit: it returned NoneType"),
        (
            {"apply": lambda tree: 1 / 0},
            r"“mine” failed in apply, on “the owl slept”: ZeroDiv.*test_plugins.py, line \d+\)",
        ),
        ({"undo": lambda tree: None}, "failed in undo, .* returned NoneType, not a Tree"),
        ({"apply": lambda tree: Tree("S", list(tree.children))}, "children of its S are not"),
        ({"apply": lambda tree: Tree(3, tree.children)}, "the label 3, which is not a string"),
        ({"apply": replacing("owl", "OWL")}, "word 2 went from “owl” to “OWL”"),
        ({"retag": lambda sentence: sentence[:2]}, "word 3 went from “slept” to nothing"),
        (
            {"apply": replacing("(NN ", "(NN-SBJ "), "undo": replacing("NN-SBJ", "NN")},
            "step 2, “mine”. On training tree 1, .* tags “owl” NN-SBJ, but retag gives NN",
        ),
        ({"undo": replacing("VBD", "V")}, "step 2, “mine”.* leaves “slept” tagged V, not VBD"),
        ({"apply": replacing("VP^S", "VP2")}, "step 2, “mine”.* leaves the label VP2"),
    ],
)
def test_a_pipeline_that_cannot_be_undone_is_refused(methods, message):
    register(**methods)
    with pytest.raises(ExplorerError, match=message):
        pipeline("parent+mine+nbar").fit([TREE])


def test_a_fault_in_a_built_in_step_is_found_too(monkeypatch):
    monkeypatch.setattr(Parent, "undo", lambda self, tree: tree)
    with pytest.raises(ExplorerError, match=r"step 1, “Parent annotation”.* label NP\^S"):
        pipeline("parent").fit([TREE])


def test_a_failure_on_a_parse_is_a_message_too(sample):
    seen = set(map(str, sample.trees))
    register(undo=lambda tree: tree if str(tree) in seen else {}["unseen"])
    fit(sample, "mine")
    with pytest.raises(ExplorerError, match=r"“mine” failed in undo, on “.*KeyError: 'unseen'"):
        evaluate(sample, "mine")


class NoWayBack(Transform):
    def apply(self, tree):
        return tree


class Demanding(Nothing):
    def __init__(self, size):
        self.size = size


@pytest.mark.parametrize(
    ("name", "kind", "message"),
    [
        ("parent", Nothing, "is taken"),
        ("best", Nothing, "is taken"),
        ("a+b", Nothing, "cannot spell"),
        ("", Nothing, "cannot spell"),
        ("mine", Nothing(), "subclass of Transform"),
        ("mine", NoWayBack, "has no undo method"),
        ("mine", Demanding, "“size” of “mine” needs a default"),
    ],
)
def test_a_bad_registration_is_refused(name, kind, message):
    with pytest.raises(ExplorerError, match=message):
        register_transform(name, kind)


def test_registering_again_replaces():
    register(apply=replacing("VP", "A"))
    register(apply=replacing("VP", "B"))
    assert "(B (VBD" in str(pipeline("mine").apply(TREE))
