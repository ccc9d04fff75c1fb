from importlib import import_module

from explorer.treebank.treebank import Treebank
from explorer.ui import controls
from explorer.ui.frames import training
from explorer.ui.settings import frames as link

_VIEWS = {
    "graph": ("Graph", "graph"),
    "frame": ("Any frame", "any_frame"),
    "walk": ("Walk", "walk"),
    "verbs": ("Two verbs", "two_verbs"),
    "edits": ("Edits", "edits"),
    "sandbox": ("Sandbox", "sandbox"),
    "rules": ("Flat rules", "flat_rules"),
    "results": ("Results", "results"),
}
"""Each view's title, and the module in `ui/frames/` that draws it."""


def show(treebank: Treebank) -> None:
    titles = {name: title for name, (title, _) in _VIEWS.items()}
    view = controls.views("Transformation graph", link.VIEW, titles)
    if view == "sandbox" or training.has_rules(treebank):
        import_module(f"explorer.ui.frames.{_VIEWS[view][1]}").show(treebank)
