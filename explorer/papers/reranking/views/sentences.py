"""One sentence: the field's choice beside the grammar's and gold, and what decided it."""

import streamlit as st

from explorer.app import controls
from explorer.app.components.viewer import Pane, show_against_gold, show_tree
from explorer.app.text import say
from explorer.papers.reranking.experiments.review import Chooser, Contest, Reason, Review
from explorer.papers.reranking.model.field import Field
from explorer.papers.reranking.views import settings as link
from explorer.papers.reranking.views.pictures import Card, describe, show_cards
from explorer.wording import count

VERDICTS = {"better": "Better", "worse": "Worse", "level": "Level", "kept": "Kept"}
_REASONS, _MAX_AGAINST = 5, 2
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
    contests = _group(review, column)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if column is None:
            titles = {key: f"{name} ({len(review.where(key)):,})" for key, name in VERDICTS.items()}
            controls.choice("The field's choice is", link.VERDICT, titles, _choose)
        else:
            st.button("All sentences", icon=":material/close:", on_click=link.FEATURE.reset)
            say(f"Only {describe(field, column)}", kind="small")
        st.space("stretch")
        controls.choice("Beside it", link.THIRD, {"base": "PCFG", "oracle": "Oracle"})
        position = _stepper(contests)
    if not contests:
        say("No held-out sentence is of this kind.")
        return
    _show_contest(field, contests[position], column)
    by_index = {contest.index: contest for contest in contests}
    columns = {
        "Rank chosen": lambda at: str(by_index[at].ranks.get("field", -1) + 1 or "no parse"),
        "F1, PCFG": lambda at: f"{by_index[at].scores['base'].f1:.1f}",
        "F1, field": lambda at: f"{by_index[at].scores['field'].f1:.1f}",
    }
    controls.sentence_list(
        lambda at: by_index[at].gold, link.SENTENCE, list(by_index), position, columns
    )
    shown = contests[position]
    trees = {str(chooser): tree for chooser, tree in shown.trees.items()}
    controls.brackets_and_files({"gold": shown.gold} | trees, shown.index + 1)


def _group(review: Review, column: int | None) -> list[Contest]:
    """A sentence named in a link opens under its own verdict, and no verdict opens empty."""
    if column is None:
        named = [one for one in review.contests if one.index + 1 == link.SENTENCE.value]
        if named or not review.where(link.VERDICT.value):
            link.VERDICT.set((named or review.contests)[0].verdict)
    return review.where(link.VERDICT.value, column)


def _stepper(contests: list[Contest]) -> int:
    def awkwardness(at: int) -> int:
        return (
            abs(len(contests[at].gold.tokens()) - _READABLE) + contests[at].scores["field"].errors
        )

    indices, wanted = [contest.index for contest in contests], link.SENTENCE.value - 1
    if wanted in indices:
        position = indices.index(wanted)
    else:
        position = min(range(len(indices)), key=awkwardness, default=0)
    controls.step_button("Previous", link.SENTENCE, indices, position - 1)
    st.text(f"{min(position + 1, len(indices)):,} of {len(indices):,}")
    controls.step_button("Next", link.SENTENCE, indices, position + 1)
    return position


def _show_contest(field: Field, contest: Contest, column: int | None) -> None:
    lead, gold = f"Tree {contest.index + 1:,}.", Pane("Gold", contest.gold)
    if not contest.size:
        say("The PCFG has no parse, so there is nothing to choose among.", lead)
        show_tree(gold, "rerank-trees")
        return
    if contest.reasons:
        _show_reasons(field, contest, column, lead)
    else:
        say(f"The field keeps the first of {count(contest.size, 'parse')}.", lead)

    def pane(who: Chooser, name: str) -> Pane:
        title = f"{name}: no. {contest.ranks[who] + 1}, F1 {contest.scores[who].f1:.0f}"
        return Pane(title, contest.trees[who])

    other = pane("oracle", "Oracle") if link.THIRD.value == "oracle" else pane("base", "PCFG")
    show_against_gold(gold, [other, pane("field", "Field")], "rerank-trees")


def _show_reasons(field: Field, contest: Contest, column: int | None, lead: str) -> None:
    # The question is why the winner won, so what spoke against it must not fill the row.
    lesser = [reason for reason in contest.reasons if reason.points < 0][_MAX_AGAINST:]
    reasons = sorted(contest.reasons, key=lambda one: (one.column != column, one in lesser))
    shown, rest = reasons[:_REASONS], reasons[_REASONS:]
    shown.sort(key=lambda reason: -reason.points)
    margin, others = (sum(reason.points for reason in some) for some in (reasons, rest))
    say(
        f"The field puts parse {contest.ranks['field'] + 1} of {contest.size} ahead of the PCFG's "
        f"first by {margin:.2f}. These count most"
        + (f"; {len(rest):,} more add up to {others:+z.2f}." if rest else "."),
        lead,
    )
    cards = [Card(reason.column, reason.points, _note(field, reason)) for reason in shown]
    if (clicked := show_cards(field, cards, "rerank-reasons")) is not None:
        link.FEATURE.set(clicked + 1)
        link.SENTENCE.set(contest.index + 1)
        st.rerun()


def _note(field: Field, reason: Reason) -> str:
    weight, size = f"weight {field.weights[reason.column]:+.2f}", abs(reason.difference)
    if reason.column < len(field.models):
        return f"{size:.1f} {'higher' if reason.difference > 0 else 'lower'}, {weight}"
    return f"{size:.0f} {'more' if reason.difference > 0 else 'fewer'}, {weight}"
