"""Start the app's server from the command line."""

import gc
import threading
import time
import tomllib
import webbrowser
from collections.abc import Iterator
from contextlib import suppress
from socket import create_connection, gethostname
from typing import Any

import streamlit as st
from streamlit import net_util

from explorer.bundled import APP_CONFIG, APP_SCRIPT
from explorer.progress import Progress
from explorer.ui import classroom, work

_EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def prepare_classroom(progress: Progress) -> None:
    from explorer.ui.rehearsal import rehearse

    stay_local()
    rehearse(progress)
    gc.collect()
    gc.freeze()  # all this stays for good, so no collection need search it again
    work.limit_jobs(60 * classroom.JOB_MINUTES)
    classroom.open_room()


def serve(host: str, port: int, open_browser: bool) -> None:
    """Serve until interrupted."""
    stay_local()
    config = dict(_flatten(tomllib.loads(APP_CONFIG.read_text(encoding="utf-8"))))
    config |= {"server.address": host, "server.port": port, "server.headless": True}
    if classroom.is_open():  # a traceback would show the server's paths
        config |= {
            "server.maxUploadSize": classroom.UPLOAD_MEGABYTES,
            "client.showErrorDetails": "none",
        }
    reachable = _EVERY_ADDRESS.get(host, host)
    threading.Thread(
        target=_announce, args=(reachable, port, open_browser, host in _EVERY_ADDRESS), daemon=True
    ).start()
    with suppress(KeyboardInterrupt):
        st.App(APP_SCRIPT).run(config={**config, "logger.hideWelcomeMessage": True})


def stay_local() -> None:
    """Streamlit asks outside services for this machine's addresses, and has no switch for it."""
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)


def _announce(host: str, port: int, open_browser: bool, is_shared: bool) -> None:
    """Give the address only once it answers, so the browser never opens on an error."""
    while True:
        with suppress(OSError), create_connection((host, port), timeout=1):
            break
        time.sleep(0.1)
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    print(f"Treebank Explorer is at {url}", flush=True)
    if is_shared:
        print(
            f"Others reach it by this machine's name or address, as http://{gethostname()}:{port}",
            flush=True,
        )
    if open_browser:
        webbrowser.open(url)


def _flatten(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value
