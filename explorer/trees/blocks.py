"""Cut a file where its trees start, without trusting its brackets to balance.

A tree starts where a line opens a bracket at the margin. Such a line can also lie inside a tree:
now and then in an indented file, and all the time in a *flush* file, which indents nothing.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, islice, pairwise
from typing import NamedTuple

from explorer.trees.literals import unclosed_brackets
from explorer.trees.tree import ROOT_LABELS

_OPENING = re.compile(r"\s*\(\s*([^\s()]*)", re.ASCII)
_INDENT = re.compile(r"^[ \t]*+(?=\()", re.MULTILINE)
_GAP = re.compile(r"\n(?=[^\s()])|\n[ \t]*+\n")
_GAP_OR_ONE_SPACE = re.compile(rf"{_GAP.pattern}|\n(?= \()")
_LOOKAHEAD = 1000
"""How many lines at the margin are searched for the end of a tree that may have none."""


class Block(NamedTuple):
    text: str
    line: int

    def cut(self, gaps: re.Pattern[str]) -> Iterator["Block"]:
        """Cut after each match of `gaps`."""
        text, line = self
        edges = chain([0], (match.end() for match in gaps.finditer(text)), [len(text)])
        for start, end in pairwise(edges):
            if start < end:
                yield Block(text[start:end], line)
                line += text.count("\n", start, end)


def tree_blocks(text: str) -> Iterator[Block]:
    """Yield the whole text, in blocks that each hold whole trees or one broken tree."""
    # A chunk runs from one bracket at the margin to the next.
    chunks = list(Block(text, 1).cut(re.compile(rf"\n(?=[ \t]{{0,{_margin(text)}}}\()")))
    unclosed = [unclosed_brackets(chunk.text) for chunk in chunks]
    if not any(unclosed):
        yield from chunks
        return

    labels = [opening and opening[1] for opening in map(_OPENING.match, (p.text for p in chunks))]
    usual = next((label for label in labels if label is not None), None)
    alike = [count for label, count in zip(labels, unclosed, strict=True) if label == usual]
    is_flush = 2 * sum(count > 0 for count in alike) > len(alike)
    [(commonest, times)] = Counter(labels).most_common(1)
    starters = {usual, commonest} if 2 * times > len(chunks) and not is_flush else {usual}
    must_start = [label in ROOT_LABELS for label in labels]
    after_blank = [False, *(chunk.text.rstrip(" \t").endswith("\n\n") for chunk in chunks[:-1])]
    if is_flush and len(alike) / 5 < sum(after_blank) < len(chunks) / 2:  # blanks part its trees
        starters = set()
        must_start = [root or blank for root, blank in zip(must_start, after_blank, strict=True)]
    may_start = [label in starters or root for label, root in zip(labels, must_start, strict=True)]
    start = 0
    while start < len(chunks):
        if is_flush:
            end = _end_of_flush_tree(start, unclosed, may_start, must_start)
        else:
            end = _end_of_indented_tree(start, unclosed, may_start)
        block = _joined(chunks[start:end])
        yield from _sound_then_broken(block) if sum(unclosed[start:end]) else [block]
        start = end


def _margin(text: str) -> int:
    """Return the least indentation. A whole tree on the first line may have lost its own."""
    first_line = text[: text.find("\n") + 1]
    start = 0 if unclosed_brackets(first_line) else len(first_line)
    indents = islice(_INDENT.finditer(text, start), _LOOKAHEAD)
    return min((len(match[0]) for match in indents), default=0)


def _joined(blocks: Sequence[Block]) -> Block:
    return Block("".join(block.text for block in blocks), blocks[0].line)


def _sound_then_broken(block: Block) -> Iterator[Block]:
    """Cut off a tree that lacks its first bracket, so that it does not spoil the one before."""
    is_wrapped = block.text.startswith(("( (", " ("))  # "( (S" less a bracket starts with a space
    parts = list(block.cut(_GAP_OR_ONE_SPACE if is_wrapped else _GAP))
    start = depth = 0
    for end, part in enumerate(parts, 1):
        depth += unclosed_brackets(part.text)
        if depth <= 0 or end == len(parts):
            yield _joined(parts[start:end])
            start, depth = end, 0


def _end_of_indented_tree(start: int, unclosed: Sequence[int], may_start: Sequence[bool]) -> int:
    """Return where a tree ends. Later chunks belong to it only if they close it."""
    end, depth = start + 1, unclosed[start]
    limit = min(len(unclosed), start + _LOOKAHEAD)
    while depth > 0 and end < limit and not may_start[end]:
        depth, end = depth + unclosed[end], end + 1
    return end if depth == 0 else start + 1


def _end_of_flush_tree(
    start: int, unclosed: Sequence[int], may_start: Sequence[bool], must_start: Sequence[bool]
) -> int:
    """Return the next likely start after the tree closes; if it never does, the very next one."""
    depth, first_candidate = 0, None
    for end in range(start + 1, len(unclosed) + 1):
        depth += unclosed[end - 1]
        is_last = end == len(unclosed)
        if is_last or may_start[end]:
            first_candidate = first_candidate or end
            if depth <= 0:
                return end
            if is_last or must_start[end] or end - start > _LOOKAHEAD:
                break
    return first_candidate or len(unclosed)
