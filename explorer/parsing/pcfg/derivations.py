"""From the numbers that a kernel returns back to trees."""

import math
from collections.abc import Iterable, Sequence

from explorer.parsing.parser import Parse
from explorer.parsing.pcfg.grammar import ANY_ROOT, Grammar, Rule, Terminal
from explorer.trees.tree import Node, Tree


class Builder:
    """Builds the tree of a derivation: positions in `rules`, in preorder."""

    def __init__(self, grammar: Grammar, rules: Sequence[Rule]) -> None:
        self._log_probabilities = [math.log(grammar.probability(rule)) for rule in rules]
        self._shapes = [
            (rule.lhs, [isinstance(symbol, Terminal) for symbol in reversed(rule.rhs)])
            for rule in rules
        ]

    def parse(self, derivation: Sequence[int], sentence: Iterable[Node]) -> Parse:
        tokens = iter(sentence)
        following = iter(derivation)
        label, shape = self._shapes[next(following)]
        expected, children = shape.copy(), list[Node]()
        ancestors: list[tuple[str, list[bool], list[Node]]] = []
        while expected or ancestors:
            if not expected:
                phrase = Tree(label, tuple(children))
                label, expected, children = ancestors.pop()
                children.append(phrase)
            elif expected.pop():
                children.append(next(tokens))
            else:
                ancestors.append((label, expected, children))
                label, shape = self._shapes[next(following)]
                expected, children = shape.copy(), []
        top = children[0]
        tree = top if label == ANY_ROOT and isinstance(top, Tree) else Tree(label, tuple(children))
        return Parse(tree, math.fsum([self._log_probabilities[rule] for rule in derivation]))
