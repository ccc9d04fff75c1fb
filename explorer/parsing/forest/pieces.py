"""What is left when a sentence has no parse: the fewest phrases that cover it."""

import math

from explorer.parsing.forest.forest import Constituent, Forest
from explorer.parsing.forest.projection import Projection
from explorer.trees.tree import ROOT, ROOT_LABELS, Node, Tree


def largest_pieces(forest: Forest, projection: Projection) -> list[Constituent]:
    """From left to right. A token that no phrase covers is left out.

    Of the covers with the fewest parts, the most probable wins. Each label is weighed by its
    frequency in training, or a rare label that has one rule would always look best.
    """
    grammar, symbols = forest.parser.grammar, forest.parser.symbols
    length, all_phrases = len(forest.sentence), grammar.totals.total()
    best: list[dict[int, tuple[float, Constituent]]] = [{} for _ in range(length + 1)]
    columns = (column.tolist() for column in forest.entries[:4])
    for number, start, end, log_best in zip(*columns, strict=True):
        plain = projection.plain[number]
        if plain and plain[0] not in ROOT_LABELS:
            cost = -log_best - math.log(grammar.totals[symbols[number]] / all_phrases)
            if start not in best[end] or cost < best[end][start][0]:
                best[end][start] = cost, Constituent(symbols[number], start, end)

    # [end] The parts, the tokens left bare, the cost, and the pieces.
    covers: list[tuple[int, int, float, list[Constituent]]] = [(0, 0, 0, [])]
    for end in range(1, length + 1):
        parts, bare, cost, pieces = covers[-1]
        options = [(parts + 1, bare + 1, cost, pieces)]
        for start, (more, piece) in best[end].items():
            parts, bare, cost, pieces = covers[start]
            options.append((parts + 1, bare, cost + more, [*pieces, piece]))
        covers.append(min(options, key=lambda option: option[:3]))
    return covers[-1][3]


def glued(forest: Forest, pieces: list[Constituent]) -> Tree:
    """The best derivation of each piece, and the tokens between them, side by side under a root."""
    children: list[Node] = list(forest.sentence)
    for piece in reversed(pieces):
        children[piece.start : piece.end] = [next(forest.derivations(piece)).tree]
    start = forest.parser.grammar.start
    return Tree(start if start in ROOT_LABELS else ROOT, tuple(children))
