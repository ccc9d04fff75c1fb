"""Read Penn brackets, so that one bad tree does not cost the others.

The text is first cut into blocks at the lines where a tree starts, and each block is read on its
own. A bracket too many or too few therefore spoils one block, not the rest of the file.

Reading spends its time in `_nest`. A block is split at its opening brackets, into *segments* such
as `NP ` and `NN owl)) `. A treebank repeats the same segments over and over, so each is interpreted
once and then looked up.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from explorer.errors import ExplorerError
from explorer.trees.blocks import Block, tree_blocks
from explorer.trees.literals import MAY_BE_EMPTY, maskings, unmask
from explorer.trees.tree import ROOT_LABELS, Node, Tree

MAX_TOKENS = 10_000

_ROOT_OPENING = rf"\(\s*+(?:{'|'.join(sorted(ROOT_LABELS))})\s*+\("
_BEFORE_A_ROOT = re.compile(
    rf"(?<=[^\s(])(?:[ \t]*+|\s*\n ?|(?<=\))\s++(?=\(\w))(?={_ROOT_OPENING})", re.ASCII
)
_QUOTED = 2000
"""How much of a block is searched for words to quote."""

MAX_DEPTH = 1000
# Only ASCII white space separates tokens: real words contain hair spaces.
_ATOM = re.compile(r"[^\s)]+|\)", re.ASCII)
_new_tuple = tuple.__new__  # builds a Tree in half the time of its constructor
_Tail: TypeAlias = tuple[str | None, ...]
"""What follows a segment's label or tag: words, and None for each closing bracket."""


class Problem(NamedTuple):
    """Something in a file that was skipped or mended. Lines count from 1."""

    file: str
    line: int | None
    message: str
    lost_tree: bool = False
    """Whether a tree stood here and could not be read, as a parser's `(())` cannot."""

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}, line {self.line}"
        return f"{place}: {self.message}"


Item: TypeAlias = tuple[int, Tree] | Problem
"""A tree, paired with the line on which it starts; or a problem."""


class BracketReader:
    """Reads texts one after another. Their trees share equal labels and tokens, to save memory."""

    def __init__(self) -> None:
        self._known = _Segments()

    def read(self, text: str, file: str) -> Iterator[Item]:
        """Yield each tree with its first line, and each problem, in the order of the text."""
        for block in tree_blocks(plain_newlines(text)):
            try:
                yield from self._read_block(block, file)
            except _BrokenTreeError:
                for part in block.cut(_BEFORE_A_ROOT):  # several trees may share a line
                    try:
                        yield from self._read_block(part, file)
                    except _BrokenTreeError as error:
                        yield _describe(part, file, *error.args)

    def _read_block(self, block: Block, file: str) -> list[Item]:
        """Read with the first masking that leaves no fault, or else with the fewest."""
        attempts: list[tuple[int, list[str], _Found]] = []
        for text in maskings(block.text):
            segments = text.split("(")
            try:
                trees, mended, stray = found = _nest(segments, self._known)
            except _BrokenTreeError as error:
                if text == block.text:
                    broken = error.args
                continue
            faults = len(mended) + len(stray)
            if not faults and len(trees) == 1 and not segments[0]:
                tree = trees[0][1]
                if tree.children and len(text) < MAX_TOKENS and len(segments) > 2:
                    return [(block.line, tree)]  # the usual case needs no count of lines
            attempts.append((faults, segments, found))
            if not faults:
                break
        if not attempts:
            raise _BrokenTreeError(*broken)
        _, segments, found = min(attempts, key=lambda attempt: attempt[0])
        return _placed(found, segments, block.line, file)


def parse_tree(text: str) -> Tree:
    """Return the one tree that `text` spells in Penn brackets.

    >>> parse_tree("(NP (DT the)\\n (NN owl))")
    <Tree (NP (DT the) (NN owl))>
    """
    trees = []
    for item in BracketReader().read(text, "text"):
        if isinstance(item, Problem):
            raise ExplorerError(str(item))
        trees.append(item[1])
    if len(trees) != 1:
        raise ExplorerError(f"Expected one tree, but the text has {len(trees)}.")
    return trees[0]


def plain_newlines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _placed(found: _Found, segments: list[str], first_line: int, file: str) -> list[Item]:
    lines = list(accumulate((segment.count("\n") for segment in segments), initial=first_line))
    items: list[tuple[int, Item]] = []
    for index, tree in found.trees:
        line, tokens = lines[index], len(tree.tokens())
        if _is_remark(tree):
            found.stray.append((index, str(tree)))
        elif 0 < tokens <= MAX_TOKENS:
            items.append((index, (line, tree)))
            if found.trees[0][1].label in ROOT_LABELS and tree.label not in ROOT_LABELS:
                warning = "a tree with no outer bracket follows one that may have closed too early"
                items.append((index, Problem(file, line, warning)))
        else:
            size = f"{tokens:,} tokens, over the limit of {MAX_TOKENS:,}," if tokens else "no words"
            items.append((index, Problem(file, line, f"a tree with {size} was skipped", True)))
    items += [(index, Problem(file, lines[index], text)) for index, text in found.mended]
    if found.stray:
        index, word = found.stray[0]
        segment = unmask(segments[index])
        line = lines[index] + segment.count(
            "\n", 0, max(segment.find(word, segment.find(")") + 1), 0)
        )
        excerpt = _excerpt(" ".join(text for _, text in found.stray[:_QUOTED]))
        items.append((index, Problem(file, line, f"text outside any tree was skipped: {excerpt}")))
    return [item for _, item in sorted(items, key=lambda pair: pair[0])]


