"""The view Two levels: a hidden derivation becomes its visible tree, one variable at a time."""

from collections import Counter
from itertools import islice

import streamlit as st

from explorer.app import controls
from explorer.app.components.table import Cell, show_table
from explorer.app.numbers import probability
from explorer.app.text import alerting, say
from explorer.papers.wgrammars.model.derivation import Derivation
from explorer.papers.wgrammars.model.grammar import Variable
from explorer.papers.wgrammars.model.parsing import Parsing, Reading
from explorer.papers.wgrammars.views import settings as link
from explorer.papers.wgrammars.views import source
from explorer.papers.wgrammars.views.showing import show_both
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_THEORY = """
A constrained W-grammar has two levels of rule. A **pseudo-rule** rewrites a nonterminal, and its
body may hold **variables**, each at most once. **Meta-rules** rewrite the variables away, and what
is left is a **w-rule**. Only w-rules show in the tree, so a few rules give flat trees of any width,
which no context-free grammar can do.

Read both levels as ordinary rules, and you have the **underlying PCFG**, whose trees are the hidden
derivations. The function **Γ** splices out their variables. A visible tree's probability is the sum
over all the derivations that Γ maps to it.

The formalism is that of the thesis chapter *Constrained W-Grammars*, and the adjectives are its
Figures 4.1 and 4.3.
"""


def show(treebank: Treebank) -> None:
    controls.introduce(
        "An ordinary rule has a fixed number of children. This grammar builds a phrase of any "
        "width in hidden steps (left). Take away the boxed helper nodes, called variables, and "
        "you have the visible tree (right)."
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        source.example_menu()
        source.sentence_box()
    with alerting():
        reading, derivation = chosen_derivation(source.current_parsing())
        spliced = min(link.SPLICED.value, len(derivation.meta_rules))
        _stepper(derivation, spliced)
        show_both(derivation, "w-splice", spliced)
        _show_factors(reading, derivation)
        trees = {"derivation": derivation.picture(spliced).tree, "tree": derivation.visible}
        controls.brackets_and_files(trees, link.READING.value)
    with st.expander("What the two levels are"):
        st.markdown(_THEORY)


def chosen_derivation(parsing: Parsing) -> tuple[Reading, Derivation]:
    """Return the w-tree and derivation that the settings name, or the last if there are fewer."""
    reading = parsing.readings[min(link.READING.value, len(parsing.readings)) - 1]
    *_, derivation = islice(reading.derivations(), link.DERIVATION.value)
    return reading, derivation


def _stepper(derivation: Derivation, spliced: int) -> None:
    rules = derivation.meta_rules
    is_done = spliced == len(rules)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.button(
            "Back",
            icon=":material/chevron_left:",
            disabled=not spliced,
            on_click=link.SPLICED.set,
            args=(spliced - 1,),
        )
        st.button(
            "Start again" if is_done and rules else "Remove a variable",
            key="w-splice-on",
            type="secondary" if is_done else "primary",
            icon=":material/replay:" if is_done and rules else ":material/content_cut:",
            disabled=not rules,
            on_click=link.SPLICED.set,
            args=(0 if is_done else spliced + 1,),
        )
        if not rules:
            say("This derivation has no variables, so it is the visible tree already.")
        elif is_done:
            say("No variable is left, and the two trees are the same.", lead="Done.")
        else:
            rule = rules[spliced]
            outcome = "goes, and its children take its place" if rule.body else "is empty, and goes"
            lead = f"Variable {spliced + 1} of {len(rules)}."
            say(f"The first {rule.lhs} from the top {outcome}.", lead=lead)


def _show_factors(reading: Reading, derivation: Derivation) -> None:
    own, whole = probability(derivation.log_probability), probability(reading.log_probability)
    if len(list(islice(reading.derivations(), 2))) == 1:
        others = "No other steps build this tree, so the tree has the same."
    else:
        others = f"Other steps build the same tree, and all sum to {whole}. Grammar lists them."
    say(others, lead=f"These steps have probability {own}.")
    rows = [
        [
            Cell(str(rule)),
            Cell("meta-rule" if isinstance(rule.lhs, Variable) else "pseudo-rule", style="left"),
            Cell(str(times)),
            Cell(f"{rule.probability:.4g}"),
        ]
        for rule, times in Counter(derivation.rules).items()
    ]
    header = [Cell("Rule"), Cell("Level", style="left"), Cell("Uses"), Cell("Probability")]
    with st.expander(f"The product of {count(len(derivation.rules), 'rule')}"):
        show_table(header, rows, key="w-factors", style="numeric")
