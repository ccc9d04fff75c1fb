"""A treebank's grammar: the trees behind each rule, its coverage of new trees, its growth."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import NamedTuple

from explorer.parsing.pcfg.entropy import tree_entropy
from explorer.parsing.pcfg.grammar import Grammar, Rule, Terminal, rules_of, symbol_of, terminal_of
from explorer.parsing.pcfg.sampling import Sample, Sampler
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.transforms.pipeline import Pipeline
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import Token, Tree

_GROWTH_POINTS = 50


class Share(NamedTuple):
    covered: int
    total: int

    @property
    def percent(self) -> float:
        return 100 * self.covered / self.total if self.total else 100.0


class Coverage(NamedTuple):
    """How much of the held-out trees the grammar has rules for."""

    tokens: Share
    """This counts each use of a rule."""
    types: Share
    """This counts each different rule once."""
    trees: Share
    """Only a tree with no unseen rule is covered, since only it can be parsed exactly right."""


@dataclass(frozen=True, eq=False)
class Estimate:
    grammar: Grammar
    pipeline: Pipeline
    training_trees: int
    coverage: Coverage | None
    """It is None if the treebank is too small to split, so that every tree trains."""
    unseen: Counter[Rule]
    """The held-out uses of rules that the grammar lacks."""
    places: Mapping[Rule, Sequence[int]]
    """The index of the tree for each use of a rule: in training or, if it is unseen, held out."""
    tokens: Mapping[Terminal, Sequence[Token]]
    """Every training token of each tag."""

    @cached_property
    def entropy(self) -> float:
        """Return the entropy of the grammar's trees, in bits."""
        return tree_entropy(self.grammar, self.training_trees)

    @cached_property
    def seen_once(self) -> list[Rule]:
        return [rule for rule in self.grammar.rules if self.grammar.counts[rule] == 1]

    @cached_property
    def _sampler(self) -> Sampler:
        return Sampler(self.grammar, self.tokens)

    def samples(self, seed: int, number: int, max_words: int) -> list[Sample]:
        random = Random(seed)
        return [self._sampler.sample(random, max_words) for _ in range(number)]

    def examples(self, rules: Iterable[Rule], treebank: Treebank) -> list[int]:
        """Return the indices of the trees that use any of these rules, the shortest first."""
        indices = {index for rule in rules for index in self.places[rule]}
        return sorted(sorted(indices), key=treebank.lengths.__getitem__)


def estimate(
    treebank: Treebank, fitted: Pipeline, split: Split = Split(), progress: Progress = quiet
) -> Estimate:
    """Read off the grammar that `evaluate` would train, and parse nothing."""
    size = len(treebank)
    training = range(len(split.training(treebank)))
    held_out = split.held_out(size) if split.can_divide(size) else range(0)

    def transformed(indices: range, activity: str, start: float, end: float) -> Iterator[Tree]:
        reported = reporting(indices, activity, part(progress, start, end))
        return (fitted.apply(treebank.trees[index]) for index in reported)

    places: defaultdict[Rule, list[int]] = defaultdict(list)
    tokens: defaultdict[Terminal, list[Token]] = defaultdict(list)
    with building_trees():
        trees = list(transformed(training, "Transforming", 0, 0.4))
        grammar = Grammar.estimate(reporting(trees, "Counting rules", part(progress, 0.4, 0.6)))
        for index, tree in enumerate(reporting(trees, "Noting examples", part(progress, 0.6, 0.9))):
            for rule in grammar.derivation(tree):
                places[rule].append(index)
            for token in tree.tokens():
                tokens[terminal_of(token)].append(token)
        needed = list(map(grammar.derivation, transformed(held_out, "Checking coverage", 0.9, 1)))

    unseen: Counter[Rule] = Counter()
    for index, rules in zip(held_out, needed, strict=True):
        for rule in rules:
            if rule not in grammar.counts:
                unseen[rule] += 1
                places[rule].append(index)
    coverage = _coverage(grammar, needed) if needed else None
    return Estimate(grammar, fitted, len(training), coverage, unseen, dict(places), dict(tokens))


def _coverage(grammar: Grammar, derivations: Sequence[Sequence[Rule]]) -> Coverage:
    uses = [rule for rules in derivations for rule in rules]
    has = grammar.counts.__contains__
    tokens, types = (Share(sum(map(has, rules)), len(rules)) for rules in (uses, set(uses)))
    whole = sum(all(map(has, rules)) for rules in derivations)
    return Coverage(tokens, types, Share(whole, len(derivations)))


def select(counts: Mapping[Rule, int], lhs: str, symbol: str, least: int) -> list[Rule]:
    """Filter rules by left side, a symbol on the right, and count. An empty text matches all."""
    return [
        rule
        for rule, count in counts.items()
        if count >= least
        and (not lhs or rule.lhs == lhs)
        and (not symbol or symbol in map(str, rule.rhs))
    ]


def local_trees(tree: Tree, rules: Collection[Rule]) -> frozenset[int]:
    """Find each phrase that uses one of these rules, and its children, as `Tree.nodes` indices."""
    found = set()
    waiting: list[tuple[Tree | str, bool]] = [(tree, False)]
    index = 0
    while waiting:
        node, parent_matches = waiting.pop()
        matches = False
        if isinstance(node, Tree):
            rule = Rule(node.label, tuple(map(symbol_of, node.children)))
            matches = not node.is_tag and rule in rules
            waiting += [(child, matches) for child in reversed(node.children)]
        if matches or parent_matches:
            found.add(index)
        index += 1
    return frozenset(found or {0})  # a rule of the hidden start symbol has only the root to show


class Growth(NamedTuple):
    """The grammar of the first `trees` trees."""

    trees: int
    rules: int
    seen_once: int


def rule_growth(trees: Sequence[Tree], progress: Progress = quiet) -> list[Growth]:
    """Count the rules at evenly spaced points in reading order, the last tree included."""
    step = -(-len(trees) // _GROWTH_POINTS)
    counts: Counter[Rule] = Counter()
    points = []
    for start in reporting(range(0, len(trees), step), "Counting rules", progress):
        for tree in trees[start : start + step]:
            counts.update(rules_of(tree))
        seen_once = list(counts.values()).count(1)
        points.append(Growth(min(start + step, len(trees)), len(counts), seen_once))
    return points
