"""A held-out tree, cut into fragments of training trees; and the score of the parser `dop`."""

import math
from functools import partial

import streamlit as st

from explorer.app import controls, links, results, settings, work
from explorer.app.components.picture import show_picture
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.numbers import percent, probability
from explorer.app.text import alerting, say
from explorer.papers.dop.experiments.cutting import (
    CutTree,
    UsedFragment,
    cut_tree,
    good_example,
    unseen_trees,
)
from explorer.papers.dop.views import settings as link
from explorer.papers.dop.views.fragments import Card, gallery
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_MODEL, _BASELINE = "dop", "parent"


def show(treebank: Treebank) -> None:
    if not (trained := work.result(results.trained(treebank, _MODEL))):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        index = _pick_tree(treebank)
        scores = st.container()
    cut = work.Task("Cutting the tree", partial(cut_tree, trained, treebank.trees[index])).now()
    _say_share(cut, index in trained.indices)

    chosen = link.FRAGMENT.value if link.FRAGMENT.value <= len(cut.parts) else 0
    cards = [
        Card(part.fragment, _caption(part), "List its trees", str(number), number == chosen)
        for number, part in enumerate(cut.parts, start=1)
    ]
    if clicked := show_picture(gallery(cards), "dop-parts"):
        link.FRAGMENT.set(0 if int(clicked) == chosen else int(clicked))
        st.rerun()
    if chosen:
        _show_sources(treebank, cut.parts[chosen - 1])
    title = "A fragment starts at each lit node. @ is the rest of a long rule, and ~ an annotation"
    show_tree(Pane(title, cut.tree, cut.tops), "dop-cut")
    with scores, alerting():
        _show_scores(treebank)


def _pick_tree(treebank: Treebank) -> int:
    among = unseen_trees(treebank, settings.split())
    number = min(link.TREE.value, len(treebank))
    index = number - 1 if number else good_example(treebank, among)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        controls.tree_picker(treebank, index, among, link.TREE)
    return index


def _say_share(cut: CutTree, is_training: bool) -> None:
    kind = "training" if is_training else "unseen"
    if cut.log_tree == -math.inf:
        say("No training tree has its top label.", lead="The model cannot make this tree.")
        return
    size = count(len(cut.parts), "fragment")
    share = percent(math.exp(cut.log_derivation - cut.log_tree))
    say(
        f"It carries {share} of the tree's probability, {probability(cut.log_tree)}, which is a "
        f"sum over {_derivation_count(cut.derivations_log2)}. "
        "Click a fragment for the trees that it comes from.",
        lead=f"The likeliest derivation of this {kind} tree has {size}.",
    )


def _derivation_count(log2: int) -> str:
    if log2 < 40:
        return count(2**log2, "derivation")
    return f"over 10^{int(log2 * math.log10(2))} derivations"


def _caption(part: UsedFragment) -> str:
    seen = f"seen {part.occurrences:,}×" if part.occurrences else "new"
    return f"{seen}, {probability(part.log_probability)}"


def _show_sources(treebank: Treebank, part: UsedFragment) -> None:
    if not part.sources:
        say("No training tree has this fragment. Its probability comes from smoothing.")
        return
    rows = []
    for index in part.sources[: controls.PAGE_SIZE // 2]:
        number, words = str(index + 1), " ".join(treebank.trees[index].words())
        rows.append([Cell(number), Cell(words, number, "Open it on Trees", "words")])
    header = [Cell("Tree"), Cell("Some training sentences with this fragment", style="words")]
    if clicked := show_table(header, rows, "dop-sources", "list"):
        with links.opening("trees"):
            settings.TREE.set(int(clicked))


def _show_scores(treebank: Treebank) -> None:
    tasks = [results.evaluation(treebank, name) for name in (_BASELINE, _MODEL)]
    if found := work.all_results(tasks):
        baseline, own = found
        sentences = count(own.sentences, f"{settings.split().score_on} sentence")
        unparsed = f", {own.unparsed:,} unparsed" if own.unparsed else ""
        say(
            f"on {sentences}{unparsed}, with our own estimator. "
            f"The PCFG under {_BASELINE} scores {baseline.f1:.1f}.",
            lead=f"The parser {_MODEL} scores {own.f1:.1f} F1",
        )
