"""The most probable projective tree: Python's side of the chart kernel."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.bilexical.model.chart import ARC, GAP, HALF, KINDS, fill
from explorer.papers.bilexical.model.grammar import START, STOP, BilexicalGrammar, Steps, logs
from explorer.papers.bilexical.model.vocabulary import Floats, Numbers
from explorer.treebank.dependencies import LEFT, NO_HEAD, RIGHT, SIDES, Dependencies, Word
from explorer.trees.tree import MAX_LENGTH


class DependencyParse(NamedTuple):
    tree: Dependencies
    log_probability: float


def parse(grammar: BilexicalGrammar, words: Sequence[Word]) -> DependencyParse:
    length = len(words)
    if not 1 <= length <= MAX_LENGTH:
        raise ExplorerError(
            f"The sentence has {length:,} tokens; the parser takes 1 to {MAX_LENGTH}."
        )
    numbers = grammar.vocabulary.numbers(words)
    best = np.full((KINDS, length, length), -np.inf)
    splits = np.zeros(best.shape, np.int64)
    fill(*_weights(grammar, numbers), best, splits)
    whole = best[HALF + LEFT, :, 0] + best[HALF + RIGHT, :, -1]
    whole += logs(grammar.root_probabilities(numbers))
    root = int(whole.argmax())
    if whole[root] == -np.inf:
        text = " ".join(word.text for word in words)
        raise ExplorerError(f"The grammar has no tree for “{text}”.")
    return DependencyParse(Dependencies(tuple(words), _heads(splits, root)), float(whole[root]))


def _weights(grammar: BilexicalGrammar, words: Numbers) -> tuple[Floats, Floats, Numbers]:
    """The kernel's `reads`, `stops` and `after`, over only the states that these words reach."""
    states, after = np.unique(np.append(START, grammar.state_after[words]), return_inverse=True)
    heads, positions = words[:, None, None], np.arange(len(words))
    sides = np.where(positions < positions[:, None, None], LEFT, RIGHT)
    reads = grammar.probabilities(Steps(heads, sides, states[:, None], words))
    stops = grammar.move_probabilities(heads, np.array(SIDES)[:, None], states, np.array(STOP))
    return logs(reads), logs(stops), after[1:]


def _heads(splits: Numbers, root: int) -> tuple[int, ...]:
    heads = [NO_HEAD] * splits.shape[1]
    items = [(HALF + LEFT, root, 0), (HALF + RIGHT, root, len(heads) - 1)]
    for kind, one, other in items:  # the list grows as it is read
        split = int(splits[kind, one, other])
        if kind == GAP:
            items += [(HALF + RIGHT, one, split), (HALF + LEFT, other, split + 1)]
        elif kind == ARC:
            heads[other] = one
            if split != one:
                items += [(ARC, one, split), (GAP, min(split, other), max(split, other))]
            elif one < other:
                items.append((HALF + LEFT, other, one + 1))
            else:
                items.append((HALF + RIGHT, other, one - 1))
        elif one != other:
            items += [(ARC, one, split), (kind, split, other)]
    return tuple(heads)
