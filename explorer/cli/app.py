import socket
from typing import Annotated

import typer

from explorer.cli.options import (
    Always,
    Encoding,
    Kinds,
    Never,
    Notation,
    Paths,
    Plugins,
    reading_of,
)
from explorer.cli.output import note, progress_bar
from explorer.errors import ExplorerError
from explorer.transforms.plugins import load_plugins
from explorer.treebank.corpus import read_corpus
from explorer.treebank.files import from_path

_PORTS = range(8501, 8601)


def app(
    paths: Paths = None,
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, help=f"By default, the first free from {_PORTS[0]}."),
    ] = None,
    host: Annotated[
        str, typer.Option(help="The address to listen on. The default serves this machine only.")
    ] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open the app in a browser.")] = True,
    encoding: Encoding = None,
    kinds: Kinds = None,
    notation: Notation = None,
    always: Always = None,
    never: Never = None,
    plugins: Plugins = None,
) -> None:
    """Open the app."""
    load_plugins(plugins or [])
    reading = reading_of(encoding, kinds, notation, always, never)
    sources = [from_path(path) for path in paths or []]
    with progress_bar() as progress:
        corpus = read_corpus(sources, reading, progress) if sources else None
    port = _free_port(host, [port] if port else list(_PORTS))
    note("Starting Treebank Explorer. Ctrl-C stops it.")

    from explorer.ui import library, server  # Streamlit is slow to import

    if corpus:
        library.offer_to_all(library.own_files(sources, reading, corpus))
    server.serve(host, port, browser)


def _free_port(host: str, ports: list[int]) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in ports:
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            cause = error.strerror
        else:
            return port
    raise ExplorerError(
        f"Cannot listen on {host}, port {ports[0]}: {cause}. See --port and --host."
    )
