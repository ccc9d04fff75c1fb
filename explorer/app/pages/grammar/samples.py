"""Random trees from the treebank's grammar, or from the visitor's own."""

from collections.abc import Callable

import streamlit as st

from explorer.app import controls
from explorer.app.components.table import Cell
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.exports import table_downloads
from explorer.app.numbers import probability
from explorer.app.pages.cky.page import own_grammar
from explorer.app.pages.cky.settings import GRAMMAR
from explorer.app.pages.grammar import listing, settings
from explorer.app.pages.grammar.listing import close_row, name_cell
from explorer.app.tables import show_factors
from explorer.app.text import say
from explorer.evaluation.own_grammar import samples_of, with_epsilons
from explorer.parsing.pcfg.grammar import Grammar
from explorer.parsing.pcfg.sampling import MAX_PHRASES, Sample
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import MAX_LENGTH, Tree
from explorer.wording import count

_SEEDS = 10**9


def show(treebank: Treebank) -> None:
    """Sample from the visitor's own grammar if they have typed one, unless they choose."""
    whose = settings.SAMPLED.value or ("own" if GRAMMAR.value else "treebank")
    titles = {"treebank": "The treebank's", "own": "Yours"}
    with st.container(horizontal=True, vertical_alignment="center"):
        controls.choice("Grammar", settings.SAMPLED, titles, close_row(settings.SAMPLED), whose)
        spec = controls.transform_picker() if whose == "treebank" else None
    _show_controls(is_transformed=spec is not None)
    draw = settings.SEED.value, controls.PAGE_SIZE, settings.WORDS.value
    if spec is None:
        grammar = own_grammar()
        say("These come from the rules on the page CKY by hand, each drawn by its probability.")
        _show_samples(grammar, samples_of(grammar, *draw), with_epsilons)
    elif found := listing.sources(treebank, [spec]):
        estimate = found[0].estimate
        say(
            "Rules are drawn by their probability, and words from each tag's training words, "
            "whatever stands around them."
        )
        _show_samples(estimate.grammar, estimate.samples(*draw), estimate.pipeline.undo)


def _show_samples(grammar: Grammar, samples: list[Sample], undo: Callable[[Tree], Tree]) -> None:
    limit = settings.WORDS.value
    shown = {str(number): sample for number, sample in enumerate(samples, start=1)}
    opened = listing.open_row(shown)
    rows = [
        [
            name_cell(" ".join(sample.tree.words()), number, number == opened),
            Cell(probability(sample.log_probability), number),
        ]
        for number, sample in shown.items()
    ]
    sample = shown[opened]
    tree = sample.tree if settings.AS_DRAWN.value else undo(sample.tree)
    left, right = st.columns([2, 3], gap="medium")
    with left:
        listing.show_page(["Sentence", "P(tree)"], rows, samples)
        discarded = sum(sample.discarded for sample in samples)
        say(
            f"Discarded on the way: {count(discarded, 'tree')} of over {count(limit, 'word')} "
            f"or {MAX_PHRASES:,} phrases.",
            kind="small",
        )
    with right:
        show_tree(Pane(f"Sample {opened}", tree), key="sampled-tree")
    with st.expander("The probability, rule by rule"):
        say(
            f"The product of these is {probability(sample.log_probability)}. It is that of "
            "the tree as its rules built it, among trees of any size."
        )
        show_factors(grammar, {"Probability": sample.rules}, "sample-factors")
    controls.brackets_and_files({"sample": tree}, int(opened))
    values = [(" ".join(sample.tree.words()), sample.log_probability) for sample in samples]
    table_downloads("samples", ["Sentence", "ln P(tree)"], values, "grammar-table")


def _show_controls(is_transformed: bool) -> None:
    new_seed = close_row(settings.SEED)
    with st.container(horizontal=True, vertical_alignment="center"):
        following = (settings.SEED.value + 1) % _SEEDS
        st.button("Draw again", icon=":material/casino:", on_click=new_seed, args=(following,))
        for label, setting, least, most in (
            ("Seed", settings.SEED, 0, _SEEDS - 1),
            ("Maximum words", settings.WORDS, 1, MAX_LENGTH),
        ):
            st.text(label)
            widget = setting.widget(store=close_row(setting))
            controls.number_box(label, least, most, 130, **widget)
        if is_transformed:
            st.toggle("Before detransforming", **settings.AS_DRAWN.widget())
