"""The controls that every document has: a box, and buttons to save, load, undo and look back."""

import secrets
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import streamlit as st

from explorer.app import uploads
from explorer.app.components import hand_over
from explorer.app.settings.documents import EDITS, TYPED, Document, Version
from explorer.app.text import alert_later, as_typed, say
from explorer.app.widgets import tied
from explorer.errors import ExplorerError
from explorer.wording import count

HINT = "An edit counts on Ctrl+Enter, or when you leave the box."


@dataclass(frozen=True)
class Editor:
    document: Document
    example: Sequence[str]
    """The texts that stand in while the visitor has none of their own."""
    on_edit: Callable[[], None] = lambda: None
    """This forgets the choices that were made in the text as it was."""
    on_replace: Callable[[], None] = lambda: None
    """When the whole text is replaced, this forgets further choices, such as the sentence."""

    @property
    def texts(self) -> Sequence[str]:
        return self.document.value.texts if self.document.value else self.example

    def change(self, text: str, origin: str = TYPED, part: int = 0) -> None:
        """Replace one part. The others are read only now, as one request may change several."""
        self.document.change([*self.texts[:part], text, *self.texts[part + 1 :]], origin)
        self.on_edit()
        if origin not in EDITS:
            self.on_replace()

    def open(self, version: Version | None) -> None:
        self.document.set(version)
        self.on_edit()
        self.on_replace()

    def box(
        self, label: str, height: int, part: int = 0, text: str | None = None, titled: bool = False
    ) -> None:
        def store(typed: str) -> None:
            try:
                self.change(typed, part=part)
            except ExplorerError as error:
                alert_later(str(error))

        st.text_area(
            label,
            height=height,
            label_visibility="visible" if titled else "collapsed",
            **tied(self._key("box", part), self.texts[part] if text is None else text, store),
        )

    def save_button(self, file: str, text: str, part: int = 0) -> None:
        """Show a button that saves the text, with any edit made just before the click.

        Streamlit's download button would give the text as it was when the page was last drawn.
        """
        key = self._key("save", part)
        click = f"{key}-click"
        st.button(
            "Save",
            key,
            icon=":material/download:",
            on_click=lambda: st.session_state.update({click: secrets.token_hex(8)}),
        )
        hand_over(file, text, st.session_state.get(click), key=f"{key}-file")

    def load_button(
        self, label: str, part: int = 0, check: Callable[[str, str], object] | None = None
    ) -> None:
        """Show an uploader. `check` takes the text and the file's name, and raises to refuse."""

        def load(text: str, file: str) -> None:
            if check:
                check(text, file)
            self.change(text, file, part)

        stays = f"The current {self.document.title} stays."
        with st.popover("Load", icon=":material/upload:", key=self._key("load", part)):
            uploads.take_text(label, self._key("file", part), self.document.megabytes, load, stays)

    def history_buttons(self) -> None:
        current, latest = self.document.value, self.document.latest()
        if latest and not current:
            label, action = "Back to yours", lambda: self.open(latest)
        else:
            label, action = "Undo", self._undo
        st.button(
            label,
            self._key("undo"),
            type="tertiary",
            icon=":material/undo:",
            disabled=not latest,
            on_click=action,
        )
        versions = {version.digest: version for version in self.document.history.values()}
        titles = {
            _title(version, is_current=bool(current and current.digest == version.digest)): version
            for version in sorted(versions.values(), key=lambda version: -version.number)
        }
        menu = self._key("history")
        st.menu_button(
            "History",
            titles or [""],
            key=menu,
            type="tertiary",
            disabled=not titles,
            on_click=lambda: self.open(titles.get(st.session_state[menu], self.document.value)),
        )

    def say_hint(self, facts: str = "") -> None:
        current = self.document.value
        is_too_long = current and not current.packed
        link = " This is too long for a link: to share it, send its file." if is_too_long else ""
        say(f"{facts} {HINT}{link}".strip(), kind="small")

    def _undo(self) -> None:
        self.document.undo()
        self.on_edit()

    def _key(self, control: str, part: int = 0) -> str:
        return f"{control}-{self.document.name}-{part}"


def _title(version: Version, is_current: bool) -> str:
    behind = timedelta(minutes=st.context.timezone_offset or 0)
    made = datetime.fromtimestamp(version.made, UTC) - behind
    lines = count(sum(len(text.splitlines()) for text in version.texts), "line")
    title = f"{made:%H:%M} · {as_typed(version.origin)} · {lines} · no. {version.number}"
    return f"{title} (shown)" if is_current else title
