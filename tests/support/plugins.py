"""A user's transform that treats labels as plain strings, and a registry that forgets it again."""

from unittest.mock import patch

import pytest

from explorer.evaluation.registry import MODELS
from explorer.transforms.registry import PLUGINS, TRANSFORMS

PLAIN_PLUGIN = """\
from __future__ import annotations
from dataclasses import dataclass
from explorer import Tree
from explorer.transforms.base import Transform
from explorer import register_transform

@dataclass(frozen=True)
class Width(Transform):
    most: int = 3
    shout: bool = False

    def retag(self, sentence):
        return [self.loud(token) for token in sentence]

    def loud(self, node):
        return Tree("DT!", node.children) if self.shout and node.label == "DT" else node

    def apply(self, tree):
        return tree.rewrite(lambda p: Tree(
            f"{p.label}_{min(len(p.children), self.most)}" if p.label != "ROOT" else p.label,
            tuple(map(self.loud, p.children)),
        ))

    def undo(self, tree):
        return tree.rewrite(lambda p: Tree(
            p.label.rsplit("_", 1)[0],
            tuple(Tree("DT", c.children) if c.label == "DT!" else c for c in p.children),
        ))

register_transform("width", Width)
"""


@pytest.fixture(autouse=True)
def own_registry():
    with patch.dict(TRANSFORMS), patch.dict(MODELS), patch.dict(PLUGINS):
        yield
