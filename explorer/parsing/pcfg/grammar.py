"""A treebank PCFG: the local trees of a corpus, with their relative frequencies."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import starmap
from typing import NamedTuple, Self, TypeAlias

from explorer.errors import ExplorerError
from explorer.parsing.parser import Parse
from explorer.trees.labels import inserted
from explorer.trees.tree import Node, Token, Tree

ANY_ROOT = inserted("", "(start)")
"""The start symbol for trees that share no root label. No label in a file can spell it."""


class Terminal(NamedTuple):
    """A tag, or a word that has none. A tag never equals a phrase label of the same name."""

    name: str
    is_word: bool = False

    def __str__(self) -> str:
        return f"“{self.name}”" if self.is_word else self.name


Symbol: TypeAlias = str | Terminal


class Rule(NamedTuple):
    lhs: str
    rhs: tuple[Symbol, ...]

    def __str__(self) -> str:
        return f"{self.lhs} → {' '.join(map(str, self.rhs)) or 'ε'}"


_tag = lru_cache(maxsize=2**14)(Terminal)


def terminal_of(token: Token) -> Terminal:
    return Terminal(token, is_word=True) if isinstance(token, str) else _tag(token.label)


def symbol_of(node: Node) -> Symbol:
    return terminal_of(node) if isinstance(node, str) or node.is_tag else node.label


def rules_of(tree: Tree) -> list[Rule]:
    """Return each phrase's rule, breadth first. Tags are terminals, so words play no part.

    >>> from explorer import parse_tree
    >>> [str(rule) for rule in rules_of(parse_tree("(S (NP (PRP we)) (VP (VBD left)))"))]
    ['S → NP VP', 'NP → PRP', 'VP → VBD']
    """
    return list(starmap(Rule, _local_trees(tree)))


def _local_trees(tree: Tree) -> list[tuple[str, tuple[Symbol, ...]]]:
    """Return the rules as plain tuples, in one pass, since this runs on every training tree."""
    found = []
    phrases = [] if tree.is_tag else [tree]
    for label, children in phrases:  # The list grows as it is read.
        symbols: list[Symbol] = []
        for child in children:
            if isinstance(child, str):
                symbols.append(terminal_of(child))
            elif child.is_tag:
                symbols.append(_tag(child.label))
            else:
                symbols.append(child.label)
                phrases.append(child)
        found.append((label, tuple(symbols)))
    return found


class Grammar:
    """Rules with counts, where P(A → β) = count(A → β) / count(A).

    `rules` lists the most frequent first, then alphabetically. The parser breaks ties by this
    order, which depends neither on the machine nor on the order of the training trees.

    With `totals` given, a label's probabilities need not sum to 1.
    """

    def __init__(
        self, counts: Mapping[Rule, int], start: str, totals: Mapping[str, int] | None = None
    ) -> None:
        self.start = start
        self.counts = dict(counts)
        self.rules = sorted(counts, key=lambda rule: (-counts[rule], _spelling(rule)))
        self.totals: Counter[str] = Counter(totals)
        if totals is None:
            for rule, count in counts.items():
                self.totals[rule.lhs] += count

    @classmethod
    def estimate(cls, trees: Iterable[Tree]) -> Grammar:
        """Return the maximum-likelihood grammar of the trees."""
        seen: Counter[tuple[str, tuple[Symbol, ...]]] = Counter()
        roots: Counter[Symbol] = Counter()
        for tree in trees:
            seen.update(_local_trees(tree))
            roots[symbol_of(tree)] += 1
        if not roots:
            raise ExplorerError("A grammar needs at least one training tree.")
        counts = {Rule(*local_tree): count for local_tree, count in seen.items()}
        if len(roots) == 1 and isinstance(start := next(iter(roots)), str):
            return cls(counts, start)
        counts.update({Rule(ANY_ROOT, (root,)): count for root, count in roots.items()})
        return cls(counts, ANY_ROOT)

    @classmethod
    def of(cls, probabilities: Mapping[Rule, Fraction], start: str) -> Self:
        """Make the grammar whose rules have exactly these probabilities, in this order."""
        totals: dict[str, int] = {}
        for rule, probability in probabilities.items():
            totals[rule.lhs] = math.lcm(totals.get(rule.lhs, 1), probability.denominator)
        counts = {rule: int(one * totals[rule.lhs]) for rule, one in probabilities.items()}
        return cls(counts, start, totals)

    def __len__(self) -> int:
        return len(self.rules)

    @cached_property
    def expansions(self) -> dict[str, list[Rule]]:
        """Group the rules by their label. Labels and rules are both in order of frequency."""
        found: dict[str, list[Rule]] = {}
        for rule in self.rules:
            found.setdefault(rule.lhs, []).append(rule)
        return dict(sorted(found.items(), key=lambda item: -self.totals[item[0]]))

    @cached_property
    def terminals(self) -> frozenset[Terminal]:
        symbols = (symbol for rule in self.rules for symbol in rule.rhs)
        return frozenset(symbol for symbol in symbols if isinstance(symbol, Terminal))

    def probability(self, rule: Rule) -> float:
        return self.counts[rule] / self.totals[rule.lhs] if rule in self.counts else 0.0

    def fraction(self, rule: Rule) -> Fraction:
        return Fraction(self.counts[rule], self.totals[rule.lhs])

    def decimal(self, rule: Rule) -> Decimal:
        return Decimal(self.counts[rule]) / self.totals[rule.lhs]

    def derivation(self, tree: Tree) -> list[Rule]:
        """Return the rules that derive a tree from the start symbol, seen in training or not."""
        root = symbol_of(tree)
        return ([] if root == self.start else [Rule(self.start, (root,))]) + rules_of(tree)

    def log_probability(self, tree: Tree) -> float:
        """Return the natural log of a tree's probability, or −∞ if it needs an unseen rule."""
        factors = [self.probability(rule) for rule in self.derivation(tree)]
        return math.fsum(map(math.log, factors)) if all(factors) else -math.inf


def _spelling(rule: Rule) -> tuple[str, list[tuple[str, bool]]]:
    return rule.lhs, [(str(symbol), isinstance(symbol, Terminal)) for symbol in rule.rhs]


class TreeBuilder:
    """Builds a tree from what a kernel returns: its rules in preorder, as positions in `rules`."""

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
        top = children[0] if children else None
        tree = top if label == ANY_ROOT and isinstance(top, Tree) else Tree(label, tuple(children))
        return Parse(tree, math.fsum([self._log_probabilities[rule] for rule in derivation]))
