"""All that the app's Python takes from Streamlit beyond its documented interface.

`tests/app/test_internals.py` fails when one of these is renamed. It also checks the names that our
styles and scripts look for in Streamlit's page.
"""

import logging
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from starlette.exceptions import HTTPException
from streamlit import net_util
from streamlit.components.v2.types import ComponentRenderer
from streamlit.delta_generator import DeltaGenerator as Container
from streamlit.navigation.page import StreamlitPage
from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
from streamlit.runtime.scriptrunner import get_script_run_ctx
from streamlit.runtime.state.common import user_key_from_element_id
from streamlit.runtime.uploaded_file_manager import UploadedFileRec
from streamlit.typing import UploadedFile
from streamlit.web import bootstrap

__all__ = ["ComponentRenderer", "Container", "StreamlitPage"]

_add_file = MemoryUploadedFileManager.add_file


def is_drawing() -> bool:
    """Return whether this thread is drawing a visitor's page, and so has a session."""
    return get_script_run_ctx(suppress_warning=True) is not None


def is_fragment_run() -> bool:
    run = get_script_run_ctx(suppress_warning=True)
    return bool(run and run.fragment_ids_this_run)


def is_back_or_forward() -> bool:
    run = get_script_run_ctx(suppress_warning=True)
    return bool(run and run.is_history_navigation)


def release(file: UploadedFile) -> None:
    """Drop Streamlit's own copy of an upload, which it would hold until the visitor leaves."""
    run = get_script_run_ctx(suppress_warning=True)
    if run and isinstance(run.uploaded_file_mgr, MemoryUploadedFileManager):
        run.uploaded_file_mgr.remove_file(run.session_id, file.file_id)


def limit_uploads_in_transit(megabytes: int) -> None:
    """Limit a browser's uploads in all, since Streamlit limits only each single file."""

    def add_file(self: MemoryUploadedFileManager, session_id: str, file: UploadedFileRec) -> None:
        held = [file, *self.file_storage.get(session_id, {}).values()]
        if sum(len(one.data) for one in held) > megabytes * 2**20:
            raise HTTPException(413, f"Together, these files are over {megabytes} MB.")
        _add_file(self, session_id, file)

    MemoryUploadedFileManager.add_file = add_file  # type: ignore[method-assign]


def stay_local() -> None:
    """Stop Streamlit from asking outside services for this machine's addresses.

    It has no switch for that.
    """
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)


def configure(options: Mapping[str, Any]) -> None:
    """Set options before any is read. Streamlit asks for a restart if they change after that."""
    bootstrap.load_config_options(dict(options))


@contextmanager
def without_a_server() -> Iterator[None]:
    """Silence the warning that Streamlit's headless runner gives for each page that it opens."""
    logger = logging.getLogger(get_script_run_ctx.__module__)
    logger.disabled = True
    try:
        yield
    finally:
        logger.disabled = False


class Size(NamedTuple):
    """A length of 0 is not fixed."""

    pixel_width: int = 0
    pixel_height: int = 0
    is_snug: bool = False
    """Whether it is only as wide as its content."""


@dataclass
class Drawn:
    """An element or a container on a page, with the message that a browser would get for it."""

    kind: str = ""
    proto: Any = None
    is_block: bool = True
    key: str = ""
    size: Size = field(default_factory=Size)
    children: list["Drawn"] = field(default_factory=list)

    def walk(self) -> Iterator["Drawn"]:
        yield self
        for child in self.children:
            yield from child.walk()


def drawn(app: Any) -> Drawn:
    """Return the main area of an `AppTest`, whose own tree of elements drops their sizes."""
    parts: dict[tuple[int, ...], Drawn] = {}
    for message in app._last_run_msgs:
        change = message.delta.WhichOneof("type")
        if change not in ("new_element", "add_block"):
            continue
        outer = getattr(message.delta, change)
        kind = outer.WhichOneof("type") or ""
        proto = getattr(outer, kind, None)
        is_block = change == "add_block"
        key = user_key_from_element_id(getattr(outer if is_block else proto, "id", "") or "-")
        width, height = outer.width_config, outer.height_config
        size = Size(width.pixel_width, height.pixel_height, width.use_content)
        parts[tuple(message.metadata.delta_path)] = Drawn(kind, proto, is_block, key or "", size)
    main = parts[0,] = Drawn()
    for path in sorted(parts):
        if parent := parts.get(path[:-1]):
            parent.children.append(parts[path])
    return main
