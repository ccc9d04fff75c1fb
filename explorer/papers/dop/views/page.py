"""The view DOP: a small corpus's fragments and derivations, and the same idea on a treebank."""

import math
from collections import Counter
from collections.abc import Callable
from functools import partial

import streamlit as st

from explorer.app import controls, exports
from explorer.app.components.picture import show_picture
from explorer.app.editor import Editor
from explorer.app.numbers import probability
from explorer.app.text import alerting, say
from explorer.app.work import Task
from explorer.papers.dop.experiments.corpus import (
    EM_STEPS,
    EXAMPLES,
    SmallCorpus,
    ranked_derivations,
    read_tree,
)
from explorer.papers.dop.model.stsg import Stsg, log
from explorer.papers.dop.views import bias
from explorer.papers.dop.views import settings as link
from explorer.papers.dop.views.fragments import Card, derivation_list, gallery
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree
from explorer.wording import count

_PARTS = {
    "fragments": "Fragments",
    "derivations": "Derivations",
    "bias": "Bias and EM",
    "grammar": "As a W-grammar",
    "treebank": "On the treebank",
}
_THEORY = """
A **fragment** is any connected part of a corpus tree in which a node has all its children or none.
A node with none is a **substitution site**. A **derivation** starts with a fragment, and fills the
leftmost site (∘) until none is left. Its probability is the product of its fragments', and a tree's
probability is the sum over its derivations.

**DOP1** (Bod 1995) gives a fragment its count over the count of all fragments with its top label.
A large tree has exponentially more fragments than a small one, so it takes more than its share,
however much data there is.

As a **W-grammar**, each fragment is a meta-rule and each whole tree is the body of one w-rule. That
makes a treebank a set of strings whose derivations are hidden, which is a task for **EM**. EM
removes the bias, but whole trees are fragments too. So the likeliest grammar gives each corpus tree
its frequency, and any new tree nothing.

The parser **dop** has every fragment of the training trees and lists none (Goodman 1996). Its
default estimator is our own, not Bod's. It makes larger fragments weigh less, which curbs the bias
and still leaves room for new trees.
"""
_FRAGMENTS_DRAWN, _DERIVATIONS_DRAWN = 200, 32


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
        corpus = Task("Listing fragments", partial(SmallCorpus, text)).now()
        if part == "bias":
            bias.show(corpus, left)
            return
        with left:
            st.slider("Steps of EM; 0 is DOP1", 0, EM_STEPS, **link.STEPS.widget())
        steps = link.STEPS.value
        grammar = bias.em_fits(corpus)[steps].grammar if steps else corpus.dop1
        if part == "fragments":
            _show_fragments(corpus, grammar)
            return
        offered = dict(EXAMPLES.values()).get(text, str(corpus.trees[0]))
        tree = _tree_box(offered)
        if part == "derivations":
            _show_derivations(corpus, grammar, tree)
        else:
            show_w_grammar(grammar, tree, _why_impossible(corpus, tree))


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


def _show_fragments(corpus: SmallCorpus, grammar: Stsg) -> None:
    labels = list(dict.fromkeys(fragment.label for fragment in corpus.fragments))
    fragments = sorted(
        corpus.fragments, key=lambda one: (labels.index(one.label), len(list(one.nodes())))
    )
    basis = "count over that of its top label" if grammar is corpus.dop1 else "probability after EM"
    say(
        f"Under each is its {basis}. Dashed nodes are sites, where another fragment goes.",
        lead=f"The corpus has {count(len(fragments), 'different fragment')}.",
    )
    captions = _captions(corpus, grammar)
    cards = [
        Card(one, captions[one], "\n".join(["Found in", *map(str, corpus.trees_containing(one))]))
        for one in fragments[:_FRAGMENTS_DRAWN]
    ]
    show_picture(gallery(cards), "dop-fragments")
    if len(fragments) > len(cards):
        say(f"The first {len(cards)} are drawn; the files have them all.", kind="small")
    rows = [(str(one), corpus.fragments[one], grammar.fragments.get(one, 0)) for one in fragments]
    exports.table_downloads("fragments", ["Fragment", "Count", "Probability"], rows, "dop-files")


def _tree_box(offered: str) -> Tree:
    text = link.DERIVE.value or offered
    st.text_input("A tree to derive", **link.DERIVE.widget(text))
    return read_tree(text)


def _show_derivations(corpus: SmallCorpus, grammar: Stsg, tree: Tree) -> None:
    ranked = Task("Listing derivations", partial(ranked_derivations, grammar, tree)).now()
    possible = [(derivation, p) for derivation, p in ranked if p]
    if not possible:
        say(_why_impossible(corpus, tree), lead="The tree has probability 0.")
        return
    total, as_root = math.fsum(p for _, p in possible), grammar.roots[tree.label]
    text = "It is in the corpus." if tree in corpus.counts else "It is not in the corpus."
    if lacking := len(ranked) - len(possible):
        text += (
            f" Of the {len(ranked):,} ways to cut it, {lacking:,} would need an unseen fragment."
        )
    if as_root < 1:
        text += (
            f" Each product includes {_written(as_root)}, the chance of {tree.label} at the top."
        )
    sums = "sums" if len(possible) == 1 else "sum"
    say(text, lead=f"The tree's {count(len(possible), 'derivation')} {sums} to {_written(total)}.")

    captions, drawn = _captions(corpus, grammar), possible[:_DERIVATIONS_DRAWN]
    products = [
        ([Card(one, captions[one]) for one in derivation], f"= {_written(p)}")
        for derivation, p in drawn
    ]
    show_picture(derivation_list(products), "dop-derivations")
    if rest := possible[len(drawn) :]:
        more = _written(math.fsum(p for _, p in rest))
        say(f"The other {len(rest):,} add {more}; the files have them all.", kind="small")
    rows = [(" ∘ ".join(map(str, derivation)), p) for derivation, p in ranked]
    exports.table_downloads("derivations", ["Derivation", "Probability"], rows, "dop-files")


def _why_impossible(corpus: SmallCorpus, tree: Tree) -> str:
    if tree.label not in corpus.dop1.roots:
        return f"No corpus tree has {tree.label} at its top."
    rule = corpus.dop1.missing_rule(tree)
    return f"No corpus tree has {rule}." if rule else "EM has left its fragments nothing."


def _captions(corpus: SmallCorpus, grammar: Stsg) -> dict[Tree, str]:
    if grammar is not corpus.dop1:
        return {one: _written(grammar.fragments.get(one, 0)) for one in corpus.fragments}
    totals: Counter[str] = Counter()
    for fragment, times in corpus.fragments.items():
        totals[fragment.label] += round(times)
    return {one: f"{times:.0f}/{totals[one.label]}" for one, times in corpus.fragments.items()}


def _written(value: float) -> str:
    return probability(log(value))
