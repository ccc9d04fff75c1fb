"""The real app in a process of its own, and a headless Chromium to drive it."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from types import SimpleNamespace

BROWSERS = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
"""The headless shell comes first: it opens a page with half the work."""
QUIET_CHROMIUM = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def running_app(folder, *arguments, command=None, patience=120, **environment):
    """Serve from an empty home folder. Unless told otherwise, downloads meet a closed port."""
    port = free_port()
    command = command or [sys.executable, "-m", "explorer", "app", "--no-browser", "--port"]
    environment = {
        **os.environ,
        "HOME": str(folder),
        "NLTK_DATA": "",
        "TREEBANK_EXPLORER_CACHE": str(folder / "cache"),
        "TREEBANK_EXPLORER_MIRROR": f"http://127.0.0.1:{free_port()}",
        **environment,
    }
    log = folder / "server.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            [*command, str(port), *map(str, arguments)],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
        )
    try:
        url = f"http://127.0.0.1:{port}"
        _await_health(url, process, log, patience)
        yield SimpleNamespace(url=url, port=port, pid=process.pid, log=log)
    finally:
        process.kill()
        process.wait()


def _await_health(url, process, log, patience):
    deadline = time.monotonic() + patience
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), direct.open(f"{url}/_stcore/health", timeout=2):
            return
        time.sleep(0.1)
    raise RuntimeError(f"The app did not start:\n{log.read_text()}")


def launch_chromium(playwright):
    """The system's Chromium or Chrome, else Playwright's own, else None."""
    names = os.environ.get("CHROMIUM", ""), *BROWSERS, playwright.chromium.executable_path
    found = filter(None, map(shutil.which, names))
    path = next(found, None)
    return path and playwright.chromium.launch(executable_path=path, args=QUIET_CHROMIUM)
