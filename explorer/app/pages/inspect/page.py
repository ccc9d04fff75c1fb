"""The Inspect page chooses the parses, and one of its views of them."""

import streamlit as st

from explorer.app import controls, settings, systems
from explorer.app.pages.inspect import comparison, marking, runs, sentences, totals
from explorer.app.text import say
from explorer.treebank.treebank import Treebank

_VIEWS = {
    "sentences": "Sentences",
    "errors": "Errors",
    "measures": "Measures",
    "compare": "Compare",
}
_SOURCES = {"ours": "Our parser", "files": "Your files", "class": "A class"}


def show(treebank: Treebank) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="small"):
        st.title("Inspect", anchor=False, width="content")
        view = controls.choice("View", settings.VIEW, _VIEWS)
        source = controls.choice("Parses", settings.PARSES, _SOURCES, _change_source)
        if source == "ours":
            systems.model_picker()
    if source == "files":
        found = runs.from_files(both=view == "compare")
    elif source == "class":
        found = marking.from_class()
    else:
        found = runs.from_parsers(treebank, _specs(view))
    if not found:
        return
    if view == "sentences":
        sentences.show(found[0])
    elif view == "errors":
        totals.show_errors(found[0])
    elif view == "measures":
        totals.show_measures(found[0])
    elif len(found) > 1:
        comparison.show(*found)
    else:
        say("To compare two parsers, give both outputs under Your files.")


def _change_source(source: str) -> None:
    settings.PARSES.set(source)
    for setting in settings.SENTENCE, settings.ONLY, settings.ORDER:
        setting.reset()


def _specs(view: str) -> list[str]:
    with st.container(horizontal=True, vertical_alignment="center"):
        specs = [systems.pipeline_picker()]
        if view == "compare":
            st.text("against")
            controls.titled_menu(
                "Against",
                systems.offered([*settings.COLUMNS.value, settings.AGAINST.value]),
                200,
                **settings.AGAINST.widget(store=_set_against),
            )
            specs.append(settings.AGAINST.value)
        elif view == "sentences":
            st.space("stretch")
            st.toggle(
                "Before detransforming",
                help="Show the parser's own output, beside the transformed gold tree.",
                **settings.AS_PARSED.widget(),
            )
    return specs


def _set_against(typed: str | None) -> None:
    if typed and (spec := systems.checked(typed)):
        settings.AGAINST.set(spec)
