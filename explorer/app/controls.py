"""Controls that several pages share."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Sequence, Sized
from itertools import accumulate, islice
from typing import Any, Literal, TypeVar

import streamlit as st

from explorer.app import exports, links, results, settings
from explorer.app.components.table import Cell, show_table
from explorer.app.settings.kinds import Setting
from explorer.app.text import alert_later, say
from explorer.app.widgets import pressed, tied
from explorer.errors import ExplorerError
from explorer.evaluation.titles import titles_of
from explorer.transforms.guard import unguarded
from explorer.transforms.registry import NAMED_PIPELINES, PAPER_TRANSFORMS, TRANSFORMS
from explorer.transforms.spec import pipeline, split_steps
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Tree

_Value = TypeVar("_Value")

PAGE_SIZE = 10
MAX_VIEWS_SHOWN = 4
_MAX_MENU_CHARACTERS = 300_000
PIPELINE_HELP = (
    "Choose from the list, or type short names. Join transforms with `+`, as in "
    "`nbar+parent`. Options follow a colon: `parent:label=NP` annotates only NPs, and "
    "`parent:label=NP,under=S` only those under S."
)
_TYPED, _REFUSED = "typed-pipeline", "refused-pipeline"
_STEPS_DESCRIBED, _STEPS_NAMED = 2, 6


def checked_spec(typed: str, quote: bool = False) -> str | None:
    """Return a typed spec, tidied. If it is wrong, leave a message and return None."""
    try:
        pipeline(typed)
    except ExplorerError as error:
        refuse(error, typed if quote else "")
        return None
    return "+".join(split_steps(typed))


def refuse(error: ExplorerError, typed: str) -> None:
    """Leave an error that quotes what was typed, since a menu drops what it refuses."""
    alert_later(str(error) if typed in str(error) else f"{error}\nYou typed: {typed}")


def by_title(names: Iterable[str]) -> dict[str, Any]:
    """Return the arguments that make a list offer pipelines or models under their plain names.

    A short name may still be typed. Loose matching would take `id` for “Field reranker”.
    """
    titles = titles_of(names)
    return {
        "options": titles,
        "format_func": lambda name: titles.get(name, name),
        "accept_new_options": True,
        "filter_mode": "contains",
    }


def titled_menu(label: str, names: Iterable[str], width: int, **more: Any) -> None:
    """Show a drop-down list of pipelines or models, which also takes a typed one."""
    st.selectbox(label, label_visibility="collapsed", width=width, **by_title(names), **more)


def transform_picker(
    store: Callable[[str], None] = settings.TRANSFORM.set, with_composer: bool = True
) -> str:
    """Show a list of the transforms, which takes any typed pipeline too, and return the spec."""

    def take(typed: str | None) -> None:
        if typed and (spec := checked_spec(typed, quote=True)):
            store(spec)

    spec = settings.TRANSFORM.value
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        offered = [*TRANSFORMS, *NAMED_PIPELINES, spec]
        titled_menu("Transform", offered, 210, **settings.TRANSFORM.widget(store=take))
        if with_composer and pressed(
            ":material/tune:", "compose", help="Compose a pipeline on Before and after"
        ):
            tree = settings.TREE.value
            with links.opening("before-and-after"):
                settings.TRANSFORM.set(spec)
                settings.TREE.set(tree)
    return spec


def transform_buttons() -> str:
    """Show buttons for the usual pipelines and a box for any other, and return the spec."""
    spec = settings.TRANSFORM.value
    buttons = titles_of([*PAPER_TRANSFORMS, *NAMED_PIPELINES])
    down = spec if spec in buttons else None
    # A wrong spec stays in the box, to be corrected, for as long as the setting stays.
    refused = st.session_state.get(_REFUSED, {})
    typed = refused.get(spec, "" if down else spec)
    st.session_state[_REFUSED] = refused if spec in refused else {}
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        choice("Transform", settings.TRANSFORM, buttons, showing=down)
        st.text_input(
            "Pipeline",
            placeholder="or type: nbar+parent",
            label_visibility="collapsed",
            **tied(_TYPED, typed, _take_typed_pipeline),
        )
    return spec


def _take_typed_pipeline(typed: str) -> None:
    spec = checked_spec(typed) if typed.strip() else settings.TRANSFORM.value
    st.session_state[_REFUSED] = {} if spec else {settings.TRANSFORM.value: typed}
    if spec:
        settings.TRANSFORM.set(spec)


def describe_steps(
    spec: str, way_back: bool = False, kind: Literal["plain", "small"] = "plain"
) -> None:
    """Say what each step does, or only name the steps of a long pipeline."""
    steps = pipeline(spec).steps[:: -1 if way_back else 1]
    if len(steps) > _STEPS_DESCRIBED:
        titles = [unguarded(step).title or step.heading for step in steps[:_STEPS_NAMED]]
        if len(steps) > _STEPS_NAMED:
            titles.append("…")
        say(" → ".join(titles), f"{len(steps)} steps{', undone' if way_back else ''}.", kind)
        return
    for step in steps:
        own = unguarded(step)
        say(own.way_back if way_back else own.summary, f"{step.heading}.", kind)


def chosen_tree(treebank: Treebank) -> int:
    """Return the index of the tree in the settings, or else of a good example."""
    number = settings.TREE.value
    return min(number, len(treebank)) - 1 if number else results.example(treebank)


def tree_picker(
    trees: Sized,
    index: int,
    among: Sequence[int],
    setting: Setting[int] = settings.TREE,
    store: Callable[[int], None] | None = None,
    label: str = "Tree number",
) -> None:
    """Show a tree's number, between buttons that step through the ascending indices `among`."""
    position = bisect_left(among, index)
    following = bisect_right(among, index)
    step_button("Previous", setting, among, position - 1, store)
    number_box(
        label,
        1,
        len(trees),
        104,
        icon=":material/account_tree:",
        **setting.widget(index + 1, store),
    )
    step_button("Next", setting, among, following, store)


