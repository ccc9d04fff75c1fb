"""Files that a view takes at once, or keeps. Every uploader in the app is made here."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from explorer.app import classroom, internals, library, settings, visitors
from explorer.app.text import alert_later, end_alerts, say
from explorer.errors import ExplorerError
from explorer.treebank.decoding import decode_file
from explorer.treebank.files import MAX_BYTES, Source

MEGABYTES = MAX_BYTES // 2**20


def take_files(
    label: str,
    name: str,
    take: Callable[[list[tuple[str, bytes]]], object],
    megabytes: int = MEGABYTES,
    kept: str = "",
    several: bool = True,
) -> None:
    """Show an uploader that hands on names and contents, and then holds nothing itself.

    `kept` reassures the visitor after an error.
    """
    # A new key empties the uploader, so that a mended file can be given again.
    given = st.session_state.get(f"{name}-files", 0)
    key = f"{name}-file-{given}"

    def hand_on() -> None:
        # A browser that lags reports the upload again, after its files were taken and released.
        is_taken = st.session_state.get(f"{name}-files", 0) != given
        if is_taken or not (arrived := st.session_state[key]):
            return
        st.session_state[f"{name}-files"] = given + 1
        files = arrived if several else [arrived]
        for file in files:
            internals.release(file)
        end_alerts()
        try:
            take([(file.name, file.getvalue()) for file in files])
        except ExplorerError as error:
            alert_later(f"{error} {kept}".strip())

    limit = min(megabytes, st.get_option("server.maxUploadSize"))
    st.file_uploader(
        label, accept_multiple_files=several, key=key, max_upload_size=limit, on_change=hand_on
    )


def take_file(
    label: str, name: str, megabytes: int, take: Callable[[bytes, str], object], kept: str = ""
) -> None:
    take_files(label, name, lambda files: take(files[0][1], files[0][0]), megabytes, kept, False)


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

    @property
    def cache_key(self) -> str:
        return self.digest

    def source(self) -> Source:
        return classroom.sources_of([(self.name, self.content)])[0]


def kept(view: str) -> visitors.Belongings[str, Upload]:
    """Return the files that a view has been given, by slot."""
    return visitors.own(f"uploads:{view}")


def show_slot(view: str, slot: str, label: str) -> None:
    """Show an uploader, or the name of the file that it was given."""
    uploads, key = kept(view), f"{view}-{slot}"

    def keep(content: bytes, file: str) -> None:
        upload = Upload(file, content, library.fingerprint([(file, content)]))
        uploads.keep(slot, upload, len(content))

    def remove() -> None:
        uploads.discard(slot)
        settings.SENTENCE.reset()
        settings.OUTPUT.reset()

    if upload := uploads.get(slot):
        say(label, kind="small")
        with st.container(horizontal=True, vertical_alignment="center"):
            say(upload.name)
            st.button("Remove", f"{key}-remove", on_click=remove)
    else:
        take_file(label, key, MEGABYTES, keep)
