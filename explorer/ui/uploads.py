"""Files that a view takes at once, or keeps. An uploader forgets its own when its page is left."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from explorer.errors import ExplorerError
from explorer.treebank.decoding import decode_file
from explorer.treebank.files import Source
from explorer.ui import classroom, library, settings
from explorer.ui.text import alert_later, say


def take_file(
    label: str, name: str, megabytes: int, take: Callable[[bytes, str], object], kept: str = ""
) -> None:
    """An uploader that hands on each file's content and name. `kept` reassures after an error."""
    # A new key empties the uploader, so that a mended file can be given again.
    given = st.session_state.get(f"{name}-files", 0)
    key = f"{name}-file-{given}"

    def hand_on() -> None:
        if file := st.session_state[key]:
            st.session_state[f"{name}-files"] = given + 1
            try:
                take(file.getvalue(), file.name)
            except ExplorerError as error:
                alert_later(f"{error} {kept}".strip())

    limit = min(megabytes, st.get_option("server.maxUploadSize"))
    st.file_uploader(label, key=key, max_upload_size=limit, on_change=hand_on)


def take_text(
    label: str, name: str, megabytes: int, take: Callable[[str, str], object], kept: str = ""
) -> None:
    def decode(content: bytes, file: str) -> None:
        text, assumed = decode_file(content, file)
        take(text, file)
        if assumed:
            alert_later(f"{file} is not UTF-8, so it was read as {assumed}.", "warning")

    take_file(label, name, megabytes, decode, kept)


@dataclass(frozen=True)
class Upload:
    name: str
    content: bytes
    digest: str

    def source(self) -> Source:
        return classroom.sources_of([(self.name, self.content)])[0]


def kept(view: str) -> dict[str, Upload]:
    """By slot."""
    uploads: dict[str, Upload] = st.session_state.setdefault(f"uploads:{view}", {})
    return uploads


def show_slot(view: str, slot: str, label: str) -> None:
    """An uploader, or the name of the file that it was given."""
    uploads, key = kept(view), f"{view}-{slot}"
    if slot in uploads:
        say(label, kind="small")
        with st.container(horizontal=True, vertical_alignment="center"):
            say(uploads[slot].name)
            if st.button("Remove", f"{key}-remove"):
                del uploads[slot]
                st.rerun()
        return

    def keep() -> None:
        if file := st.session_state[key]:
            content = file.getvalue()
            uploads[slot] = Upload(file.name, content, library.fingerprint([(file.name, content)]))
            settings.SENTENCE.reset()

    st.file_uploader(label, key=key, on_change=keep)
