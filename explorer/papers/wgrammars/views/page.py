"""The page Two-level grammars: five views of the formalism, and one for each of three parsers.

A parser's view knows nothing of W-grammars, so it is handed the panel that shows it as one.
"""

from functools import partial
from importlib import import_module

from explorer.app import controls
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.numbers import probability
from explorer.app.text import say
from explorer.app.work import Task
from explorer.papers.dop.model.stsg import Stsg
from explorer.papers.wgrammars.model.embeddings import dop
from explorer.papers.wgrammars.views import settings as link
from explorer.papers.wgrammars.views.showing import show_grammar
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

_VIEWS = {
    "splice": ("Two levels", ".splicing"),
    "grammar": ("Grammar", ".editor"),
    "mass": ("Lost probability", ".mass"),
    "learn": ("Learn", ".learning"),
    "three": ("Three parsers", ".embeddings"),
    "dop": ("DOP (tree fragments)", "explorer.papers.dop.views.page"),
    "markov": ("Collins's parser", ".head_words"),
    "bilexical": ("Bilexical parser", ".head_words"),
}
"""Each view's title, and the module that draws it. A module is imported only when it is opened."""


def show(treebank: Treebank) -> None:
    titles = {name: title for name, (title, _) in _VIEWS.items()}
    view = controls.views("Two-level grammars", link.VIEW, titles)
    module = import_module(_VIEWS[view][1], __package__)
    if view == "markov":
        module.show_collins(treebank)
    elif view == "bilexical":
        module.show_bilexical(treebank)
    elif view == "dop":
        module.show(treebank, _show_dop)
    else:
        module.show(treebank)


def _show_dop(grammar: Stsg, tree: Tree, why_impossible: str) -> None:
    found = Task("Writing the rules", partial(dop.embed, grammar, tree)).now()
    say(
        "Each fragment is a meta-rule, and the whole tree is spelled out in one flat w-rule.",
        lead=f"The fragments give the tree {probability(found.log_probability)}, "
        f"and the W-grammar gives it {probability(found.grammar_log_probability)}.",
    )
    if found.derivation:
        pane = Pane("The likeliest hidden derivation", *found.derivation.picture())
        show_tree(pane, "dop-hidden")
    else:
        say(why_impossible)
    show_grammar(found.grammar, "tree-substitution")
