"""A verb's graph, with the controls that choose what is drawn."""

import streamlit as st

from explorer.app import controls
from explorer.app.components.graph import graph_downloads, show_graph
from explorer.app.internals import Container
from explorer.app.text import say
from explorer.app.widgets import take_click
from explorer.papers.frames.experiments.subgraph import EDITS, Scope, Subgraph, choose
from explorer.papers.frames.experiments.verbs import known_frames
from explorer.papers.frames.model.flat import OTHER, RARE_BELOW
from explorer.papers.frames.model.frame import Frame, written
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.views import details, flat_rules, training
from explorer.papers.frames.views import settings as link
from explorer.papers.frames.views import verb as verbs
from explorer.papers.frames.views.frame_graph import HALT_ID, START_ID, frame_graph, part_id
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_LEGEND = (
    "A random walk leaves START, follows some arrows, and halts. A number is the chance of taking "
    "that arrow, and rest is the chance of those not drawn. A wider arrow carries more walks. "
    "p is the frame's probability with this verb."
)
_LABELS = {
    "AUX": "AUX is an auxiliary verb.",
    "-TMP": "-TMP marks a time.",
    "-LOC": "-LOC marks a place.",
    "-PRD": "-PRD marks a predicate.",
    OTHER: f"{OTHER} stands for every label that training saw under {RARE_BELOW} times.",
}
"""Each is explained if a label in the picture has it."""
_THEORY = """
A **frame** lists the phrases around a verb. To choose one, a random walk leaves START for a frame,
takes some **edits**, and halts. START favours the frames seen with the verb, so the frames an edit
or two from those become probable too.

An edit's probability is the same for all verbs. It is exp(score) / Z, where the score sums the
learned weights of the edit's features, and Z sums exp(score) over all arcs from the frame.

A picture has room for few arcs. Each vertex's **rest** sums the others, with its arc to HALT
when that is not drawn. START also sends some walks straight to HALT: click it to see how many.

**Flow** is how often a walk is expected to pass. It can exceed 1, since walks can loop. A frame's
**perturbation** π says how much the verb's own use of it raises that flow: by a factor of exp π.

Walks pass freely through the **core**, the frames likeliest to suit many verbs. A walk that an edit
takes out of the core must halt there.

The graph is Eisner's (2002), and so is the estimator `map`. The default estimator,
`transformation`, is ours, as is `joint`: they train by leaving out one rule at a time.
"""


def show(treebank: Treebank) -> None:
    controls.introduce(
        "A frame is the pattern of phrases around a verb. Small edits lead from the frames that a "
        "verb had (solid) to new ones (dashed)."
    )
    model, row = verbs.model_and_row(treebank)
    if not model:
        with row, _files_menu():
            training.load_box()
        flat_rules.show_example(treebank)
        return
    with row:
        verb = verbs.pick(model)
        graph = choose(verb, scope := _scope(verb))
        dot = frame_graph(graph)
        _filters()
        with _files_menu():
            with st.container(horizontal=True, gap="xsmall"):
                graph_downloads(dot, "transformation-graph")
            training.save_button(model)
            training.load_box()
        if scope.centre or scope.expanded:
            st.button("Overview", icon=":material/undo:", on_click=verbs.change, args=(verb.head,))
        elif verb.seen:
            say(f"{count(verb.tokens, 'training clause')}. Click a box or an arrow.", kind="small")
    with st.container(gap="xxsmall"):
        verbs.say_if_unseen(verb)
        if clicked := take_click("verb-graph"):  # taken early, since the graph marks it
            link.OPEN.set(clicked)
        opened = _opened(graph)
        show_graph(
            dot, "verb-graph", opened, height=110 + 100 * max(graph.rows.values(), default=3)
        )
        drawn = " ".join(map(written, graph.frames))
        notes = [note for mark, note in _LABELS.items() if mark in drawn]
        say(" ".join([_LEGEND, *notes]), kind="small")
    _show_details(treebank, graph, opened)
    with st.expander("How the model works"):
        st.markdown(_THEORY)


