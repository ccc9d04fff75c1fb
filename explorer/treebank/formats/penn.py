"""Penn Treebank brackets, as in `(S (NP owls) (VP hoot))`, in the dialects that treebanks use.

`trees/reader.py` reads the brackets themselves. Clean-up steps run on the text before it and on
the trees after it, and each step that changes something is reported as an assumption.
"""

from explorer.errors import ExplorerError
from explorer.treebank.reading import Contents, Format, first_changed_line
from explorer.treebank.text_cleanups import TEXT_STEPS, near_start
from explorer.treebank.tree_cleanups import TREE_STEPS, TreeStep, has_word_positions
from explorer.trees.reader import Problem

_may_number_words = near_start(r"\s[01]=|\)\t\w")


def read(text: str, contents: Contents) -> None:
    always, never = contents.reading.always, contents.reading.never
    text = _clean_text(text, contents)
    for item in contents.bracket_reader.read(text, contents.file):
        if isinstance(item, Problem):
            contents.add_problem(item)
        else:
            contents.add_tree(*item)
    if _may_number_words(text) and has_word_positions(contents.trees):
        raise ExplorerError(
            "its words are numbered, as in (VB 0=Wake), and discontinuous trees are not supported"
        )
    for step in TREE_STEPS:
        if step.name in always or (
            step.name not in never and step.clue(text) and step.fits(contents.trees)
        ):
            _clean_trees(step, contents)


def _clean_text(text: str, contents: Contents) -> str:
    always, never = contents.reading.always, contents.reading.never
    for step in TEXT_STEPS:
        if step.name in always or (step.name not in never and step.fits(text)):
            before, text = text, step.apply(text)
            if text != before:
                contents.assume(step.name, step.assumption, first_changed_line(before, text))
    return text


def _clean_trees(step: TreeStep, contents: Contents) -> None:
    cleaned = list(
        zip(contents.lines, contents.trees, map(step.apply, contents.trees), strict=True)
    )
    if changed := [line for line, before, after in cleaned if after is not before]:
        contents.assume(step.name, step.assumption, changed[0])
        contents.lines = [line for line, _, tree in cleaned if tree]
        contents.trees = [tree for _, _, tree in cleaned if tree]


FORMAT = Format(
    "round brackets",
    recognises=lambda _: True,
    read=read,
    extensions=tuple(".mrg .tree .trees .ptb .penn .psd .parse .prd .fid .tbf .gld".split()),
)
