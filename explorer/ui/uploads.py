"""Files that a view keeps. An uploader forgets its own when its page is left."""

from dataclasses import dataclass

import streamlit as st

from explorer.treebank.files import Source
from explorer.ui import classroom, library, settings
from explorer.ui.text import say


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
