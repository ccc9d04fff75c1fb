"""Save the trained model, or put a saved one in its place for this visitor."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import streamlit as st

from explorer.errors import ExplorerError
from explorer.ui.text import alert_later

if TYPE_CHECKING:
    from explorer.models.frames.transformation.model import TransformationModel

_LOADED, _UPLOADS = "loaded-frame-model", "frame-model-uploads"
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
    # A new key empties the uploader, so that a file can be given again.
    key = f"frame-model-file-{st.session_state.get(_UPLOADS, 0)}"
    st.file_uploader(
        "Load a saved model", key=key, max_upload_size=_MEGABYTES, on_change=_load, args=(key,)
    )


def _load(key: str) -> None:
    from explorer.models.frames.transformation.storage import from_json

    if not (file := st.session_state[key]):
        return
    st.session_state[_UPLOADS] = st.session_state.get(_UPLOADS, 0) + 1
    try:
        st.session_state[_LOADED] = Loaded(file.name, from_json(file.getvalue(), file.name))
    except ExplorerError as error:
        alert_later(f"{error} The current model stays.")
