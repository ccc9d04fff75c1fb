"""The view Bilexical parser: a sentence's arcs, over its automata, W-grammar or scores."""

from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import streamlit as st

from explorer.app import controls, exports, results, settings
from explorer.app.components.picture import show_picture
from explorer.app.internals import Container
from explorer.app.numbers import probability
from explorer.app.text import alerting, say
from explorer.app.training_tree import pick_tree
from explorer.app.work import Task
from explorer.export.conllu import to_conllu
from explorer.papers.bilexical.experiments import ParsePair, choose_example, read_words
from explorer.papers.bilexical.model.learning import LearnedGrammar
from explorer.papers.bilexical.views import automata, scores, tasks
from explorer.papers.bilexical.views import settings as link
from explorer.papers.bilexical.views.arcs import Palette, draw_arcs
from explorer.treebank.dependencies import NO_HEAD, Dependencies, dependencies_of
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_THEMED = Palette(
    ink="var(--ink)",
    grey="color-mix(in srgb, var(--ink) 72%, var(--paper))",
    paper="var(--paper)",
    missed="color-mix(in srgb, #0088dd 78%, var(--ink))",
    wrong="color-mix(in srgb, #f02d5e 78%, var(--ink))",
)
_PANELS = {"automata": "Automata", "rules": "W-grammar", "scores": "Scores"}
_LAST_SHOWN = "bilexical-last-shown"
_THEORY = """
**Head rules** pick one child of each phrase. The head words of the other children **depend** on
its head word.

A **split bilexical grammar** gives every word two automata. One reads the word's dependents on
the left, nearest first, and the other those on the right. Here a state is the tag of the last
dependent read. From a state the automaton stops, or chooses a tag and then a word. A tree's
probability is the product of all these choices, and of ROOT's choice of one word.

Each choice is counted in the training trees, and **smoothed**: the fewer times a word was seen,
the more it behaves like others with its tag. Rare words count as UNKNOWN.

**Eisner's algorithm** finds the most probable tree whose arcs do not cross. It builds each word's
two sides apart, so it takes time n³ where lexicalised CKY takes n⁵.

As a **W-grammar**, each word w has one pseudo-rule, w′ → left w right. Its two variables are the
automata's start states, and the meta-rules are their arcs. The automata's work is the hidden
derivation, and the dependency tree is what is left to see.
"""
_SOURCES = {"held-out": "Held out", "training": "Training", "typed": "Your sentence"}


class _Shown(NamedTuple):
    tree_index: int | None
    tree: Dependencies
    """This is the gold tree if there is one, and otherwise the parse."""
    parse: Dependencies | None
    titles: tuple[str, ...]
    remark: str = ""

    @property
    def wrong(self) -> list[int]:
        return ParsePair(self.tree, self.parse).wrong if self.parse else []


def show(
    treebank: Treebank, show_w_grammar: Callable[[LearnedGrammar, Dependencies], None]
) -> None:
    """Draw the view. The page that holds it draws the panel W-grammar for a tree."""
    controls.introduce(
        "This parser builds no phrases. It links each word to its head, the word that it depends "
        "on, and learns which pairs of words go together."
    )
    grammar = tasks.grammar(treebank)
    row = st.container(horizontal=True, vertical_alignment="center", gap="small")
    if shown := _pick_sentence(treebank, grammar, row):
        with row, st.popover("Files", icon=":material/download:"):
            _files(shown)
        position = _show_arcs(shown)
        with st.container(horizontal=True, vertical_alignment="center", gap="small"):
            panel = controls.choice("Panel", link.PANEL, _PANELS, _open_panel)
            tree = shown.tree if panel == "scores" else _followed(grammar, shown)
        if panel == "automata":
            automata.show(treebank, grammar, tree, position)
        elif panel == "rules":
            show_w_grammar(grammar, tree)
        else:
            scores.show(treebank, shown.tree_index)
    with st.expander("How the model works"):
        st.markdown(_THEORY)


def _open_panel(panel: str) -> None:
    """Open a panel. Scores lists held-out sentences, so it needs one above it."""
    link.PANEL.set(panel)
    if panel == "scores":
        link.SOURCE.set("held-out")


def _show_arcs(shown: _Shown) -> int:
    """Draw the arcs. Return the word to open: one clicked, or a head that lost a dependent."""
    tree, wrong = shown.tree, shown.wrong
    if st.session_state.setdefault(_LAST_SHOWN, tree.words) != tree.words:
        st.session_state[_LAST_SHOWN] = tree.words
        link.WORD.reset()
    position = next((tree.heads[at] for at in wrong if tree.heads[at] != NO_HEAD), tree.root)
    if 1 <= link.WORD.value <= len(tree.words):
        position = link.WORD.value - 1
    with st.container(gap="xxsmall"):
        say(f"Arrows run from heads to dependents; click a word. {shown.remark}", kind="small")
        svg = draw_arcs(tree, shown.parse, shown.titles, position, _THEMED)
        if clicked := show_picture(svg, "bilexical-arcs"):
            link.WORD.set(int(clicked) + 1)
            link.PANEL.set("automata")
            st.rerun()
    return position


