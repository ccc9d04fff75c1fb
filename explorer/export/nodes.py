"""A tree as a flat list of nodes, which needs no recursion; and that list as JSON or DOT."""

import json
import re
from typing import NamedTuple

from explorer.draw.text import runs_right_to_left
from explorer.trees.tree import Node, Tree, label_of

JSON_VERSION = 1
# Graphviz reads backslash escapes and HTML entities even in a quoted label.
_DOT_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
_CONTROLS = re.compile("[\x00-\x1f]")


class Entry(NamedTuple):
    node: Node
    parent: int | None
    """Its parent's index in the outline."""
    depth: int


def outline(tree: Tree, mirrored: bool = False) -> list[Entry]:
    """List every node and word, parents before children. `mirrored` puts the last child first."""
    entries: list[Entry] = []
    waiting = [Entry(tree, None, 0)]
    while waiting:
        entries.append(entry := waiting.pop())
        if not isinstance(entry.node, str):
            children = entry.node.children if mirrored else entry.node.children[::-1]
            waiting += [Entry(child, len(entries) - 1, entry.depth + 1) for child in children]
    return entries


def to_json(tree: Tree) -> str:
    """Write a list of nodes that name their parents, because JSON readers refuse deep nesting."""
    nodes = [
        {"word" if isinstance(node, str) else "label": label_of(node), "parent": parent}
        for node, parent, _ in outline(tree)
    ]
    lines = ",\n".join(f"    {json.dumps(node, ensure_ascii=False)}" for node in nodes)
    return (
        f'{{\n  "format": "treebank-explorer-tree",\n  "version": {JSON_VERSION},\n'
        f'  "nodes": [\n{lines}\n  ]\n}}\n'
    )


def to_dot(tree: Tree) -> str:
    entries = outline(tree, mirrored=runs_right_to_left(tree.words()))
    lines = [
        "graph [ordering=out, ranksep=0.3, nodesep=0.2, splines=false];",
        'node [shape=plaintext, fontname="Times", width=0, height=0, margin=0.03];',
    ]
    baseline = max(entry.depth for entry in entries)
    for index, (node, parent, depth) in enumerate(entries):
        label = _CONTROLS.sub("\ufffd", label_of(node)).translate(_DOT_ESCAPES)
        lines.append(f'n{index} [label="{label}"];')
        if parent is not None:
            drop = f" [minlen={baseline - depth + 1}, weight=9]" if isinstance(node, str) else ""
            lines.append(f"n{parent} -- n{index}{drop};")
    return "graph tree {\n" + "".join(f"  {line}\n" for line in lines) + "}\n"