def step_button(
    label: str,
    setting: Setting[int],
    indices: Sequence[int],
    position: int,
    store: Callable[[int], None] | None = None,
    key: str | None = None,
) -> None:
    """Show a button that chooses `indices[position]`, and disable it if there is none."""
    exists = 0 <= position < len(indices)
    st.button(
        label,
        key,
        icon=f":material/chevron_{'right' if label == 'Next' else 'left'}:",
        icon_position="right" if label == "Next" else "left",
        disabled=not exists,
        on_click=store or setting.set,
        args=(indices[position] + 1 if exists else 0,),
    )


def sentence_stepper(indices: Sequence[int]) -> int:
    """Show Previous and Next for some held-out trees, and return the chosen one's position."""
    wanted = settings.SENTENCE.value - 1
    position = indices.index(wanted) if wanted in indices else 0
    step_button("Previous", settings.SENTENCE, indices, position - 1)
    st.text(f"{min(position + 1, len(indices)):,} of {len(indices):,}")
    step_button("Next", settings.SENTENCE, indices, position + 1)
    return position


def sentence_list(
    tree_at: Callable[[int], Tree],
    setting: Setting[int],
    indices: Sequence[int],
    position: int,
    columns: dict[str, Callable[[int], str]],
) -> None:
    """List the sentences around `indices[position]`. A click puts one's number in the setting."""
    first = max(0, min(position - 2, len(indices) - PAGE_SIZE))
    rows = []
    for index in indices[first : first + PAGE_SIZE]:
        number, words = str(index + 1), " ".join(tree_at(index).words())
        current = "current" if index == indices[position] else ""
        numbers = [Cell(value(index)) for value in columns.values()]
        rows.append([Cell(number, style=current), Cell(words, number, words, "words"), *numbers])
    header = [Cell("Tree"), Cell("Sentence", style="words"), *map(Cell, columns)]
    if clicked := show_table(header, rows, key="sentences", style="list"):
        setting.set(int(clicked))
        st.rerun()


def brackets_and_files(trees: dict[str, Tree], number: int) -> None:
    """Offer each tree as text to copy, and as a file in every format."""
    with st.expander("Brackets and pictures to take away"):
        for name, tree in trees.items():
            with st.container(gap="xsmall"):
                exports.tree_downloads(name, tree, f"tree-{number}-{name.replace(' ', '-')}")
                st.code(str(tree), language=None, wrap_lines=True)


def choice(
    label: str,
    setting: Setting[_Value],
    titles: dict[_Value, str],
    store: Callable[[_Value], None] | None = None,
    showing: object = ...,
) -> _Value:
    """Show a row of buttons, of which one is always down, and return the setting's value."""
    st.segmented_control(
        label,
        titles,
        required=True,
        format_func=titles.__getitem__,
        label_visibility="collapsed",
        **setting.widget(showing, store),
    )
    return setting.value


def menu(label: str, options: Iterable[str], width: int, **more: Any) -> None:
    """Show a drop-down list with no visible label and no repeats. `more` goes to Streamlit.

    A long pipeline's labels can run to megabytes, so the list ends at a limit, and says so.
    """
    names = list(dict.fromkeys(options))
    fitting = sum(size <= _MAX_MENU_CHARACTERS for size in accumulate(map(len, names)))
    chosen = st.session_state.get(more.get("key", ""))
    shown = [name for at, name in enumerate(names) if at < fitting or name == chosen]
    st.selectbox(label, shown, label_visibility="collapsed", width=width, **more)
    if len(shown) < len(names):
        say(f"The first {fitting:,} of {len(names):,}.", kind="small")


def open_menu(label: str, options: Iterable[str], width: int, **more: Any) -> None:
    """Show a drop-down list that also takes a typed value."""
    menu(label, options, width, accept_new_options=True, **more)


def number_box(label: str, least: int, most: int, width: int, **more: Any) -> None:
    st.number_input(label, least, most, label_visibility="collapsed", width=width, **more)


def views(
    title: str,
    setting: Setting[str],
    titles: dict[str, str],
    store: Callable[[str], None] | None = None,
) -> str:
    """Show a page's title with its views beside it, and return the chosen view.

    The first four views are buttons. The rest wait in the menu More, which names its open one.
    """
    view, menu_key = setting.value, f"more-{setting.name}"
    shown = dict(islice(titles.items(), MAX_VIEWS_SHOWN))
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.title(title, anchor=False, width="content")
        with st.container(
            horizontal=True, vertical_alignment="center", gap="xsmall", width="content"
        ):
            choice("View", setting, shown, store, showing=view if view in shown else None)
            if rest := [name for name in titles if name not in shown]:
                st.menu_button(
                    f"More: {titles[view]}" if view in rest else "More",
                    rest,
                    format_func=titles.__getitem__,
                    key=menu_key,
                    type="primary" if view in rest else "secondary",
                    on_click=lambda: (store or setting.set)(st.session_state[menu_key] or view),
                )
    return view


def introduce(text: str) -> None:
    """Say what a view shows. In a lesson the step says it, and a projector has no room for both."""
    if not settings.LESSON.value:
        say(text)
