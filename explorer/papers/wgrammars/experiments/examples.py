"""The bundled W-grammars. This module is light, since settings and `--help` list them."""

from explorer.bundled import W_GRAMMARS
from explorer.errors import ExplorerError

EXAMPLES = {
    "adjectives": "Adjectives",
    "blocks": "Flat at any width",
    "bracketings": "Two derivations, one tree",
    "best-tree": "Best derivation, or best tree?",
    "dependents": "Left and right dependents",
    "cycles": "Empty rules and cycles",
    "runaway": "Runaway trees",
    "hidden-runaway": "Runaway variables",
}
"""This maps each NAME in `sample_data/wgrammars/NAME.wg` to its title."""


def example_text(name: str) -> str:
    if name not in EXAMPLES:
        raise ExplorerError(f"There is no example “{name}”. There are {', '.join(EXAMPLES)}.")
    return (W_GRAMMARS / f"{name}.wg").read_text(encoding="utf-8")
