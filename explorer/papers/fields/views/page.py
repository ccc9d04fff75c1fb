"""The page Random fields. Only the view on show is imported."""

from importlib import import_module

from explorer.app import controls
from explorer.papers.fields.views import settings as link
from explorer.treebank.treebank import Treebank

_VIEWS = {
    "dags": ("The problem", ".dags"),
    "derive": ("Derive", ".derivation"),
    "weights": ("Weights", ".weights"),
    "induce": ("Grow a field", ".induction"),
    "sample": ("Sample", ".sampler"),
    "edit": ("Edit", ".editor"),
    "treebank": ("Treebank", ".trees"),
    "rerank": ("Reranker", "explorer.papers.reranking.views.page"),
}
"""This maps each view to its title and to the module that draws it."""


def show(treebank: Treebank) -> None:
    titles = {name: title for name, (title, _) in _VIEWS.items()}
    view = controls.views("Random fields", link.VIEW, titles)
    import_module(_VIEWS[view][1], __package__).show(treebank)
