import socket
from pathlib import Path
from typing import Annotated

import typer

from explorer.cli.files import read_text
from explorer.cli.options import Paths, Plugins
from explorer.cli.output import note, progress_bar
from explorer.errors import ExplorerError
from explorer.treebank.corpus import read_corpus
from explorer.treebank.files import from_path
from explorer.treebank.reading import Reading

_PORTS = range(8501, 8601)


def app(
    paths: Paths = None,
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, help=f"By default, the first free from {_PORTS[0]}."),
    ] = None,
    host: Annotated[
        str | None,
        typer.Option(help="The address to listen on. By default, this machine only."),
    ] = None,
    names: Annotated[
        list[str] | None,
        typer.Option(
            "--allow-host",
            metavar="NAME",
            help="A name by which browsers reach the app, as through a proxy. Repeat for more.",
        ),
    ] = None,
    classroom: Annotated[
        bool,
        typer.Option(
            "--classroom",
            help="Serve the room: compute the lessons ahead, listen on every address, and set "
            "limits for visitors.",
        ),
    ] = False,
    others: Annotated[
        list[Path] | None,
        typer.Option(
            "--also", metavar="PATH", help="A further treebank to offer. Repeat for more."
        ),
    ] = None,
    lessons: Annotated[
        list[Path] | None,
        typer.Option("--lesson", metavar="FILE", help="A lesson to offer. Repeat for more."),
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the app in a browser.")] = True,
    reading: Annotated[Reading, "Reading"] = Reading(),
    plugins: Plugins = None,
) -> None:
    """Open the app."""
    groups = filter(None, [paths, *([path] for path in others or [])])
    treebanks = [list(map(from_path, group)) for group in groups]
    with progress_bar() as progress:
        corpora = [read_corpus(sources, reading, progress) for sources in treebanks]
    host = host or ("0.0.0.0" if classroom else "127.0.0.1")
    port = _free_port(host, [port] if port else list(_PORTS))
    note("Starting Treebank Explorer. Ctrl-C stops it.")

    from explorer.app import library, server  # Streamlit is slow to import
    from explorer.app.lessons import shelf

    for sources, corpus in zip(treebanks, corpora, strict=True):
        library.offer_to_all(sources, reading, corpus)
    for path in lessons or []:
        shelf.offer_to_all(read_text(path), str(path))
    options = server.configuration(host, port, classroom, names or [])
    if classroom:
        with progress_bar() as progress:
            server.prepare_classroom(options, progress)
    server.serve(options, browser)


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
