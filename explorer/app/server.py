"""Start the app's server from the command line."""

import gc
import threading
import time
import tomllib
import webbrowser
from collections.abc import Iterator, Sequence
from contextlib import suppress
from ipaddress import ip_address
from socket import create_connection, gethostname
from typing import Any

import streamlit as st

from explorer.app import classroom, internals, visitors, work
from explorer.bundled import APP_CONFIG, APP_SCRIPT
from explorer.runtime.progress import Progress

_EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def configuration(
    host: str, port: int, is_classroom: bool = False, names: Sequence[str] = ()
) -> dict[str, Any]:
    """Return Streamlit's options. They outrank those in the user's own files and environment.

    On loopback, only requests that name this machine are answered. Otherwise a web page could
    point a name of its own at 127.0.0.1, and read the treebanks. `names` are answered too.
    """
    options = dict(_flatten(tomllib.loads(APP_CONFIG.read_text(encoding="utf-8"))))
    own_names = [*options["server.allowedHosts"], host]
    options |= {
        "server.address": host,
        "server.port": port,
        "server.headless": True,
        "server.allowedHosts": [*own_names, *names] if names or _is_loopback(host) else [],
        "logger.hideWelcomeMessage": True,
    }
    if is_classroom:  # A traceback would show the server's paths.
        options |= {
            "server.maxUploadSize": classroom.UPLOAD_MEGABYTES,
            "client.showErrorDetails": "none",
        }
    return options


def prepare_classroom(options: dict[str, Any], progress: Progress) -> None:
    """Compute the lessons ahead, and then switch on the limits for visitors."""
    from explorer.app.rehearsal import rehearse

    internals.configure(options)
    rehearse(progress)
    gc.collect()
    gc.freeze()  # All this stays for good, so no collection need search it again.
    work.limit_jobs(60 * classroom.JOB_MINUTES)
    visitors.EVERYONE.megabytes = classroom.KEPT_MEGABYTES
    # A batch that is cut short here is still over the limit for a treebank, so it is refused whole.
    internals.limit_uploads_in_transit(
        classroom.UNPACKED_MEGABYTES + 2 * classroom.UPLOAD_MEGABYTES
    )
    classroom.open_room()


def serve(options: dict[str, Any], open_browser: bool) -> None:
    """Serve until interrupted."""
    internals.stay_local()
    host, port = options["server.address"], options["server.port"]
    reachable = _EVERY_ADDRESS.get(host, host)
    threading.Thread(
        target=_announce, args=(reachable, port, open_browser, host in _EVERY_ADDRESS), daemon=True
    ).start()
    with suppress(KeyboardInterrupt):
        st.App(APP_SCRIPT).run(config=options)


def _is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower().rstrip(".").rpartition(".")[2] == "localhost"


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