def _followed(grammar: LearnedGrammar, shown: _Shown) -> Dependencies:
    """Show the trees' probabilities, and return the tree whose automata and rules to show."""
    chance = probability(grammar.log_probability(shown.tree))
    if not (shown.parse and shown.wrong):
        say(f"The tree's probability is {chance}.", kind="small")
        return shown.tree
    st.toggle("Follow the parse", **link.OF_PARSE.widget())
    of_parse = probability(grammar.log_probability(shown.parse))
    say(f"The gold tree's probability is {chance}, and the parse's {of_parse}.", kind="small")
    return shown.parse if link.OF_PARSE.value else shown.tree


def _files(shown: _Shown) -> None:
    number = 1 if shown.tree_index is None else shown.tree_index + 1
    stem, svg = f"sentence-{number}", draw_arcs(shown.tree, shown.parse, shown.titles)
    exports.file_button("Arcs as SVG", lambda: svg, f"{stem}.svg", "image/svg+xml", "arcs-svg")
    for title, tree in zip(shown.titles, (shown.tree, shown.parse), strict=False):
        if tree:
            name, make = f"{stem}-{title.lower()}.conllu", partial(to_conllu, tree, number)
            exports.file_button(f"{title} as CoNLL-U", make, name, "text/plain", name)


def _pick_sentence(treebank: Treebank, grammar: LearnedGrammar, row: Container) -> _Shown | None:
    """Put the controls in the row. After bad input, leave a message below it and return None."""
    split = settings.split()
    if link.SOURCE.value == "held-out" and not split.can_divide(len(treebank)):
        link.SOURCE.set("training")
    with row:
        source = controls.choice("Sentence from", link.SOURCE, _SOURCES, _change_source)
    with alerting():
        if source == "held-out":
            return _held_out(treebank, grammar, row)
        if source == "typed":
            return _typed(treebank, row)
        with row:
            index = pick_tree(treebank, split)
        return _Shown(index, dependencies_of(treebank.trees[index]), None, ("Gold",))
    return None


def _change_source(source: str) -> None:
    link.SOURCE.set(source)
    if source != "held-out" and link.PANEL.value == "scores":
        link.PANEL.reset()


def _typed(treebank: Treebank, row: Container) -> _Shown:
    reader = results.text_reader(treebank)
    text = reader.example if link.TEXT.value is None else link.TEXT.value
    row.text_input(
        "Sentence",
        placeholder="Type a sentence",
        label_visibility="collapsed",
        icon=":material/edit:",
        **link.TEXT.widget(text),
    )
    tree = tasks.parsed(treebank, read_words(reader, text))
    return _Shown(None, tree, None, ("Parse",), "Write duck/VB to choose a tag.")


def _held_out(treebank: Treebank, grammar: LearnedGrammar, row: Container) -> _Shown:
    split = settings.split()
    call = partial(_scored_and_example, grammar, treebank, split)
    scored, example = Task("Parsing (the first use compiles the parser)", call).now()
    number = link.SENTENCE.value or example + 1
    place = min(bisect_left(scored, number - 1), len(scored) - 1)
    index = scored[place]
    with row, st.container(horizontal=True, gap="xsmall", width="content"):
        controls.step_button("Previous", link.SENTENCE, scored, place - 1)
        st.number_input(
            "Held-out tree",
            scored[0] + 1,
            scored[-1] + 1,
            label_visibility="collapsed",
            icon=":material/account_tree:",
            width=104,
            **link.SENTENCE.widget(index + 1),
        )
        controls.step_button("Next", link.SENTENCE, scored, place + 1)

    gold = dependencies_of(treebank.trees[index])
    # One sentence is quick to parse, so the page need not wait for the whole set.
    baseline = tasks.chosen_system(treebank) if link.SYSTEM.value != "bilexical" else None
    outcome = (
        baseline.outcomes[index]
        if baseline
        else ParsePair(gold, tasks.parsed(treebank, gold.words))
    )
    who = f"The {baseline.name if baseline else 'bilexical'} parse"
    if outcome.parse is None:
        remark = f"{who} is missing, so every word counts as wrong."
    elif outcome.wrong:
        remark = (
            f"{who} has {count(len(outcome.wrong), 'wrong head')} (×); dashed arcs were missed."
        )
    else:
        remark = f"{who} has every head right."
    return _Shown(index, gold, outcome.parse, ("Gold", "Parse"), remark)


def _scored_and_example(
    grammar: LearnedGrammar, treebank: Treebank, split: Split
) -> tuple[list[int], int]:
    return split.scored(treebank), choose_example(grammar, treebank, split)
