"""The view Collins's parser: a rule generated from its head outward, one choice at a time."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from explorer.app import controls, settings, work
from explorer.app.components.picture import show_picture
from explorer.app.components.table import Cell, show_table
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.numbers import percent, probability
from explorer.app.text import say
from explorer.app.training_tree import chosen_tree
from explorer.papers.collins.experiments import (
    Generation,
    Learned,
    generate,
    learn,
)
from explorer.papers.collins.model.rules import LEFT, RIGHT, Level, Step
from explorer.papers.collins.views import settings as link
from explorer.papers.collins.views.picture import ChoiceBox, Column, draw_generation
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree, label_of
from explorer.wording import count

_MODELS = {"collins": "With head words", "plain": "Labels only"}
_OPENINGS = {
    "collins": "A phrase's head is its main word. This parser builds a rule one child at a time, "
    "from the head outward, and the head word sways every choice.",
    "plain": "This parser builds a rule one child at a time, from its main child, the head, "
    "outward. It sees no words, and its order is how many earlier children it remembers.",
}
_LEGEND = "A box is a choice, with its probability. STOP ends a side."
_WORDS_LEGEND = (
    " Under a child are its own head's tag and word. After ~ comes a kind, as in VP~fin for finite."
)
_PIPELINES = {"collins": "splits", "plain": "id"}
"""These are simpler than the parsers' own pipelines, to keep the labels short."""
_PANELS = {"counts": "Counts", "grammar": "W-grammar"}
_LAST_SHOWN = "markov-last-shown"
_WORDS_A_SECOND = {"collins": 30_000, "plain": 150_000}
_PARAMETERS_WEIGHING_A_TREE = 50
_IDEAL_CHILDREN = 4
_WORDS_QUOTED = 6
_THEORY = """
A treebank PCFG knows a rule only if it has seen all of it. A **Markov rule** is built in small
choices: first the **head child**, then the **modifiers** on its left, nearest first, until STOP,
then those on its right. So the model also has rules that no training tree has.

**Without words**, a choice depends on the parent, the head child, the side, and the last few
modifiers. Their number is the **order**. Each probability is a relative frequency.

**With head words**, this is Collins's model 1 (1997). A choice also depends on the phrase's head
tag and word, and each modifier chooses a head tag and word of its own. Such contexts are rare, so
the model **backs off**: it mixes the counts of ever vaguer ones. A context seen c times with u
different outcomes takes c / (c + 5u) of the weight that is left. Words seen at most once are
(unknown). The notes after ~ come from the transform `splits`.

As a **W-grammar**, choosing the head child is a pseudo-rule with a variable on each side. Each
modifier is a meta-rule, and STOP an empty one. The two chains are the hidden derivation.
"""
_ALTERNATIVES_NAMED = 8


def show(treebank: Treebank, show_w_grammar: Callable[[Learned, Tree, Tree, int], None]) -> None:
    """Draw the view. The page that holds it draws the panel W-grammar.

    That is given the model, the tree, the phrase, and the index of the current move.
    """
    controls.introduce(_OPENINGS[link.MODEL.value])
    row = st.container(horizontal=True, vertical_alignment="center", gap="small")
    with row:
        if controls.choice("Model", link.MODEL, _MODELS) == "plain":
            st.selectbox(
                "Order",
                link.ORDERS,
                format_func="Order {}".format,
                label_visibility="collapsed",
                width=115,
                **link.ORDER.widget(),
            )
        index = _pick_tree(treebank)
    order = link.ORDER.value if link.MODEL.value == "plain" else None
    if learned := work.result(learning(treebank, order, _PIPELINES[link.MODEL.value])):
        tree = learned.pipeline.apply(treebank.trees[index])
        if phrases := _phrases(tree):
            with row:
                place = _pick_phrase(phrases, (treebank.key, index))
            is_training = index < len(settings.split().training(treebank))
            found = generate(learned.model, phrases[place])
            current = _show_choices(found, is_training)
            if link.PANEL.value == "counts":
                _show_counts(found.steps[current])
            else:
                moves = [index for index, move in enumerate(found.moves) for _ in move]
                show_w_grammar(learned, tree, phrases[place], moves[current])
            show_tree(Pane("The phrase in its tree", tree, frozenset([place])), "markov-tree")
        else:
            say("This tree is one word, with no phrase to generate. Choose another.")
    else:
        show_tree(Pane("The tree whose rules it will build", treebank.trees[index]), "markov-tree")
    with st.expander("How the models work"):
        st.markdown(_THEORY)


def learning(treebank: Treebank, order: int | None, transform: str) -> work.Task[Learned]:
    """Return the task that learns Markov rules of an order, or Collins's model if it is None."""
    split = settings.training_split()
    words = sum(treebank.lengths[: len(split.training(treebank))])
    return work.Task(
        "Collins's model" if order is None else "Markov rules",
        partial(learn, treebank, split, order, transform),
        weigh=lambda learned: 100 + learned.size // _PARAMETERS_WEIGHING_A_TREE,
        seconds=words / _WORDS_A_SECOND["collins" if order is None else "plain"],
        is_stored=True,
    )


def _pick_tree(treebank: Treebank) -> int:
    number = min(settings.TRAINING_TREE.value, len(treebank))  # a held-out tree will do as well
    index = number - 1 if number else chosen_tree(treebank, settings.split())
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        controls.tree_picker(treebank, index, range(len(treebank)), settings.TRAINING_TREE)
    return index


