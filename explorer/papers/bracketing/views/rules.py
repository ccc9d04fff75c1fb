"""The list of rules, beside the sentences that one of them helps and harms."""

from collections.abc import Sequence

import streamlit as st

from explorer.app import controls, exports
from explorer.app.components.table import Cell, show_table
from explorer.app.text import say
from explorer.papers.bracketing.experiments.learning import Brackets
from explorer.papers.bracketing.experiments.rule_replay import Affected, helped_and_harmed
from explorer.papers.bracketing.model.notation import Entry
from explorer.papers.bracketing.model.options import Options
from explorer.papers.bracketing.views import learning, replay
from explorer.papers.bracketing.views import settings as link
from explorer.papers.bracketing.views.rotation import explain
from explorer.papers.bracketing.views.rule_table import show_rule_table
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_COLUMNS = "Gain", "Fixed", "Broken", "Held out"
_ROWS_IN_SIGHT, _MAX_LISTED = 4, 200


def show(treebank: Treebank) -> None:
    controls.introduce(
        "The learned rules, in the order in which they apply. Each adds or deletes a bracket (a "
        "“paren”) beside a tag. Click one."
    )
    if not (found := learning.current(treebank)):
        return
    brackets = found.scored
    if not brackets.test.rules:
        if found.is_edited:
            say("Your list has no rule that is switched on.")
        else:
            say("No rule gains enough. Learn from more sentences, or lower the minimum gain.")
        return
    position = min(link.RULE.value, len(brackets.test.rules)) - 1
    listing, sentences = st.columns([9, 5], gap="medium")
    with listing:
        _show_list(brackets, position)
    with sentences, st.container(gap="xsmall"):
        _show_rule(treebank, brackets, position)


def _show_list(brackets: Brackets, position: int) -> None:
    rules = brackets.test.rules
    pairs = zip(brackets.training.effects, brackets.test.effects, strict=True)
    gains = [(did.gain, did.fixed, did.broken, held.gain) for did, held in pairs]
    columns = {name: [f"{row[at]:,}" for row in gains] for at, name in enumerate(_COLUMNS)}
    if action := show_rule_table(list(map(Entry, rules)), columns, "rule-list", position):
        link.RULE.set(action.position + 1)
        st.rerun()
    unit = "brackets" if brackets.setup.options.scoring == Options.scoring else "points"
    say(
        f"Gain is {unit} fixed less {unit} broken in "
        f"{count(len(brackets.training_indices), 'training sentence')}. Held out is the gain in "
        f"{count(len(brackets.test_indices), 'other')}. The wedge marks where a rule acts.",
        kind="small",
    )
    rows = [(at + 1, str(rule), *gains[at]) for at, rule in enumerate(rules)]
    exports.table_downloads("bracketing-rules", ["Number", "Rule", *_COLUMNS], rows, "rule-list")


def _show_rule(treebank: Treebank, brackets: Brackets, position: int) -> None:
    rule = brackets.test.rules[position]
    say(explain(rule), lead=f"Rule {position + 1}.")
    titles = {"training": "Training sentences", "held-out": "Held-out sentences"}
    held_out = controls.choice("Sentences", link.AMONG, titles) == "held-out"
    groups = helped_and_harmed(treebank, brackets, position, held_out)
    for verb, affected in zip(("Helps", "Harms"), groups, strict=True):
        cut = f"The first {_MAX_LISTED} are listed." if len(affected) > _MAX_LISTED else ""
        say(cut, lead=f"{verb} {count(len(affected), 'sentence')}.")
        if affected and (clicked := _show_sentences(treebank, affected[:_MAX_LISTED], verb)):
            replay.open_tree(int(clicked), position + 1)
            st.rerun()
    if any(groups):
        say("Click a sentence to see the rule fire on it.", kind="small")


def _show_sentences(treebank: Treebank, affected: Sequence[Affected], key: str) -> str | None:
    rows = []
    for index, fixed, broken in affected:
        words = " ".join(treebank.trees[index].words())
        sentence = Cell(words, str(index), words, "words")
        rows.append([Cell(str(index + 1)), sentence, Cell(f"{fixed - broken:+}")])
    header = [Cell("Tree"), Cell("Sentence", style="words"), Cell("Gain")]
    with st.container(height=170 if len(rows) > _ROWS_IN_SIGHT else "content", border=False):
        return show_table(header, rows, key=f"rule-{key}", style="list small")
