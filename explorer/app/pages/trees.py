import streamlit as st

from explorer.app import controls, search_box, search_results, settings
from explorer.app.components.viewer import Pane, show_tree
from explorer.app.text import alerting, say
from explorer.treebank.treebank import Treebank
from explorer.wording import count

_FORMS = {"prepared": "Prepared", "original": "As in the file", "transformed": "Transformed"}


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.title("Trees", anchor=False, width="content")
        search_box.box()
        st.space(24)  # Streamlit's own menu sits in this corner
    with st.container(horizontal=True, vertical_alignment="center"):
        search_box.examples()
    with st.container(horizontal=True, vertical_alignment="center"):
        form = controls.choice("Form", settings.FORM, _FORMS)
        status = st.container()
        picker = st.container(horizontal=True, width="content")

    # One container for all that comes and goes, so the tree keeps its place on the page.
    search = None
    with (notices := st.container()):
        spec = "id"
        if form == "transformed":
            with st.container(horizontal=True, vertical_alignment="center"):
                spec = controls.transform_picker()
        view = search_results.view(treebank, form == "original", spec)
        with alerting():
            if query := search_box.query():
                search = search_results.start(view, query)
    found = search.matches.trees if search else []
    index = found[0] if found and not settings.TREE.value else controls.chosen_tree(treebank)
    with picker:
        store = search.open_tree if search else None
        controls.tree_picker(treebank, index, found or range(len(treebank)), store=store)
    with status:
        if search:
            search_results.summary(search)
        else:
            say("Click a phrase to fold it; hover to light its words.", kind="small")

    tree, lit = view.tree(index), search.matches.highlighted(index) if search else frozenset()
    show_tree(Pane(f"Tree {index + 1:,} of {len(treebank):,}", tree, lit), key="tree")
    _describe(treebank, index)
    with st.container():
        if search and found:
            search_results.table(search, index)
        else:
            lengths = {"Tokens": lambda index: str(treebank.lengths[index])}
            controls.sentence_list(
                treebank.trees.__getitem__, settings.TREE, range(len(treebank)), index, lengths
            )
    controls.brackets_and_files({form: tree}, index + 1)
    search_box.notation()
    if search:
        with notices, alerting():
            search_results.finish(search)


def _describe(treebank: Treebank, index: int) -> None:
    parts = settings.split().parts(len(treebank))._asdict()
    part = next(name for name, indices in parts.items() if index in indices)
    file, line = treebank.place(index)
    tokens = count(treebank.lengths[index], "token")
    say(f"{tokens}, in the {part} set. From {file}, line {line:,}.", kind="small")
