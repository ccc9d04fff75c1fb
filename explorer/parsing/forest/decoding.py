"""Two answers that a forest can give besides the most probable tree.

The first is the tree with the most brackets expected to be right (after Goodman 1996). Each bracket
earns its posterior less a threshold, and the best set of brackets that do not cross is found
exactly. With a threshold of ½ that tree has the fewest expected errors; a lower one trades
precision for recall. The grammar need not be able to derive the tree.

The second is for a sentence with no parse: the fewest partial parses that cover it.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from explorer.parsing.forest.forest import Constituent, Forest, ForestParser
from explorer.parsing.forest.projection import Projection
from explorer.parsing.parser import Attempt, Fallback, Parse
from explorer.parsing.pcfg.viterbi import ViterbiParser
from explorer.parsing.threads import parse_each
from explorer.runtime.progress import Progress, part
from explorer.transforms.base import Transform
from explorer.trees.tree import ROOT, ROOT_LABELS, Node, Sentence, Span, Tree

THRESHOLD = 0.4
"""It was chosen on the WSJ sample's dev set, for the mean F1 of `id`, `parent` and `best`."""
_NEGLIGIBLE = 1e-9

_Extent: TypeAlias = tuple[int, int]


def bracket_posteriors(forest: Forest, projection: Projection) -> dict[Span, float]:
    """Return each bracket's posterior, unless negligible, summed over its annotated forms."""
    symbols, starts, ends, _, _, posteriors = forest.entries
    kept = np.flatnonzero(posteriors > _NEGLIGIBLE)
    summed: defaultdict[Span, float] = defaultdict(float)
    columns = (column[kept].tolist() for column in (symbols, starts, ends, posteriors))
    for symbol, start, end, posterior in zip(*columns, strict=True):
        for label in projection.plain[symbol]:
            summed[label, start, end] += posterior
    return {span: min(posterior, 1) for span, posterior in summed.items()}


def best_brackets(posteriors: Mapping[Span, float], threshold: float = THRESHOLD) -> list[Span]:
    """Return the brackets, none crossing another, whose posteriors most exceed the threshold.

    >>> best_brackets({("A", 0, 2): 0.45, ("B", 1, 3): 0.55, ("S", 0, 3): 1, ("C", 0, 1): 0.1})
    [('B', 1, 3), ('S', 0, 3)]
    """
    worthwhile = [span for span, posterior in posteriors.items() if posterior > threshold]
    gain: defaultdict[_Extent, float] = defaultdict(float)
    for span in worthwhile:
        gain[span[1:]] += posteriors[span] - threshold
    length = max((end for _, end in gain), default=0)

    # Each extent, shortest first, gets the best gain with it and within it, and the extents used.
    best: dict[_Extent, tuple[float, list[_Extent]]] = {}
    for extent in sorted({*gain, (0, length)}, key=lambda pair: (pair[1] - pair[0], pair)):
        start, end = extent
        up_to = {start: (gain[extent], [extent])}
        for right in range(start + 1, end + 1):
            up_to[right] = up_to[right - 1]
            for left in range(start, right):
                if inner := best.get((left, right)):
                    before, used = up_to[left]
                    if before + inner[0] > up_to[right][0]:
                        up_to[right] = before + inner[0], used + inner[1]
        best[extent] = up_to[end]
    chosen = set(best[0, length][1])
    return [span for span in worthwhile if span[1:] in chosen]


