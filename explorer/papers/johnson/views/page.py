"""The Attachment lab repeats Johnson's Figures 4 and 10."""

from explorer.app import controls
from explorer.papers.johnson.views import selective, two_trees
from explorer.papers.johnson.views.settings import VIEW
from explorer.treebank.treebank import Treebank

_VIEWS = {"two-trees": "Two trees", "selective": "Selective annotation"}


def show(treebank: Treebank) -> None:
    view = controls.views("Attachment lab", VIEW, _VIEWS)
    (two_trees if view == "two-trees" else selective).show(treebank)
