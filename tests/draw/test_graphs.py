from xml.etree import ElementTree

import pytest

from explorer.draw.graphs import digraph, marked_up, plain, to_svg

AWKWARD = [
    "PRP$",
    '"',
    "''",
    "``",
    "\\",
    "a\\",
    '\\"',
    "\\N",
    "\\n",
    "<b>",
    "<",
    "->",
    "&amp;",
    "語",
]


def texts(graph):
    svg = ElementTree.fromstring(to_svg(graph.source))
    return [text.text for text in svg.iterfind(".//{*}text")]


@pytest.mark.parametrize("label", [*AWKWARD, "]]>", "[a]", "{a|b}", "-->"])
def test_labels_stay_text(label):
    graph = digraph()
    graph.node("a", plain(label), tooltip=plain(label))
    graph.node("b", f"<<b>{marked_up(label)}</b>>")
    graph.edge("a", "b", plain(label))
    assert texts(graph) == [label] * 3


def test_a_line_break_is_kept_and_a_control_character_is_not():
    graph = digraph()
    graph.node("a", plain("one\ntwo\0"))
    assert texts(graph) == ["one", "two\ufffd"]