def _is_remark(tree: Tree) -> bool:
    """Return whether this is prose such as `(See the note)`: a capitalised word over only words."""
    is_word = tree.label.istitle() and tree.label.isalpha() and len(tree.label) > 1
    return is_word and len(tree.children) > 1 and all(isinstance(c, str) for c in tree.children)


def _describe(block: Block, file: str, cause: str, segment: int) -> Problem:
    text = block.text
    first = block.line + text.count("\n", 0, len(text) - len(text.lstrip()))
    line = block.line + "".join(text.split("(", segment)[:segment]).count("\n")
    where = f" (see line {line})" if line > first else ""
    start = text.lstrip()[:_QUOTED]
    excerpt = _excerpt(" ".join(_words_in(start.split("("))) or unmask(start.rstrip()))
    if not start.startswith("(") and text.count("(") < 2:
        return Problem(file, first, f"text outside any tree was skipped: {excerpt}")
    return Problem(file, first, f"a tree with {cause}{where} was skipped: {excerpt}", True)


def _excerpt(text: str, length: int = 50) -> str:
    return f"“{text}”" if len(text) <= length else f"“{text[:length]}…”"


class _BrokenTreeError(Exception):
    """The brackets do not balance. The arguments are the cause and the index of its segment."""


class _Found(NamedTuple):
    """What one block holds. Each thing is paired with the index of the segment where it starts."""

    trees: list[tuple[int, Tree]]
    """A tree with no word has no children."""
    mended: list[tuple[int, str]]
    """A warning for each bracket that was left out of these trees."""
    stray: list[tuple[int, str]]
    """Text outside any tree."""


class _Segments(dict[str, tuple[Node, _Tail]]):
    """Maps a segment to the label that it opens, or the whole tag that it holds, and its tail."""

    def __init__(self) -> None:
        self._shared: dict[tuple[str, str], Tree] = {}

    def __missing__(self, segment: str) -> tuple[Node, _Tail]:
        atoms = _atoms(segment)
        label = atoms[0] if atoms else None
        if label is None:
            head: Node = ""
        elif len(atoms) > 2 and (word := atoms[1]) and atoms[2] is None:
            head = self._shared.get((label, word)) or _new_tuple(Tree, (label, (word,)))
            self._shared[label, word] = head
            del atoms[:3]
        else:
            head = label
            del atoms[0]
        parsed = self[segment] = head, tuple(atoms)
        return parsed


def _nest(segments: list[str], known: _Segments) -> _Found:
    """Build the trees of `text.split("(")`, or raise _BrokenTreeError."""
    trees, mended, stray = found = _Found([], [], [])
    for word in _atoms(segments[0]):
        if word is None:
            raise _BrokenTreeError("a closing bracket too many", 0)
        stray.append((0, word))
    label = ""
    children: list[Node] = []
    ancestors: list[tuple[str, list[Node]]] = []
    first = 0  # the segment that opened the current tree
    for index, (head, tail) in enumerate(map(known.__getitem__, segments[1:]), 1):
        if isinstance(head, str):
            if not ancestors:
                first = index
            elif len(ancestors) >= MAX_DEPTH:
                raise _BrokenTreeError(f"brackets nested more than {MAX_DEPTH:,} deep", index)
            ancestors.append((label, children))
            label, children = head, []
            if not tail:
                continue
        elif ancestors:
            children.append(head)
        elif stray:
            stray.append((index, str(head)))  # "(second draft)" in a remark is no tree
        else:
            trees.append((index, head))
        for word in tail:
            if not ancestors:
                if word is None:
                    raise _BrokenTreeError("a closing bracket too many", index)
                stray.append((index, word))
            elif word is None:
                node = _new_tuple(Tree, (label, tuple(children)))
                is_sound = label and children
                label, children = ancestors.pop()
                if is_sound and ancestors:
                    children.append(node)
                elif ancestors:
                    children += node.children
                    if warning := _warning_for(node, label):
                        mended.append((index, warning))
                elif stray and node.label and first == index:
                    stray.append((index, str(node)))
                else:
                    trees.append((first, node))
                    while not node.children and mended and mended[-1][0] >= first:
                        mended.pop()  # the whole tree is reported, once
            else:
                children.append(word)
    if ancestors:
        count = len(ancestors)
        missing = "a closing bracket" if count == 1 else f"{count} closing brackets"
        raise _BrokenTreeError(f"{missing} too few", first)
    return found


def _warning_for(node: Tree, parent: str) -> str | None:
    """Return the warning, if any, for an inner bracket that lacks a label or a word."""
    if node.children:  # a second wrapper around the whole tree is harmless
        return "a bracket with no label was removed, and its words kept" if parent else None
    return None if node.label in MAY_BE_EMPTY else f"({node.label}) has no word and was skipped"


def _words_in(segments: list[str]) -> list[str]:
    """Return the words of a text that may not balance."""
    atoms = [_atoms(segment)[bool(index) :] for index, segment in enumerate(segments)]
    return [word for words in atoms for word in words if word]


def _atoms(segment: str) -> list[str | None]:
    atoms = [None if atom == ")" else atom for atom in _ATOM.findall(segment)]
    return atoms if segment.isascii() else [atom and unmask(atom) for atom in atoms]
