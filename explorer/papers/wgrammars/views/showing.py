"""What several views show: a W-grammar's text, a hidden derivation, and random draws."""

from collections.abc import Sequence
from itertools import islice

import streamlit as st

from explorer.app import controls
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_beside
from explorer.app.numbers import probability
from explorer.app.text import say
from explorer.papers.wgrammars.model.derivation import MAX_RULES, Derivation, samples
from explorer.papers.wgrammars.model.grammar import WGrammar
from explorer.papers.wgrammars.model.notation import write_grammar
from explorer.papers.wgrammars.views import settings as link
from explorer.wording import count

_LINES_SHOWN, _LINES_UNSCROLLED = 300, 12
LIMIT = f"A draw is stopped once it needs more than {MAX_RULES:,} rules."


def show_grammar(grammar: WGrammar, name: str) -> None:
    """Show the text, with a button for the file `name`.wg. The name must be unique on the page."""
    text = write_grammar(grammar)
    lines = text.splitlines()
    size = size_of(grammar)
    if len(lines) > _LINES_SHOWN:
        size += f" The first {_LINES_SHOWN} lines are shown; the file has them all."
    is_long = len(lines) > _LINES_UNSCROLLED
    st.code("\n".join(lines[:_LINES_SHOWN]), language=None, height=300 if is_long else "content")
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.download_button(
            "W-grammar",
            text,
            f"{name}.wg",
            "text/plain",
            f"w-download-{name}",
            on_click="ignore",
            icon=":material/download:",
        )
        say(size, kind="small")


def show_both(derivation: Derivation, key: str, spliced: int = 0) -> None:
    """Draw a derivation, with so many variables spliced out, beside its w-tree."""
    title = f"Derivation, {spliced} removed" if spliced else "Hidden derivation"
    hidden = Pane(title, *derivation.picture(spliced))
    show_beside([hidden, Pane("Visible tree", derivation.visible)], key)


def size_of(grammar: WGrammar) -> str:
    return (
        f"{count(len(grammar.pseudo_rules), 'pseudo-rule')} and "
        f"{count(len(grammar.meta_rules), 'meta-rule')}"
        f"{', an excerpt' if grammar.is_excerpt else ''}."
    )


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
    """List random draws, and draw the one that is open. A draw that was stopped is None."""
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
            numbers = Cell(f"{len(one.rules):,}"), Cell(probability(one.log_probability))
            rows.append([name, Cell(words, str(number), words, "words"), *numbers])
    header = [Cell("Draw"), Cell("Sentence", style="words"), Cell("Rules"), Cell("P(derivation)")]
    if clicked := show_table(header, rows, key="w-draws", style="list"):
        link.SAMPLE.set(int(clicked))
        st.rerun()
