"""The view Three parsers: one training tree under all three embeddings, side by side."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

import streamlit as st

from explorer.app import controls, settings, work
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_beside
from explorer.app.numbers import percent, probability
from explorer.app.text import alert, say
from explorer.app.training_tree import pick_tree
from explorer.errors import ExplorerError
from explorer.papers.bilexical.views import tasks
from explorer.papers.collins.views.page import learning
from explorer.papers.dop.model.stsg import Dop1Index
from explorer.papers.wgrammars.model.embeddings import Embedded, bilexical, collins, dop
from explorer.papers.wgrammars.views import settings as link
from explorer.papers.wgrammars.views.showing import show_both, show_grammar
from explorer.runtime.progress import Progress
from explorer.treebank.dependencies import dependencies_of
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

_DOP_DEPTH = 2
"""Each fragment is a meta-rule, and with no limit a tree of ten words has tens of thousands."""


class _Embedding(NamedTuple):
    title: str
    meta_rule: str
    legend: str
    """This tells the visitor how to read its symbols."""


_EMBEDDINGS = {
    "bilexical": _Embedding(
        "Bilexical",
        "reads a dependent",
        "w′ is the word w with its dependents. $L and $R are states of its left and right "
        "automata, named for the word, its tag and the last tag read. At an ε, one stops.",
    ),
    "markov": _Embedding(
        "Markov",
        "adds a modifier",
        "Each label carries its head word, and a star marks a head child. $L and $R generate the "
        "modifiers on each side, from the head outward. An ε is STOP.",
    ),
    "dop": _Embedding(
        "DOP",
        "is a fragment",
        "The whole tree is spelled as one flat rule, with a marker such as S→NP·VP for each local "
        "tree. A variable is a site where a fragment goes. Markers derive nothing.",
    ),
}
_THEORY = f"""
Three well-known parsers all give probability to rules that no treebank lists, by building them in
hidden steps. So each is a W-grammar, and they differ only in their meta-rules.

| Model | A pseudo-rule | The variables |
|---|---|---|
| Split bilexical grammar (Eisner) | puts a word between two variables | states of its automata |
| Markov rules (Collins's model 1) | puts a head child between two | states of a modifier chain |
| Tree substitution (DOP1) | starts the tree, or erases a marker | sites of fragments |

Each probability is computed twice: by the model's own code, and by summing over the derivations of
its W-grammar. **Do not compare the columns.** The first two models replace rare words and ignore
capitals, the first has no phrases, and all three were trained on this tree.

Here Collins's model reads untransformed trees, and DOP's fragments have at most {_DOP_DEPTH} levels
of rules. Each W-grammar is an excerpt, with only the rules that this tree needs.
"""


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        index = pick_tree(treebank, settings.split())
        say("Three parsers as W-grammars: each one's best derivation, without its empty branches.")
    found = {}
    for name, embedding in _EMBEDDINGS.items():
        try:
            if one := embedded(treebank, name, index):
                found[name] = one
        except ExplorerError as error:
            alert(f"{embedding.title} cannot show this tree. {error}", "warning")
    if found:
        panes = [
            Pane(_EMBEDDINGS[name].title, *one.derivation.outline())
            for name, one in found.items()
            if one.derivation
        ]
        show_beside(panes, "w-three")
        _show_table(found)
        _show_in_full(found)
    with st.expander("How each parser is a W-grammar"):
        st.markdown(_THEORY)


def embedded(treebank: Treebank, name: str, index: int) -> Embedded | None:
    """Embed a training tree under one model. Return None while Collins's is still learning."""
    tree = treebank.trees[index]
    if name == "bilexical":
        call = partial(bilexical.embed, tasks.grammar(treebank), dependencies_of(tree))
    elif name == "dop":
        split = settings.training_split()
        counting = work.Task("Counting fragments", partial(_count_fragments, treebank, split))
        call = partial(_embed_excerpt, counting.now(), tree)
    elif learned := work.result(learning(treebank, None, "id")):
        call = partial(collins.embed, learned.model, tree)
    else:
        return None
    return work.Task(f"{_EMBEDDINGS[name].title}: finding the tree's rules", call).now()


def _count_fragments(treebank: Treebank, split: Split, progress: Progress) -> Dop1Index:
    return Dop1Index(split.training(treebank), _DOP_DEPTH, progress)


def _embed_excerpt(fragments: Dop1Index, tree: Tree) -> Embedded:
    return dop.embed(fragments.excerpt(tree), tree)


def _show_table(found: Mapping[str, Embedded]) -> None:
    columns = {
        name: {
            "The model gives the tree": probability(one.log_probability),
            "Its W-grammar gives": probability(one.grammar_log_probability),
            "The best derivation's share": percent(one.best_share),
            "A meta-rule": _EMBEDDINGS[name].meta_rule,
        }
        for name, one in found.items()
    }
    header = [Cell(""), *(Cell(_EMBEDDINGS[name].title) for name in found)]
    rows = [
        [Cell(title), *(Cell(column[title]) for column in columns.values())]
        for title in next(iter(columns.values()))
    ]
    show_table(header, rows, "w-three-numbers", "numeric small")


def _show_in_full(found: Mapping[str, Embedded]) -> None:
    titles = {name: f"{embedding.title} in full" for name, embedding in _EMBEDDINGS.items()}
    name = controls.choice("In full", link.EMBEDDING, titles)
    if (one := found.get(name)) and one.derivation:
        say(_EMBEDDINGS[name].legend)
        show_both(one.derivation, "w-in-full")
        show_grammar(one.grammar, f"{name}-excerpt")
