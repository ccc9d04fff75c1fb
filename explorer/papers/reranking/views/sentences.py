"""One sentence: the field's choice beside the grammar's and gold, and what decided it."""

import streamlit as st

from explorer.app import controls
from explorer.app.components.viewer import Pane, show_against_gold, show_tree
from explorer.app.text import say
from explorer.papers.reranking.experiments.review import Comparison, Contribution, Method, Review
from explorer.papers.reranking.model.field import Field
from explorer.papers.reranking.views import settings as link
from explorer.papers.reranking.views.pictures import Card, describe, show_cards
from explorer.wording import count

VERDICTS = {"better": "Better", "worse": "Worse", "level": "Tied", "kept": "Kept"}
_MAX_CARDS, _MAX_AGAINST = 5, 2
_READABLE = 8
"""The view opens on a sentence of about this many words, whose three trees fit."""


def open_sentences(verdict: str = "better", column: int | None = None) -> None:
    _choose(verdict, column)
    link.PART.set("sentences")
    st.rerun()


def _choose(verdict: str, column: int | None = None) -> None:
    link.VERDICT.set(verdict)
    link.FEATURE.set(0 if column is None else column + 1)
    link.SENTENCE.reset()


def show(review: Review) -> None:
    field = review.field
    column = link.FEATURE.value - 1 if 0 < link.FEATURE.value <= len(field.weights) else None
    comparisons = _group(review, column)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if column is None:
            titles = {key: f"{name} ({len(review.where(key)):,})" for key, name in VERDICTS.items()}
            controls.choice("The field's choice is", link.VERDICT, titles, _choose)
        else:
            st.button("All sentences", icon=":material/close:", on_click=link.FEATURE.reset)
            say(f"Only {describe(field, column)}", kind="small")
        st.space("stretch")
        controls.choice("Beside it", link.BESIDE, {"base": "PCFG", "oracle": "Oracle"})
        position = _stepper(comparisons)
    if not comparisons:
        say("No held-out sentence is of this kind.")
        return
    _show_comparison(field, comparisons[position], column)
    by_index = {comparison.index: comparison for comparison in comparisons}
    columns = {
        "Rank chosen": lambda at: str(by_index[at].ranks.get("field", -1) + 1 or "no parse"),
        "F1, PCFG": lambda at: f"{by_index[at].scores['base'].f1:.1f}",
        "F1, field": lambda at: f"{by_index[at].scores['field'].f1:.1f}",
    }
    controls.sentence_list(
        lambda at: by_index[at].gold, link.SENTENCE, list(by_index), position, columns
    )
    shown = comparisons[position]
    trees = {str(method): tree for method, tree in shown.trees.items()}
    controls.brackets_and_files({"gold": shown.gold} | trees, shown.index + 1)


def _group(review: Review, column: int | None) -> list[Comparison]:
    """Return the sentences to step through. One that a link names opens under its own verdict."""
    if column is None:
        named = [one for one in review.comparisons if one.index + 1 == link.SENTENCE.value]
        if named or not review.where(link.VERDICT.value):
            link.VERDICT.set((named or review.comparisons)[0].verdict)
    return review.where(link.VERDICT.value, column)


def _stepper(comparisons: list[Comparison]) -> int:
    def awkwardness(at: int) -> int:
        one = comparisons[at]
        return abs(len(one.gold.tokens()) - _READABLE) + one.scores["field"].errors

    indices, wanted = [comparison.index for comparison in comparisons], link.SENTENCE.value - 1
    if wanted in indices:
        position = indices.index(wanted)
    else:
        position = min(range(len(indices)), key=awkwardness, default=0)
    controls.step_button("Previous", link.SENTENCE, indices, position - 1)
    st.text(f"{min(position + 1, len(indices)):,} of {len(indices):,}")
    controls.step_button("Next", link.SENTENCE, indices, position + 1)
    return position


def _show_comparison(field: Field, comparison: Comparison, column: int | None) -> None:
    lead, gold = f"Tree {comparison.index + 1:,}.", Pane("Gold", comparison.gold)
    if not comparison.size:
        say("The PCFG has no parse, so there is nothing to choose among.", lead)
        show_tree(gold, "rerank-trees")
        return
    if comparison.contributions:
        _show_contributions(field, comparison, column, lead)
    else:
        say(f"The field keeps the first of {count(comparison.size, 'parse')}.", lead)

    def pane(method: Method, name: str) -> Pane:
        title = f"{name}: no. {comparison.ranks[method] + 1}, F1 {comparison.scores[method].f1:.0f}"
        return Pane(title, comparison.trees[method])

    other = pane("oracle", "Oracle") if link.BESIDE.value == "oracle" else pane("base", "PCFG")
    show_against_gold(gold, [other, pane("field", "Field")], "rerank-trees")


def _show_contributions(
    field: Field, comparison: Comparison, column: int | None, lead: str
) -> None:
    # The question is why this parse was chosen, so features against it must not fill the row.
    every = list(comparison.contributions.values())
    lesser = [one for one in every if one.points < 0][_MAX_AGAINST:]
    every.sort(key=lambda one: (one.column != column, one in lesser))
    shown, rest = sorted(every[:_MAX_CARDS], key=lambda one: -one.points), every[_MAX_CARDS:]
    margin, others = (sum(one.points for one in some) for some in (every, rest))
    more = f"; the rest, {len(rest):,} in all, add {others:+z.2f}" if rest else ""
    say(
        f"The field puts parse {comparison.ranks['field'] + 1} of {comparison.size} ahead of the "
        f"PCFG's first by {margin:.2f}. These count most{more}.",
        lead,
    )
    cards = [Card(one.column, one.points, _note(field, one)) for one in shown]
    if (clicked := show_cards(field, cards, "rerank-contributions")) is not None:
        link.FEATURE.set(clicked + 1)
        link.SENTENCE.set(comparison.index + 1)
        st.rerun()


def _note(field: Field, one: Contribution) -> str:
    weight, size = f"weight {field.weights[one.column]:+.2f}", abs(one.difference)
    if one.column < len(field.models):
        return f"{size:.1f} {'higher' if one.difference > 0 else 'lower'}, {weight}"
    return f"{size:.0f} {'more' if one.difference > 0 else 'fewer'}, {weight}"