def _phrases(tree: Tree) -> dict[int, Tree]:
    """Return a tree's phrases by their positions in `Tree.nodes`."""
    nodes = enumerate(tree.nodes())
    return {at: node for at, node in nodes if isinstance(node, Tree) and not node.is_tag}


def _pick_phrase(phrases: dict[int, Tree], tree_key: object) -> int:
    if st.session_state.setdefault(_LAST_SHOWN, tree_key) != tree_key:
        st.session_state[_LAST_SHOWN] = tree_key
        _open_phrase(0)
    numbered = dict(enumerate(phrases.values(), start=1))
    number = link.PHRASE.value
    if number not in numbered:
        number = min(numbered, key=lambda one: abs(len(numbered[one].children) - _IDEAL_CHILDREN))
    st.selectbox(
        "Phrase",
        numbered,
        format_func=lambda one: f"{one}. {_rule_of(numbered[one])}",
        label_visibility="collapsed",
        **link.PHRASE.widget(number, _open_phrase),
    )
    return list(phrases)[number - 1]


def _open_phrase(number: int) -> None:
    link.PHRASE.set(number)
    link.STEP.reset()


def _rule_of(phrase: Tree) -> str:
    words = " ".join(phrase.words()[:_WORDS_QUOTED])
    if len(phrase.words()) > _WORDS_QUOTED:
        words += " …"
    return f"{phrase.label} → {' '.join(map(label_of, phrase.children))}  “{words}”"


def _show_choices(found: Generation, is_training: bool) -> int:
    """Draw a phrase's choices with their controls, and return the index of the current one."""
    steps = found.steps
    current = min(link.STEP.value, len(steps))
    text = f"The tree is {'in the training set' if is_training else 'held out'}. "
    if found.has_other_heads:
        text += f"With other heads too, the rule has {probability(found.log_probability)}. "
    say(
        f"{text}Click a choice, or step through them.",
        lead=f"{count(len(steps), 'choice')} build this rule, and multiply to "
        f"{probability(found.own_log_probability)}.",
    )
    parent = f"{found.parent} ({found.head_word})" if found.head_word else found.parent
    if clicked := show_picture(draw_generation(parent, *_columns(found), current), "markov-rule"):
        link.STEP.set(int(clicked))
        st.rerun()

    say(_LEGEND + _WORDS_LEGEND if found.head_word else _LEGEND, kind="small")
    step = steps[current - 1]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _step_button("Back", current - 1, len(steps))
        _step_button("Next choice", current + 1, len(steps))
        say(f"{step.outcome}, with probability {_written(step.probability)}.", lead=_question(step))
        controls.choice("Panel", link.PANEL, _PANELS)
    return current - 1


def _step_button(label: str, number: int, last: int) -> None:
    st.button(label, disabled=not 1 <= number <= last, on_click=link.STEP.set, args=(number,))


def _columns(found: Generation) -> tuple[Sequence[Column], int]:
    """Return the picture's columns from left to right, and the head child's position."""
    sides: dict[int | None, list[Column]] = {LEFT: [], None: [], RIGHT: []}
    first = 1
    for steps in found.moves:
        boxes = [
            ChoiceBox(number, step.outcome, _written(step.probability), step.choice == "word")
            for number, step in enumerate(steps, first)
        ]
        sides[steps[0].side].append(Column(boxes, steps[0].choice != "stop"))
        first += len(steps)
    return [*sides[LEFT][::-1], *sides[None], *sides[RIGHT]], len(sides[LEFT])


def _written(chance: float) -> str:
    return probability(math.log(chance)) if chance else "0"


def _question(step: Step) -> str:
    if step.side is None:
        return "Which child is the head?"
    if step.choice in ("tag", "word"):
        return f"Which {step.choice} heads this child?"
    return f"What comes next on the {('left', 'right')[step.side]}?"


def _show_counts(step: Step) -> None:
    """Show a row for each level of back-off. What is forgotten first stands furthest right."""
    uses = Counter(name for level in step.levels for name, _ in level.given)
    names = [name for name, _ in uses.most_common()]
    header = [Cell(name.capitalize(), style="left") for name in names] + [Cell("Times chosen")]
    rows = [[*_context(level, names), _count(level)] for level in step.levels]
    if len(step.levels) > 1:
        header += [Cell("× Weight"), Cell("= Share")]
        for row, level in zip(rows, step.levels, strict=True):
            share = level.weight * level.count / (level.total or 1)
            row += [
                Cell(percent(level.weight), style="heat", share=level.weight),
                Cell(_written(share)),
            ]
    show_table(header, rows, "markov-counts", "numeric small")
    say(_remark(step), kind="small")


def _context(level: Level, names: list[str]) -> list[Cell]:
    given = dict(level.given) or {names[0]: "(all alike)"}
    return [Cell(given.get(name, ""), style="left") for name in names]


def _count(level: Level) -> Cell:
    if not level.total:
        return Cell("never seen")
    return Cell(
        f"{level.count:,} / {level.total:,}", hint=count(level.outcomes, "different outcome")
    )


def _remark(step: Step) -> str:
    if len(step.levels) > 1:
        return (
            "Each row counts this choice in the training trees. A lower row knows less of the "
            "context but has more examples. The rows' shares add up to the probability."
        )
    if not step.alternatives:
        return "No training tree has this context, and this model has no vaguer one to try."
    named = [f"{name} × {times:,}" for name, times in step.alternatives[:_ALTERNATIVES_NAMED]]
    if rest := step.alternatives[_ALTERNATIVES_NAMED:]:
        named.append(f"and {count(len(rest), 'other')}")
    return f"In this context, the training trees chose: {' · '.join(named)}."
