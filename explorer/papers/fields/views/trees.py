"""A field over the treebank's small trees: what it finds, and what that does to its sampler."""

from dataclasses import replace
from functools import partial

import streamlit as st

from explorer.app import controls, settings, work
from explorer.app.components.table import Cell
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.numbers import percent
from explorer.app.tables import show_numbers
from explorer.app.text import alert, say
from explorer.app.work import Task
from explorer.papers.fields.experiments.trees import TreeField, induce_over_trees
from explorer.papers.fields.views import gallery
from explorer.papers.fields.views import settings as link
from explorer.papers.fields.views.charts import by_features
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_PER_ROW = 6
_THEORY = """
A PCFG is an attribute-value grammar with no equations, so the same induction runs here. The grammar
is read off the small training trees, with tags for leaves. An arc's number is the child's place.

The PCFG already has the right mean count of whatever lies inside one rule. So candidates here may
have two arcs from the start, and must occur in 3% of the trees. Leaving out large derivations also
makes the PCFG's trees too small, and a single node often comes first to mend that.

Every proposal comes from the PCFG. The further the field moves from it, the more proposals are
rejected, and the fewer independent trees the sample is worth. Abney ends his paper by asking
whether sampling will be practicable: the last two curves are this treebank's answer. They, and Z,
are measured on proposals that the weights were not fitted to.
"""


def show(treebank: Treebank) -> None:
    bar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with bar, st.popover("Options", icon=":material/tune:"):
        link.TREE_LIMITS.show("phrases", label="Most phrases in a tree")
        link.TREE_LIMITS.show("tree_features", label="Most features")
        link.OPTIONS.show("samples", step=5000)
        link.OPTIONS.show("seed")
    if found := work.result(task(treebank)):
        with bar:
            say(
                f"A field corrects the PCFG of {count(len(found.trees), 'training tree')} with at "
                f"most {link.TREE_LIMITS.value.phrases} phrases, by sampling."
            )
        _show_curves(found)
        if len(found.points) > 1:
            _show_features(treebank, found)
        else:
            alert("No feature gains more than the sample's noise: the PCFG stays.", "warning")
    with st.expander("The method, and the paper's open question"):
        st.markdown(_THEORY)


def task(treebank: Treebank) -> Task[TreeField]:
    phrases, features = link.TREE_LIMITS.value.phrases, link.TREE_LIMITS.value.tree_features
    chosen = replace(link.OPTIONS.value, start="erf", features=features)
    return Task(
        "A field over small trees",
        partial(induce_over_trees, treebank, settings.split(), phrases, chosen),
        seconds=phrases / 10 * (1 + chosen.samples / 1500 + features / 4),
        is_stored=True,
    )


def _show_curves(found: TreeField) -> None:
    points, last = found.points, found.points[-1]
    gains = {"Training": [point.training_gain for point in points]}
    if found.held_out:
        gains["Held-out"] = [point.held_out_gain or 0 for point in points]
    rates = {"Rate": [point.acceptance_rate for point in points]}
    sizes = {"Size": [point.effective_size for point in points]}
    gain = f"{last.training_gain:.2f} ± {last.error:.2f} nats a tree"
    panels = [
        ("Training gain:", gain, gains, "linear"),
        ("Proposals accepted:", percent(last.acceptance_rate), rates, "percent"),
        ("Effective sample:", f"{last.effective_size:,.0f} of {found.samples:,}", sizes, "log"),
    ]
    for column, (lead, text, curves, scale) in zip(st.columns(3), panels, strict=True):
        with column, st.container(gap="xxsmall"):
            say(text, lead)
            st.altair_chart(by_features(curves, "", scale=scale, height=190), width="stretch")


def _open(number: int) -> None:
    link.TREE_FEATURE.set(number)
    link.TREE_EXAMPLE.reset()


def _show_features(treebank: Treebank, found: TreeField) -> None:
    added = [point.stage.added for point in found.points if point.stage.added]
    opened = min(link.TREE_FEATURE.value, len(added))
    say(
        "The features as they were found, with their counts in 100 training trees and in 100 that "
        "the PCFG makes. An arc's number is the child's place.",
        kind="small",
    )
    for index, card in enumerate(gallery.cards(len(added), _PER_ROW)):
        candidate = added[index]
        with card:
            real, expected = 100 * candidate.in_corpus, 100 * found.under_pcfg[index]
            say(f"Trees {real:.1f}\nPCFG {expected:.1f}", f"{index + 1}.", "small")
            with st.container(height="stretch", vertical_alignment="center"):
                gallery.show_dag(candidate.feature, f"tree-feature-{index}", 140)
            is_open = opened == index + 1
            st.button(
                "Close" if is_open else "Its trees",
                f"tree-feature-open-{index}",
                on_click=_open,
                args=(0 if is_open else index + 1,),
                type="primary" if is_open else "secondary",
                width="stretch",
            )
        is_row_full = index % _PER_ROW == _PER_ROW - 1 or index == len(added) - 1
        if is_row_full and opened and (opened - 1) // _PER_ROW == index // _PER_ROW:
            _show_example(treebank, found, opened - 1)
    if not found.points[-1].stage.selection.can_improve:
        ended = "No other feature gains more than the sample's noise. More samples may find one."
        say(ended, kind="small")
    for warning in found.points[-1].stage.warnings:
        alert(warning, "warning")
    _show_table(found)


def _show_example(treebank: Treebank, found: TreeField, index: int) -> None:
    feature = found.points[-1].stage.field.features[index]
    places = found.examples(feature)
    at = min(link.TREE_EXAMPLE.value, len(places)) - 1
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        controls.step_button("Previous", link.TREE_EXAMPLE, range(len(places)), at - 1)
        controls.step_button("Next", link.TREE_EXAMPLE, range(len(places)), at + 1)
        say(f"{at + 1} of {count(len(places), 'tree')} with {feature}.")
    number, covered = found.trees[places[at]], found.covered_nodes(treebank, places[at], feature)
    show_tree(Pane(f"Tree {number + 1}", treebank.trees[number], covered), key="field-tree")


def _show_table(found: TreeField) -> None:
    titles = "Feature", "Final weight", "Training gain", "Held-out gain", "Accepted", "Effective"
    final = found.points[-1].stage.field
    rows = []
    for index, point in enumerate(found.points[1:]):
        held_out = point.held_out_gain
        numbers = (
            f"{final.weights[index]:,.2f}",
            f"{point.training_gain:.2f} ± {point.error:.2f}",
            "" if held_out is None else f"{held_out:.2f} ± {point.held_out_error:.2f}",
            percent(point.acceptance_rate),
            f"{point.effective_size:,.0f}",
        )
        rows.append([Cell(str(final.features[index]), str(index + 1)), *map(Cell, numbers)])
    note = (
        "Gains are totals so far, in nats for each tree, ± one standard error. "
        "The held-out ones rest on the "
        f"{count(found.held_out, f'small {settings.split().score_on} tree')} that the PCFG can "
        f"derive. It has {count(found.rules, 'rule')}, and {percent(found.kept_share)} of its "
        "derivations are small enough."
    )
    if clicked := show_numbers("tree-field", [Cell(title) for title in titles], rows, note=note):
        _open(int(clicked))
        st.rerun()
