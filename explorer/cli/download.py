from typing import Annotated

import typer

from explorer.cli.output import note, progress_bar
from explorer.errors import ExplorerError
from explorer.treebank import download as downloads
from explorer.treebank.download import PUBLIC_TREEBANKS


def download(
    name: Annotated[str, typer.Argument(help=" or ".join(PUBLIC_TREEBANKS))],
    yes: Annotated[bool, typer.Option("--yes", help="Accept the licence unasked.")] = False,
) -> None:
    """Fetch a public treebank, unless it is here already, and print its path."""
    if name not in PUBLIC_TREEBANKS:
        raise ExplorerError(f"Unknown treebank “{name}”. Choose {' or '.join(PUBLIC_TREEBANKS)}.")
    treebank = PUBLIC_TREEBANKS[name]
    note(f"{treebank.title}. {treebank.credit}\nLicence: {treebank.licence}")
    path = downloads.find(treebank)
    if path is None:
        if not yes:
            typer.confirm(f"Download {treebank.size / 1e6:.1f} MB?", abort=True, err=True)
        with progress_bar() as progress:
            path = downloads.download(treebank, progress)
    print(path)
