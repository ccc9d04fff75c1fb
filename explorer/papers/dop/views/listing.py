"""A small corpus's fragments, one tree's derivations, and both as a W-grammar."""

import math
from collections import Counter
from functools import partial

import streamlit as st

from explorer.app import exports
from explorer.app.components.picture import show_picture
from explorer.app.numbers import probability
from explorer.app.text import say
from explorer.app.work import Task
from explorer.papers.dop.experiments.corpus import SmallCorpus, ranked_derivations, read_tree
from explorer.papers.dop.model.stsg import Stsg, log
from explorer.papers.dop.views import settings as link
from explorer.papers.dop.views.fragments import Card, derivation_list, gallery
from explorer.trees.tree import Tree
from explorer.wording import count

_FRAGMENTS_DRAWN, _DERIVATIONS_DRAWN = 200, 32


def show_fragments(corpus: SmallCorpus, grammar: Stsg) -> None:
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
        Card(one, captions[one], "\n".join(["Found in", *map(str, corpus.holders(one))]))
        for one in fragments[:_FRAGMENTS_DRAWN]
    ]
    show_picture(gallery(cards), "dop-fragments")
    if len(fragments) > len(cards):
        say(f"The first {len(cards)} are drawn; the files have them all.", kind="small")
    rows = [(str(one), corpus.fragments[one], grammar.fragments.get(one, 0)) for one in fragments]
    exports.table_downloads("fragments", ["Fragment", "Count", "Probability"], rows, "dop-files")


def tree_box(offered: str) -> Tree:
    text = link.DERIVE.value or offered
    st.text_input("A tree to derive", **link.DERIVE.widget(text))
    return read_tree(text)


def show_derivations(corpus: SmallCorpus, grammar: Stsg, tree: Tree) -> None:
    ranked = Task("Listing derivations", partial(ranked_derivations, grammar, tree)).now()
    possible = [(derivation, p) for derivation, p in ranked if p]
    if not possible:
        say(why_impossible(corpus, tree), lead="The tree has probability 0.")
        return
    total, as_root = math.fsum(p for _, p in possible), grammar.roots[tree.label]
    text = "It is in the corpus." if tree in corpus.counts else "It is not in the corpus."
    if lacking := len(ranked) - len(possible):
        text += (
            f" Of the {len(ranked):,} ways to cut it, {lacking:,} would need an unseen fragment."
        )
    if as_root < 1:
        text += f" Each product includes {_figure(as_root)}, the chance of {tree.label} at the top."
    sums = "sums" if len(possible) == 1 else "sum"
    say(text, lead=f"The tree's {count(len(possible), 'derivation')} {sums} to {_figure(total)}.")

    captions, drawn = _captions(corpus, grammar), possible[:_DERIVATIONS_DRAWN]
    products = [
        ([Card(one, captions[one]) for one in derivation], f"= {_figure(p)}")
        for derivation, p in drawn
    ]
    show_picture(derivation_list(products), "dop-derivations")
    if rest := possible[len(drawn) :]:
        more = _figure(math.fsum(p for _, p in rest))
        say(f"The other {len(rest):,} add {more}; the files have them all.", kind="small")
    rows = [(" ∘ ".join(map(str, derivation)), p) for derivation, p in ranked]
    exports.table_downloads("derivations", ["Derivation", "Probability"], rows, "dop-files")


def why_impossible(corpus: SmallCorpus, tree: Tree) -> str:
    if tree.label not in corpus.dop1.roots:
        return f"No corpus tree has {tree.label} at its top."
    rule = corpus.dop1.missing_rule(tree)
    return f"No corpus tree has {rule}." if rule else "EM has left its fragments nothing."


def _captions(corpus: SmallCorpus, grammar: Stsg) -> dict[Tree, str]:
    if grammar is not corpus.dop1:
        return {one: _figure(grammar.fragments.get(one, 0)) for one in corpus.fragments}
    totals: Counter[str] = Counter()
    for fragment, times in corpus.fragments.items():
        totals[fragment.label] += round(times)
    return {one: f"{times:.0f}/{totals[one.label]}" for one, times in corpus.fragments.items()}


def _figure(value: float) -> str:
    return probability(log(value))
