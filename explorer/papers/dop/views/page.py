"""Data-oriented parsing: a small corpus's fragments, and what the same idea does on a treebank."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from explorer.app import controls
from explorer.app.editor import Editor
from explorer.app.settings.documents import digest
from explorer.app.text import alerting
from explorer.app.work import Task
from explorer.papers.dop.experiments.corpus import EM_STEPS, EXAMPLES, SmallCorpus
from explorer.papers.dop.model.stsg import Stsg
from explorer.papers.dop.views import bias, listing
from explorer.papers.dop.views import settings as link
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

_PARTS = {
    "fragments": "Fragments",
    "derivations": "Derivations",
    "bias": "Bias and EM",
    "grammar": "As a W-grammar",
    "treebank": "On the treebank",
}
_THEORY = """
A **fragment** is any connected part of a corpus tree in which a node has all its children or none.
A node with none is a **site**. A **derivation** starts with a fragment, and fills the leftmost site
(∘) until none is left. Its probability is the product of its fragments', and a tree's probability
is the sum over its derivations.

**DOP1** (Bod 1995) gives a fragment its count over the count of all fragments with its top label.
A large tree has exponentially more fragments than a small one, so it takes more than its share,
however much data there is.

As a **W-grammar**, each fragment is a meta-rule and each whole tree is the body of one w-rule. That
makes a treebank a set of strings whose derivations are hidden, which is a task for **EM**. EM
removes the bias, but whole trees are fragments too. So the likeliest grammar gives each corpus tree
its frequency, and any new tree nothing.

The parser **dop** has every fragment of the training trees and lists none (Goodman 1996). It makes
larger fragments weigh less, which curbs the bias and still leaves room for new trees.
"""


def show(treebank: Treebank, show_w_grammar: Callable[[Stsg, Tree, str], None]) -> None:
    """Draw the view. The page that holds it draws the part As a W-grammar.

    That is given the grammar, the tree, and what to say if the tree has no derivation.
    """
    part = controls.choice("Part", link.PART, _PARTS)
    if part == "treebank":
        from explorer.papers.dop.views import cutting  # Numba is slow to import

        cutting.show(treebank)
    else:
        _show_small(part, show_w_grammar)
    with st.expander("How data-oriented parsing works"):
        st.markdown(_THEORY)


def _show_small(part: str, show_w_grammar: Callable[[Stsg, Tree, str], None]) -> None:
    left, right = st.columns([3, 8])
    with left:
        text = _corpus_box()
    with right, alerting():
        key = "dop corpus", digest(text)
        corpus = Task("Listing fragments", key, lambda _: SmallCorpus(text)).now()
        if part == "bias":
            bias.show(corpus, text, left)
            return
        with left:
            st.slider("Steps of EM; 0 is DOP1", 0, EM_STEPS, **link.STEPS.widget())
        steps = link.STEPS.value
        grammar = corpus.dop1
        if steps:
            grammar = Task("Running EM", ("dop steps", text), lambda _: corpus.grammars).now()[
                steps
            ]
        if part == "fragments":
            listing.show_fragments(corpus, grammar)
            return
        offered = dict(EXAMPLES.values()).get(text, str(corpus.trees[0]))
        tree = listing.tree_box(offered)
        if part == "derivations":
            listing.show_derivations(corpus, grammar, tree)
        else:
            show_w_grammar(grammar, tree, listing.why_impossible(corpus, tree))


def _corpus_box() -> str:
    editor = Editor(link.CORPUS, [next(iter(EXAMPLES.values())).corpus], on_replace=_forget_trees)
    editor.box("A small corpus", height=210, titled=True)
    with st.container(horizontal=True, gap="xsmall"):
        with st.popover("Examples"):
            for title, example in EXAMPLES.items():
                take = partial(editor.change, example.corpus, title)
                st.button(title, type="tertiary", on_click=take)
        editor.history_buttons()
    editor.say_hint("Repeat a tree to count it again.")
    return editor.texts[0]


def _forget_trees() -> None:
    link.DERIVE.reset()
    link.BIASED.reset()
