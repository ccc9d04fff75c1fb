"""A slow, obvious parser in exact fractions. It shares no code with the chart kernel."""

from fractions import Fraction
from itertools import combinations, pairwise, product

from explorer import Tree
from explorer.parsing.pcfg.grammar import Terminal, terminal_of


class Oracle:
    def __init__(self, grammar, sentence):
        self.grammar, self.sentence = grammar, sentence
        self.best = {(terminal_of(token), i, i + 1): 1 for i, token in enumerate(sentence)}
        for length in range(1, len(sentence) + 1):
            for start in range(len(sentence) - length + 1):
                while self._improve(start, start + length):  # once more for each unary step
                    pass
        self.top = grammar.start, 0, len(sentence)
        self.probability = self.best.get(self.top, 0)

    def _ways(self, start, end):
        """Every rule at every set of split points: the rarest rule first, the earliest split."""
        for rule in reversed(self.grammar.rules):
            for splits in combinations(range(start + 1, end), len(rule.rhs) - 1):
                spans = pairwise((start, *splits, end))
                children = [(symbol, *span) for symbol, span in zip(rule.rhs, spans, strict=True)]
                if all(child in self.best for child in children):
                    p = Fraction(self.grammar.counts[rule], self.grammar.totals[rule.lhs])
                    for child in children:
                        p *= self.best[child]
                    yield (rule.lhs, start, end), p, children

    def _improve(self, start, end):
        improved = False
        for item, probability, _ in self._ways(start, end):
            if probability > self.best.get(item, 0):
                self.best[item], improved = probability, True
        return improved

    def best_trees(self, item=None):
        """Every most probable tree, in the order of the parser's rule for ties."""
        item = item or self.top
        symbol, start, end = item
        if isinstance(symbol, Terminal):
            return [self.sentence[start]]
        return [
            Tree(symbol, subtrees)
            for built, probability, children in self._ways(start, end)
            if built == item and probability == self.best[item]
            for subtrees in product(*map(self.best_trees, children))
        ]
