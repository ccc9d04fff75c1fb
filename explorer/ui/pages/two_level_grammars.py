from importlib import import_module

from explorer.treebank.treebank import Treebank
from explorer.ui import controls
from explorer.ui.settings import wgrammars as link

_VIEWS = {
    "splice": ("Splice", "splicing"),
    "grammar": ("Grammar", "editor"),
    "mass": ("Mass", "mass"),
    "learn": ("Learn", "learning"),
    "three": ("All three", "embeddings"),
    "bilexical": ("Bilexical", "bilexical"),
    "markov": ("Markov", "markov"),
    "dop": ("DOP", "dop"),
}
"""Each view's title, and the module in `ui/wgrammars/` that draws it."""


def show(treebank: Treebank) -> None:
    titles = {name: title for name, (title, _) in _VIEWS.items()}
    view = controls.views("Two-level grammars", link.VIEW, titles)
    import_module(f"explorer.ui.wgrammars.{_VIEWS[view][1]}").show(treebank)
