"""The formats that a tree exports to. The app, the command line and the library share them."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from explorer.draw.svg import draw_tree
from explorer.errors import ExplorerError
from explorer.export.latex import to_forest, to_qtree
from explorer.export.nodes import to_dot, to_json
from explorer.export.png import check_png, to_png
from explorer.runtime.writing import write_file
from explorer.trees.tree import Tree


class Format(NamedTuple):
    title: str
    extensions: tuple[str, ...]
    """The first is the usual one."""
    mime: str
    write: Callable[[Tree], str | bytes]
    write_fragment: Callable[[Tree], str] | None = None
    check: Callable[[Tree], None] = lambda tree: None
    """Raises what `write` would, but quickly, so that a page can tell before the click."""


def _latex(title: str, write: Callable[[Tree, bool], str]) -> Format:
    whole, fragment = (lambda tree: write(tree, True)), (lambda tree: write(tree, False))
    return Format(title, (".tex",), "application/x-tex", whole, fragment)


FORMATS = {
    "svg": Format("SVG", (".svg",), "image/svg+xml", draw_tree),
    "png": Format("PNG", (".png",), "image/png", to_png, check=check_png),
    "forest": _latex("LaTeX forest", to_forest),
    "qtree": _latex("LaTeX qtree", to_qtree),
    "brackets": Format("Brackets", (".mrg", ".txt", ".ptb"), "text/plain", "{}\n".format),
    "json": Format("JSON", (".json",), "application/json", to_json),
    "dot": Format("DOT", (".dot", ".gv"), "text/vnd.graphviz", to_dot),
}


def export_tree(
    tree: Tree,
    path: str | os.PathLike[str] | None = None,
    *,
    format: str | None = None,
    fragment: bool = False,
) -> str | bytes:
    """Return a tree as text, or as a PNG's bytes. With a `path`, it is also written there.

    `format` is svg, png, forest, qtree, brackets, json or dot; by default the path's extension
    decides. LaTeX is a whole document, unless you ask for a `fragment`.

    >>> export_tree(Tree("NN", ("owl",)), format="brackets")
    '(NN owl)\\n'
    """
    content = writer(path, format, fragment)(tree)
    if path is not None:
        write_file(path, content)
    return content


def writer(
    path: str | os.PathLike[str] | None, name: str | None, fragment: bool
) -> Callable[[Tree], str | bytes]:
    """Return the writer of the named format, or else of the one that the extension implies."""
    extension = Path(path or "").suffix.lower()
    fitting = [key for key, format in FORMATS.items() if extension in format.extensions]
    if name is None and path is not None and not fitting:
        known = dict.fromkeys(end for format in FORMATS.values() for end in format.extensions)
        raise ExplorerError(f"{path}: its extension must be one of {', '.join(known)}.")
    name = name or next(iter(fitting), "")
    if name not in FORMATS:
        wrong = f"There is no format “{name}”." if name else "Give a path or a format."
        raise ExplorerError(f"{wrong} The formats are {', '.join(FORMATS)}.")
    if fitting and name not in fitting:
        raise ExplorerError(f"{path}: a {extension} file holds {' or '.join(fitting)}, not {name}.")
    if not fragment:
        return FORMATS[name].write
    if write := FORMATS[name].write_fragment:
        return write
    raise ExplorerError(f"Only LaTeX can be a fragment, and {name} is not LaTeX.")
