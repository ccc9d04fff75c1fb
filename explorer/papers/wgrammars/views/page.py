from importlib import import_module

from explorer.app import controls
from explorer.papers.wgrammars.views import settings as link
from explorer.treebank.treebank import Treebank

_VIEWS = {
    "splice": ("Splice", ".splicing"),
    "grammar": ("Grammar", ".editor"),
    "mass": ("Mass", ".mass"),
    "learn": ("Learn", ".learning"),
    "three": ("All three", ".embeddings"),
    "bilexical": ("Bilexical", "explorer.papers.bilexical.views.page"),
    "markov": ("Markov", "explorer.papers.collins.views.page"),
    "dop": ("DOP", "explorer.papers.dop.views.page"),
}
"""Each view's title, and the module that draws it."""


def show(treebank: Treebank) -> None:
    titles = {name: title for name, (title, _) in _VIEWS.items()}
    view = controls.views("Two-level grammars", link.VIEW, titles)
    import_module(_VIEWS[view][1], __package__).show(treebank)
