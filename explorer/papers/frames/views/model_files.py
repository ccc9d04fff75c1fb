"""Save the trained model, or put a saved one in its place for this visitor."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import streamlit as st

from explorer.app import uploads, visitors

if TYPE_CHECKING:
    from explorer.papers.frames.model.transformation.model import TransformationModel

_MEGABYTES = 50


class Loaded(NamedTuple):
    name: str
    model: TransformationModel


def loaded() -> Loaded | None:
    return _kept().get("model")


def unload() -> None:
    _kept().discard("model")


def save_button(model: TransformationModel) -> None:
    from explorer.papers.frames.model.transformation.storage import to_json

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
    from explorer.papers.frames.model.transformation.storage import from_json

    _kept().keep("model", Loaded(file, from_json(content, file)), len(content))


def _kept() -> visitors.Belongings[str, Loaded]:
    return visitors.own("frame model")