def expected_brackets_tree(
    forest: Forest, projection: Projection, threshold: float = THRESHOLD
) -> Tree | None:
    """Build the tree of the best brackets, with the treebank's labels and the forest's tokens."""
    if not forest.has_parse:
        return None
    posteriors, whole = bracket_posteriors(forest, projection), (0, len(forest.sentence))
    labels: defaultdict[_Extent, list[str]] = defaultdict(list)
    for label, start, end in best_brackets(posteriors, threshold):
        labels[start, end].append(label)
    if whole not in labels:  # A tree needs a top, however unsure.
        tops = [span for span in posteriors if span[1:] == whole]
        if not tops:
            return next(forest.derivations()).tree
        labels[whole] = [max(tops, key=posteriors.__getitem__)[0]]

    starting_at: list[Node | None] = list(forest.sentence)
    for start, end in sorted(labels, key=lambda extent: extent[1] - extent[0]):
        children = tuple(node for node in starting_at[start:end] if node is not None)
        for label in reversed(projection.outermost_first(labels[start, end])):
            children = (tree := Tree(label, children),)
        starting_at[start:end] = [tree, *[None] * (end - start - 1)]
    return tree


def partial_parses(forest: Forest, projection: Projection) -> list[Constituent]:
    """Return phrases that cover the sentence from left to right, but for tokens that none covers.

    Of the covers with the fewest parts, the most probable wins. Each label is weighed by its
    frequency in training, or a rare label that has one rule would always look best.
    """
    grammar, symbols = forest.parser.grammar, forest.parser.symbols
    length, total = len(forest.sentence), grammar.totals.total()
    best: list[dict[int, tuple[float, Constituent]]] = [{} for _ in range(length + 1)]
    columns = (column.tolist() for column in forest.entries[:4])
    for number, start, end, log_best in zip(*columns, strict=True):
        plain = projection.plain[number]
        if plain and plain[0] not in ROOT_LABELS:
            cost = -log_best - math.log(grammar.totals[symbols[number]] / total)
            if start not in best[end] or cost < best[end][start][0]:
                best[end][start] = cost, Constituent(symbols[number], start, end)

    # Each end has its best cover: how many parts and bare tokens it has, its cost and its phrases.
    covers: list[tuple[int, int, float, list[Constituent]]] = [(0, 0, 0, [])]
    for end in range(1, length + 1):
        parts, bare, cost, phrases = covers[-1]
        options = [(parts + 1, bare + 1, cost, phrases)]
        for start, (more, phrase) in best[end].items():
            parts, bare, cost, phrases = covers[start]
            options.append((parts + 1, bare, cost + more, [*phrases, phrase]))
        covers.append(min(options, key=lambda option: option[:3]))
    return covers[-1][3]


def joined_under_root(forest: Forest, phrases: list[Constituent]) -> Tree:
    """Put the best derivation of each phrase, and the tokens between them, under one root."""
    children: list[Node] = list(forest.sentence)
    for phrase in reversed(phrases):
        children[phrase.start : phrase.end] = [next(forest.derivations(phrase)).tree]
    start = forest.parser.grammar.start
    return Tree(start if start in ROOT_LABELS else ROOT, tuple(children))


class ForestDecoder:
    """Gives the tree with the most expected `brackets`, a `fallback` for no parse, or both."""

    def __init__(
        self, viterbi: ViterbiParser, transform: Transform, brackets: bool, fallback: bool
    ) -> None:
        self._viterbi, self._brackets, self._fallback = viterbi, brackets, fallback
        self.rule_count = viterbi.rule_count
        self._parser = ForestParser(viterbi.grammar)
        self._projection = Projection(viterbi.grammar, self._parser.symbols, transform)
        self._parser.compile()

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None, progress: Progress
    ) -> list[Attempt]:
        parses: list[Attempt] = [None] * len(sentences)
        if not self._brackets:
            parses = self._viterbi.parse_all(sentences, threads, part(progress, 0, 0.9))
            progress = part(progress, 0.9, 1)
        left = [index for index, parse in enumerate(parses) if parse is None]
        found = parse_each(self._parse, [sentences[index] for index in left], threads, progress)
        for index, parse in zip(left, found, strict=True):
            parses[index] = parse
        return parses

    def _parse(self, sentence: Sentence) -> Parse | None:
        forest = self._parser.parse(sentence)
        if tree := expected_brackets_tree(forest, self._projection):
            return Parse(tree, None)
        if self._fallback:
            return Fallback(
                joined_under_root(forest, partial_parses(forest, self._projection)), None
            )
        return None