def _files_menu() -> Container:
    """Add the menu Files. Its key keeps it open when training ends and the row fills."""
    return st.popover("Files", icon=":material/download:", key="graph-files")


def open_frame(head: str, frame: Frame) -> None:
    """Draw the frame between its sources and targets."""
    verbs.change(head)
    link.CENTRE.set(written(frame))
    link.VIEW.set("graph")


def show_small(graph: Subgraph, dot: str, key: str, selected: str | None = None) -> None:
    """Show a picture in another view. A click opens Graph at the frame, or at an arc's target."""
    clicked = show_graph(dot, key, selected, height=360)
    frames = {part_id(frame): frame for frame in graph.frames}
    frames |= {part_id(arc): arc.target or arc.source or () for arc in graph.links.values()}
    if clicked:
        verbs.change(graph.verb.head)
        link.CENTRE.set(written(frames.get(clicked, ())))
        link.OPEN.set(clicked)
        link.VIEW.set("graph")
        st.rerun()


def _scope(verb: Verb) -> Scope:
    labels = verb.model.labels
    return Scope(
        link.FRAMES.value,
        link.MORE_ARCS.value,
        tuple(kind for kind in EDITS if kind not in link.HIDDEN_EDITS.value),
        link.LEAST_PERCENT.value / 100,
        next(iter(known_frames([link.CENTRE.value], labels)), None),
        tuple(known_frames(link.EXPANDED.value, labels)),
    )


def _filters() -> None:
    def hide_others(shown: list[str]) -> None:
        link.HIDDEN_EDITS.set([kind for kind in EDITS if kind not in shown])

    settings = link.HIDDEN_EDITS, link.LEAST_PERCENT, link.FRAMES, link.MORE_ARCS
    changed = sum(setting.value != setting.default for setting in settings)
    title = f"Filter ({changed})" if changed else "Filter"
    with st.popover(title, icon=":material/filter_alt:", key="graph-filter"):
        shown = [kind for kind in EDITS if kind not in link.HIDDEN_EDITS.value]
        tie = link.HIDDEN_EDITS.widget(shown, hide_others)
        st.pills("Edits", EDITS, selection_mode="multi", **tie)
        least = link.LEAST_PERCENT.widget()
        st.slider("Least probability of an edit", 0, 50, format="%d%%", **least)
        st.slider("Frames", 3, 24, **link.FRAMES.widget())
        st.slider("Further arcs among them", 0, 30, **link.MORE_ARCS.widget())


def _opened(graph: Subgraph) -> str:
    """Return the clicked part if it is drawn, else the centre or the likeliest unseen frame."""
    drawn = [START_ID, HALT_ID, *map(part_id, graph.frames), *map(part_id, graph.links.values())]
    if link.OPEN.value in drawn:
        return link.OPEN.value
    best = min(
        graph.frames.values(),
        key=lambda each: (written(each.frame) != link.CENTRE.value, each.tokens, -each.probability),
        default=None,
    )
    return part_id(best.frame) if best else START_ID


def _show_details(treebank: Treebank, graph: Subgraph, opened: str) -> None:
    if opened == START_ID:
        details.show_start(graph.verb)
    if opened == HALT_ID:
        details.show_halt(graph.verb)
    for arc in graph.links.values():
        if part_id(arc) == opened:
            details.show_arc(graph.verb, arc)
    for frame, report in graph.frames.items():
        if part_id(frame) == opened:
            with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
                details.say_summary(graph.verb, report)
                _frame_buttons(graph.verb, frame)
            details.show_frame(training.data(treebank), graph.verb, report)


def _frame_buttons(verb: Verb, frame: Frame) -> None:
    def expand() -> None:
        link.EXPANDED.set([*link.EXPANDED.value, written(frame)])
        link.OPEN.set(part_id(frame))

    st.button(
        "Move here",
        icon=":material/center_focus_strong:",
        disabled=written(frame) == link.CENTRE.value,
        on_click=open_frame,
        args=(verb.head, frame),
    )
    has_edits = frame in verb.graph.numbers
    st.button("Expand", icon=":material/open_in_full:", disabled=not has_edits, on_click=expand)
