"""The page Transformation graph. A view's module is imported only when it is opened."""

from importlib import import_module

from explorer.app import controls
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views import training
from explorer.treebank.treebank import Treebank

_VIEWS = {
    "graph": ("Graph", ".graph"),
    "rules": ("Flat rules", ".flat_rules"),
    "walk": ("Walk", ".walk"),
    "results": ("Results", ".results"),
    "edits": ("Edits", ".edits"),
    "frame": ("Any frame", ".any_frame"),
    "verbs": ("Two verbs", ".two_verbs"),
    "sandbox": ("Sandbox", ".sandbox"),
}
"""Each view's title, and the module that draws it."""


def show(treebank: Treebank) -> None:
    titles = {name: title for name, (title, _) in _VIEWS.items()}
    view = controls.views("Transformation graph", link.VIEW, titles)
    if view == "sandbox" or training.has_rules(treebank):
        import_module(_VIEWS[view][1], __package__).show(treebank)
