"""The view Flat rules, which shows a clause turning into its rule, and tables about such rules."""

from bisect import bisect_left

import streamlit as st

from explorer.app import controls, exports
from explorer.app.components.viewer import Pane, show_beside, show_pair, show_tree
from explorer.app.text import say
from explorer.papers.frames.experiments import clauses
from explorer.papers.frames.experiments.data import FrameData
from explorer.papers.frames.model.flat import Occurrence
from explorer.papers.frames.model.frame import written
from explorer.papers.frames.views import rule_patterns, training
from explorer.papers.frames.views import settings as link
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_PARTS = {
    "clause": "From tree to rule",
    "counts": "How many are new",
    "pairs": "Related frames",
    "neighbours": "Rare neighbours",
}
_THEORY = """
From each clause, go down through first verb phrases. The first verb of the lowest is the **head**.
Everything that hangs off this spine, punctuation included, is a **dependent**, and the **flat
rule** lists them all around the head. A **frame** is a rule with a blank for its head.

Other verbs on the spine become AUX. Of the function tags only LOC, PRD and TMP stay. A label seen
under 5 times in training loses its function tags, or else becomes OTHER. Where verb phrases are
coordinated, the rule follows the first.
"""


def show(treebank: Treebank) -> None:
    controls.introduce(
        "The model learns from flat rules: a clause's verb with all the phrases around it. With "
        "the verb left blank, a rule is a frame."
    )
    data = training.data(treebank)
    row = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
    with row:
        part = controls.choice("Part", link.RULES_PART, _PARTS)
    if part == "counts":
        rule_patterns.show_counts(data)
    elif part == "pairs":
        rule_patterns.show_pairs(data)
    elif part == "neighbours":
        rule_patterns.show_neighbours(treebank, data)
    else:
        with row:
            st.space("stretch")
            index, position = _pick_tree(data, len(treebank))
        _show_tree(data, index, position)


def show_example(treebank: Treebank) -> None:
    """Show a clause and its flat rule, for a page whose model is not trained yet."""
    example = clauses.good_example(training.data(treebank))
    say(
        f"The model learns from flat rules such as this one, {example.rule}. It draws a graph of "
        "the edits that lead from the frames that a verb had to those that it never had."
    )
    panes = [Pane("A clause", example.clause), Pane("Its flat rule", example.flat_tree())]
    show_beside(panes, "flat-example")


def _pick_tree(data: FrameData, trees: int) -> tuple[int, int]:
    """Let the visitor pick a tree. Return its index, and the chosen clause's place in it."""
    if link.TREE.value:
        index, position = min(link.TREE.value, trees) - 1, link.CLAUSE_NUMBER.value - 1
    else:
        example = clauses.good_example(data)
        index, position = example.index, clauses.clauses_in(data, example.index).index(example)
    among = sorted({found.index for found in clauses.all_clauses(data)})
    before, after = bisect_left(among, index) - 1, bisect_left(among, index + 1)

    def step(label: str, to: int) -> None:
        exists = 0 <= to < len(among)
        st.button(label, disabled=not exists, on_click=lambda: _open(among[to] + 1))

    step("Previous", before)
    st.number_input(
        "Tree number",
        1,
        trees,
        label_visibility="collapsed",
        icon=":material/account_tree:",
        width=104,
        **link.TREE.widget(index + 1, _open),
    )
    step("Next", after)
    return index, position


def _open(tree: int, clause: int = 1) -> None:
    link.TREE.set(tree)
    link.CLAUSE_NUMBER.set(clause)


def _show_tree(data: FrameData, index: int, position: int) -> None:
    if not (own := clauses.clauses_in(data, index)):
        say(f"Tree {index + 1} has no clause with a verb, so it gives no flat rule.")
        return
    position = min(position, len(own) - 1)
    found = own[position]
    before, after = Pane("The clause", found.clause), Pane("Flattened", found.flat_tree())
    heading, picker = st.columns([3, 1], vertical_alignment="center")
    with heading:
        say(
            f"The head is “{found.rule.head}”, and the frame is {written(found.rule.frame)}",
            lead=f"{after.tree.label} → {found.rule}\u2003",
        )
    with picker:
        if len(own) > 1:
            st.selectbox(
                "Clause",
                range(1, len(own) + 1),
                format_func=lambda at: f"Clause {at} of {len(own)}: {own[at - 1].rule.head}",
                label_visibility="collapsed",
                **link.CLAUSE_NUMBER.widget(position + 1, lambda at: _open(index + 1, at)),
            )
    if dropped := clauses.dropped_words(found):
        say(f"The rule follows the first conjunct, and leaves out {count(dropped, 'word')}.")
        show_tree(before, key="whole-clause")
        show_tree(after, key="flat-clause")
    else:
        show_pair(before, after, key="flattening")
    _say_counts(data, found)
    with st.expander("How a clause is flattened"):
        st.markdown(_THEORY)
    with st.expander("Pictures to take away"):
        for name, pane in ("clause", before), ("flat", after):
            exports.tree_downloads(name, pane.tree, f"tree-{index + 1}-{name}-{position + 1}")


def _say_counts(data: FrameData, found: Occurrence) -> None:
    part = next(name for name, trees in data.parts._asdict().items() if found.index in trees)
    verbs = sum(rule.frame == found.rule.frame for rule in data.counts)
    say(
        f"This is a {part.replace('train', 'training')} tree. Training has the rule "
        f"{count(data.counts.get(found.rule, 0), 'time')}, and its frame with "
        f"{count(verbs, 'verb')}.",
        kind="small",
    )
