"""One grammar's totals, rules and labels."""

from collections.abc import Iterable, Mapping
from functools import partial

import streamlit as st

from explorer.app import controls
from explorer.app.components.table import Cell, show_table
from explorer.app.exports import file_button, table_downloads
from explorer.app.pages.grammar import listing, settings
from explorer.app.pages.grammar.listing import Source, bar_cell, close_row, name_cell
from explorer.app.settings.kinds import Setting
from explorer.app.text import say
from explorer.evaluation.estimation import Estimate, Share, select
from explorer.parsing.pcfg.entropy import label_entropy
from explorer.parsing.pcfg.grammar import Grammar, Rule
from explorer.parsing.pcfg.notation import write_grammar, write_rule
from explorer.wording import count

_LISTS = {"all": "Rules", "once": "Seen once", "unseen": "Unseen", "labels": "Labels"}
_HINTS = {
    "Seen once": "Rules that only one phrase in training uses.",
    "Entropy": "How hard a tree is to guess: the yes-or-no questions that it takes, on average.",
    "New trees it can build": "Held-out trees that use no rule outside the grammar.",
}


def show(source: Source) -> None:
    found, grammar = source.estimate, source.grammar
    _show_totals(found)
    with st.container(horizontal=True, vertical_alignment="center"):
        chosen = controls.choice("List", settings.LIST, _LISTS, _open_list)
        if chosen == "unseen":
            rules = _filter(dict(found.unseen.most_common()))
        elif chosen != "labels":
            listed = found.seen_once if chosen == "once" else grammar.rules
            rules = _filter({rule: grammar.counts[rule] for rule in listed})
    if chosen == "labels":
        _show_labels(grammar)
    elif rules:
        _show_rules(source, rules, is_unseen=chosen == "unseen")
    elif chosen == "unseen" and not found.unseen:
        say("The grammar has every held-out rule." if found.coverage else "No tree is held out.")
    else:
        say("No rule in this list passes these filters.")
    write = partial(write_grammar, grammar)
    file_button("Grammar in NLTK's notation", write, "grammar.pcfg", "text/plain", "grammar-file")
    _explain(found)


def _open_list(name: str) -> None:
    close_row(settings.LIST)(name)
    for setting in settings.LHS, settings.SYMBOL, settings.LEAST:
        setting.reset()


def _show_totals(found: Estimate) -> None:
    totals = {
        "Rules": Cell(f"{len(found.grammar):,}", "all"),
        "Labels": Cell(f"{len(found.grammar.expansions):,}", "labels"),
        "Seen once": Cell(f"{len(found.seen_once):,}", "once"),
        "Entropy": Cell(f"{found.entropy:.1f} bits a tree", "labels"),
    }
    if coverage := found.coverage:
        totals["New trees it can build"] = _covered(coverage.trees)
        totals["Their phrases covered"] = _covered(coverage.tokens)
        totals["Their rules covered"] = _covered(coverage.types)
    header = [Cell(title, hint=_HINTS.get(title, ""), style="left") for title in totals]
    row = [Cell(cell.text, cell.action, cell.hint, "left") for cell in totals.values()]
    if clicked := show_table(header, [row], key="grammar-totals", style="numeric"):
        _open_list(clicked)
        st.rerun()
    if not found.coverage:
        say("The treebank is too small to split: every tree trains, and none is held out.")


def _covered(share: Share) -> Cell:
    return Cell(f"{share.percent:.1f}% of {share.total:,}", "unseen", f"{share.covered:,} covered")


def _filter(counts: Mapping[Rule, int]) -> list[Rule]:
    _pick("Left-hand side", settings.LHS, (rule.lhs for rule in counts))
    symbols = dict.fromkeys(symbol for rule in counts for symbol in rule.rhs)
    _pick("Symbol on the right", settings.SYMBOL, map(str, symbols))
    st.text("Count ≥")
    controls.number_box(
        "Least count", 1, 10**9 - 1, 80, **settings.LEAST.widget(store=close_row(settings.LEAST))
    )
    return select(counts, settings.LHS.value, settings.SYMBOL.value, settings.LEAST.value)


def _pick(label: str, setting: Setting[str], names: Iterable[str]) -> None:
    """Show a filter. A name from another grammar stays in it, to show why nothing passes."""
    controls.menu(
        label,
        ["", *names, setting.value],
        210,
        format_func=lambda name: name or f"Any {label.lower()}",
        **setting.widget(store=close_row(setting)),
    )


def _show_rules(source: Source, rules: list[Rule], is_unseen: bool) -> None:
    grammar = source.grammar
    counts = source.estimate.unseen if is_unseen else grammar.counts
    shown = {write_rule(rule): rule for rule in listing.page_of(rules)}
    opened = listing.open_row(shown)
    rows = [
        [
            name_cell(str(rule), name, name == opened),
            Cell(f"{counts[rule]:,}", name),
            bar_cell(f"{grammar.probability(rule):.3g}", grammar.probability(rule), name),
        ]
        for name, rule in shown.items()
    ]
    header = ["Rule", "Held-out uses" if is_unseen else "Count", "Probability"]
    left, right = st.columns([9, 11], gap="medium")
    with left:
        listing.show_page([count(len(rules), "rule"), *header[1:]], rows, rules)
    with right:
        rule = shown[opened]
        division = f"{counts[rule]:,} ÷ {grammar.totals[rule.lhs]:,}"
        arithmetic = "unseen" if is_unseen else f"{division} = {grammar.probability(rule):.3g}"
        listing.show_examples(source, [rule], f"{rule}   ({arithmetic})")
    values = [(str(rule), counts[rule], grammar.probability(rule)) for rule in rules]
    table_downloads("rules", header, values, "grammar-table")


def _show_labels(grammar: Grammar) -> None:
    header = ["Label", "Count", "Rules", "Entropy, bits"]
    values = [
        (label, grammar.totals[label], len(rules), label_entropy(grammar, label))
        for label, rules in grammar.expansions.items()
    ]
    most = max(bits for *_, bits in values) or 1
    rows = [
        [
            name_cell(label, label),
            Cell(f"{total:,}", label),
            Cell(f"{rules:,}", label),
            bar_cell(f"{bits:.2f}", bits / most, label),
        ]
        for label, total, rules, bits in listing.page_of(values)
    ]
    left, right = st.columns([3, 2], gap="medium")
    with left:
        listing.show_page(header, rows, values, _open_label)
    with right:
        say(
            "A label with one rule has 0 bits: its children are certain. Each further bit is like "
            "doubling the number of equally likely rules. Click a label to see its rules.",
            lead="Entropy.",
        )
    table_downloads("labels", header, values, "grammar-table")


def _open_label(label: str) -> None:
    _open_list("all")
    settings.LHS.set(label)


def _explain(found: Estimate) -> None:
    with st.expander("What the numbers mean"):
        say(
            f"Each phrase in the {count(found.training_trees, 'training tree')}, with its "
            "children, is one use of a rule. Its probability is its share of its label's uses.",
            lead="Rules.",
        )
        say(
            "The bits that it takes, on average, to say which of the grammar's trees is meant. "
            "It equals the mean of −log₂ P(tree) over the training trees. Words are not counted.",
            lead="Entropy.",
        )
        say(
            "The new trees are the held-out ones. The grammar can build one if it has all its "
            "rules; no other can be parsed exactly. A phrase is covered if its rule is.",
            lead="Coverage.",
        )
