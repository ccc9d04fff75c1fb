"""The page Bracketing rules draws one of its views."""

from dataclasses import replace
from importlib import import_module

from explorer.app import controls, settings, systems
from explorer.papers.bracketing.views import settings as link
from explorer.treebank.treebank import Treebank

_VIEWS = {
    "replay": ("Replay", ".replay"),
    "rules": ("Rules", ".rules"),
    "edit": ("Edit", ".editing"),
    "overtraining": ("Overtraining", ".overtraining"),
    "paper": ("The paper", ".paper"),
    "labels": ("Labels", ".labelling"),
    "correct": ("Correct", ".correcting"),
}
"""Each view has a title and a module, which is imported only when the view is opened."""


def show(treebank: Treebank) -> None:
    titles = {name: title for name, (title, _) in _VIEWS.items()}
    view = controls.views("Bracketing rules", link.VIEW, titles)
    if view not in ("labels", "correct"):  # The others have no PCFG, and use gold tags.
        systems.note_ignored(replace(settings.decoding(), tags="gold"))
    import_module(_VIEWS[view][1], __package__).show(treebank)
