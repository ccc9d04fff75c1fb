"""Random trees from a W-grammar, and the draws that never came to an end."""

from collections.abc import Sequence
from itertools import islice

import streamlit as st

from explorer.app import controls
from explorer.app.components.table import Cell, show_table
from explorer.app.numbers import probability
from explorer.app.text import say
from explorer.papers.wgrammars.model.derivation import Derivation
from explorer.papers.wgrammars.model.grammar import WGrammar
from explorer.papers.wgrammars.model.sampling import MAX_RULES, samples
from explorer.papers.wgrammars.views import settings as link
from explorer.papers.wgrammars.views.showing import show_both

LIMIT = f"A draw is stopped once it needs more than {MAX_RULES:,} rules."


def seed_controls() -> None:
    following = (link.SEED.value + 1) % link.SEEDS
    st.button("Draw again", icon=":material/casino:", on_click=_set_seed, args=(following,))
    st.text("Seed")
    widget = link.SEED.widget(store=_set_seed)
    st.number_input("Seed", 0, link.SEEDS - 1, label_visibility="collapsed", width=130, **widget)


def _set_seed(seed: int) -> None:
    link.SEED.set(seed)
    link.SAMPLE.reset()


def show_samples(grammar: WGrammar) -> None:
    drawn = list(islice(samples(grammar, link.SEED.value), controls.PAGE_SIZE))
    say(f"Rules of both levels are drawn by their probability. {LIMIT}")
    show_draws(drawn)


def show_draws(drawn: Sequence[Derivation | None]) -> None:
    ended = {number: one for number, one in enumerate(drawn, start=1) if one}
    opened = link.SAMPLE.value if link.SAMPLE.value in ended else next(iter(ended), 0)
    if opened:
        show_both(ended[opened], "w-sample")
    rows = []
    for number, one in enumerate(drawn, start=1):
        name = Cell(str(number), style="current" if number == opened else "")
        if one is None:
            stopped = Cell(f"Stopped: over {MAX_RULES:,} rules", style="words pending")
            rows.append([name, stopped, Cell(""), Cell("")])
        else:
            words = " ".join(one.tree.words()) or "ε"
            figures = Cell(f"{len(one.rules):,}"), Cell(probability(one.log_probability))
            rows.append([name, Cell(words, str(number), words, "words"), *figures])
    header = [Cell("Draw"), Cell("Sentence", style="words"), Cell("Rules"), Cell("P(derivation)")]
    if clicked := show_table(header, rows, key="w-draws", style="list"):
        link.SAMPLE.set(int(clicked))
        st.rerun()
