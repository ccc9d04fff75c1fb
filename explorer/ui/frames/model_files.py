"""Save the trained model, or put a saved one in its place for this visitor."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import streamlit as st

from explorer.ui import uploads

if TYPE_CHECKING:
    from explorer.models.frames.transformation.model import TransformationModel

_LOADED = "loaded-frame-model"
_MEGABYTES = 50


class Loaded(NamedTuple):
    name: str
    model: TransformationModel


def loaded() -> Loaded | None:
    found: Loaded | None = st.session_state.get(_LOADED)
    return found


def unload() -> None:
    st.session_state.pop(_LOADED, None)


def save_button(model: TransformationModel) -> None:
    from explorer.models.frames.transformation.storage import to_json

    st.download_button(
        "Save the model",
        lambda: to_json(model),
        f"{model.options.estimator}-model.json",
        "application/json",
        on_click="ignore",
        icon=":material/download:",
    )


def load_box() -> None:
    uploads.take_file(
        "Load a saved model", "frame-model", _MEGABYTES, _load, "The current model stays."
    )


def _load(content: bytes, file: str) -> None:
    from explorer.models.frames.transformation.storage import from_json

    st.session_state[_LOADED] = Loaded(file, from_json(content, file))
