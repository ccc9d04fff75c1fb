"""The page Head words: Collins's parser and the bilexical one.

Neither parser's view knows of W-grammars, or of the other. The page lives here because it hands
each the panel that shows it as a W-grammar.
"""

from functools import partial

from explorer.app import controls
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.numbers import probability
from explorer.app.text import say
from explorer.app.work import Task
from explorer.papers.bilexical.model.grammar import BilexicalGrammar
from explorer.papers.bilexical.views import page as bilexical_view
from explorer.papers.collins.experiments import Learned
from explorer.papers.collins.views import page as collins_view
from explorer.papers.dop.model.stsg import log
from explorer.papers.wgrammars.model.embeddings import bilexical, collins
from explorer.papers.wgrammars.views import settings as link
from explorer.papers.wgrammars.views.showing import show_grammar
from explorer.treebank.dependencies import Dependencies
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

_VIEWS = {"collins": "Collins's parser", "bilexical": "Bilexical parser"}


def show(treebank: Treebank) -> None:
    view = controls.views("Head words", link.HEAD_WORDS_VIEW, _VIEWS)
    (show_collins if view == "collins" else show_bilexical)(treebank)


def show_collins(treebank: Treebank) -> None:
    collins_view.show(treebank, _show_collins_rules)


def show_bilexical(treebank: Treebank) -> None:
    bilexical_view.show(treebank, _show_bilexical_rules)


def _show_bilexical_rules(grammar: BilexicalGrammar, tree: Dependencies) -> None:
    found = Task("Writing the rules", partial(bilexical.embed, grammar, tree)).now()
    say(
        "Each variable is a state of an automaton, and each meta-rule an arc. The automata give "
        f"this tree {probability(found.log_probability)}, and these rules give its w-tree "
        f"{probability(found.grammar_log_probability)}.",
        kind="small",
    )
    show_grammar(found.grammar, "bilexical")
    show_tree(Pane("W-tree", found.tree), "bilexical-w-tree")


def _show_collins_rules(learned: Learned, tree: Tree, phrase: Tree, move: int) -> None:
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
