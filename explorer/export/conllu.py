"""Dependency trees in CoNLL-U, the format of Universal Dependencies (version 2)."""

import re
import unicodedata
from collections.abc import Mapping

from explorer.treebank.dependencies import NO_HEAD, Dependencies

_UNSPECIFIED = "_"
_BREAKS = re.compile(r"[\s\x00-\x1f\x7f-\x9f]+")
"""Tabs end a field, and some readers end a line at other white space or control characters."""


def to_conllu(tree: Dependencies, number: int = 1) -> str:
    r"""Write one sentence and the blank line that ends it, so that sentences can simply be joined.

    The arcs have no labels, so each is `dep`, the relation for one that is not specified.

    >>> from explorer.treebank.dependencies import Word
    >>> to_conllu(Dependencies((Word("Go", "VB"),), (NO_HEAD,)), 7)
    '# sent_id = 7\n# text = Go\n1\tGo\t_\t_\tVB\t_\t0\troot\t_\t_\n\n'
    """
    forms = [_field(word.text, " ") for word in tree.words]
    lines = [f"# sent_id = {number}", f"# text = {' '.join(forms)}"]
    for at, (form, word, head) in enumerate(zip(forms, tree.words, tree.heads, strict=True), 1):
        tag, relation = _field(word.tag, "_"), "root" if head == NO_HEAD else "dep"
        lines.append(f"{at}\t{form}\t_\t_\t{tag}\t_\t{head + 1}\t{relation}\t_\t_")
    return unicodedata.normalize("NFC", "\n".join(lines) + "\n\n")


def conllu_file(trees: Mapping[int, Dependencies | None]) -> str:
    """Write trees, which are given by their index in a treebank. A missing parse is left out."""
    return "".join(to_conllu(tree, index + 1) for index, tree in trees.items() if tree)


def _field(text: str, space: str) -> str:
    return _BREAKS.sub(" ", text).strip().replace(" ", space) or _UNSPECIFIED
