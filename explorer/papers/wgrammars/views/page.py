"""The page Two-level grammars: five views of the formalism, and one for each of three parsers.

A parser's view knows nothing of W-grammars. This page hands it the panel that shows it as one.
"""

from functools import partial
from importlib import import_module

from explorer.app import controls
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.numbers import probability
from explorer.app.text import say
from explorer.app.work import Task
from explorer.papers.bilexical.model.grammar import BilexicalGrammar
from explorer.papers.collins.experiments import Learned
from explorer.papers.dop.model.stsg import Stsg, log
from explorer.papers.wgrammars.model.embeddings import bilexical, collins, dop
from explorer.papers.wgrammars.views import settings as link
from explorer.papers.wgrammars.views.showing import show_grammar
from explorer.treebank.dependencies import Dependencies
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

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
"""Each view's title, and the module that draws it. A module is imported only when it is opened."""


def show(treebank: Treebank) -> None:
    titles = {name: title for name, (title, _) in _VIEWS.items()}
    view = controls.views("Two-level grammars", link.VIEW, titles)
    module = import_module(_VIEWS[view][1], __package__)
    panels = {"bilexical": _show_bilexical, "markov": _show_markov, "dop": _show_dop}
    if view in panels:
        module.show(treebank, panels[view])
    else:
        module.show(treebank)


def _show_bilexical(grammar: BilexicalGrammar, tree: Dependencies) -> None:
    found = Task("Writing the rules", partial(bilexical.embed, grammar, tree)).now()
    say(
        "Each variable is a state of an automaton, and each meta-rule an arc. The automata give "
        f"this tree {probability(found.log_probability)}, and these rules give its w-tree "
        f"{probability(found.grammar_log_probability)}.",
        kind="small",
    )
    show_grammar(found.grammar, "bilexical")
    show_tree(Pane("W-tree", found.tree), "bilexical-w-tree")


def _show_markov(learned: Learned, tree: Tree, phrase: Tree, move: int) -> None:
    rule = collins.phrase_rules(learned.model, phrase)[move]
    kind = "meta-rule" if move else "pseudo-rule"
    say(f"{rule}  [{probability(log(rule.probability))}]", lead=f"Its {kind}:")
    found = Task("Writing the rules", partial(collins.embed, learned.model, tree)).now()
    say(
        f"The model gives the whole tree {probability(found.log_probability)}, and these rules "
        f"give its w-tree {probability(found.grammar_log_probability)}.",
        kind="small",
    )
    show_grammar(found.grammar, "markov-rules")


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
