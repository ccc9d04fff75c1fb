from importlib import import_module

from explorer.treebank.treebank import Treebank
from explorer.ui import controls
from explorer.ui.settings import fields as link

_VIEWS = {
    "dags": ("Dags", "dags"),
    "derive": ("Derive", "derivation"),
    "weights": ("Weights", "weights"),
    "induce": ("Induce", "induction"),
    "sample": ("Sample", "sampler"),
    "edit": ("Edit", "editor"),
    "treebank": ("Treebank", "trees"),
    "rerank": ("Reranker", "reranker"),
}
"""Each view's title, and the module in `ui/fields/` that draws it."""


def show(treebank: Treebank) -> None:
    titles = {name: title for name, (title, _) in _VIEWS.items()}
    view = controls.views("Random fields", link.VIEW, titles)
    import_module(f"explorer.ui.fields.{_VIEWS[view][1]}").show(treebank)
