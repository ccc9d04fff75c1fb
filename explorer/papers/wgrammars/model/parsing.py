"""The probabilities of w-rules, w-trees and sentences, and the search for the best w-trees.

Each probability is a sum over hidden derivations. A w-tree's labels are the names of nonterminals,
and its leaves are those of terminals.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.derivation import Derivation
from explorer.papers.wgrammars.model.earley import Chart, Leaf, tree_forest
from explorer.papers.wgrammars.model.forest import Forest
from explorer.papers.wgrammars.model.grammar import Nonterminal, Symbol, Terminal, WGrammar
from explorer.runtime.progress import Progress, quiet
from explorer.trees.tree import Tree
from explorer.wording import listed

DERIVATIONS = 100
"""This many derivations are searched for w-trees, unless the caller says otherwise."""
_ROUNDING = 1e-9
_WORDS_NAMED = 6


def rule_probability(grammar: WGrammar, lhs: Nonterminal, body: Sequence[Symbol]) -> float:
    """Return the probability of the w-rule lhs ⇒ body, whose body holds no variables."""
    chart = Chart(grammar, is_flat=True)
    item = chart.parse(lhs, list(map(Leaf, body)))
    return math.exp(Forest(chart.edges, item).log_probability)


def tree_log_probability(grammar: WGrammar, tree: Tree) -> float:
    """Return a w-tree's log probability, or −∞ if the start symbol does not derive it."""
    return tree_forest(grammar, tree).log_probability


def tree_probability(grammar: WGrammar, tree: Tree) -> float:
    return math.exp(tree_log_probability(grammar, tree))


def tree_derivations(grammar: WGrammar, tree: Tree) -> Iterator[Derivation]:
    """Yield a w-tree's derivations, best first. A cycle of meta-rules makes them endless."""
    return tree_forest(grammar, tree).derivations()


def best_derivation(grammar: WGrammar, tree: Tree) -> Derivation | None:
    """Return a w-tree's most probable derivation, or None if it has none."""
    return next(tree_derivations(grammar, tree), None)


class OutsideLanguageError(ExplorerError):
    """The grammar does not derive the sentence."""


@dataclass(frozen=True)
class Reading:
    """A w-tree, with its exact probability: the sum over all its derivations, found or not."""

    tree: Tree
    log_probability: float
    _forest: Forest = field(repr=False, compare=False)

    @property
    def probability(self) -> float:
        return math.exp(self.log_probability)

    def derivations(self) -> Iterator[Derivation]:
        """Yield its derivations, best first. A cycle of meta-rules makes them endless."""
        return self._forest.derivations()


@dataclass(frozen=True)
class Parsing:
    """What `parse` found out about a sentence."""

    log_probability: float
    """This is summed over all the sentence's w-trees, whether the search met them or not."""
    best_derivation: Derivation
    readings: Sequence[Reading]
    """The w-trees of the derivations that were searched, the most probable first."""
    searched: int

    @property
    def probability(self) -> float:
        return math.exp(self.log_probability)

    @property
    def unseen_share(self) -> float:
        """Return the share of the sentence's probability in w-trees that the search missed."""
        unseen = 1 - math.fsum(map(self.share, self.readings))
        return unseen if unseen > _ROUNDING else 0

    @property
    def is_exact(self) -> bool:
        """Return whether the first w-tree is surely the best: all the unseen cannot beat it."""
        return self.share(self.readings[0]) * (1 + _ROUNDING) >= self.unseen_share

    @property
    def derivation_misleads(self) -> bool:
        """Return whether the best derivation belongs to a w-tree that another beats."""
        tree = self.best_derivation.tree
        own = next(reading for reading in self.readings if reading.tree == tree)
        return own.log_probability < self.readings[0].log_probability - _ROUNDING

    def share(self, reading: Reading) -> float:
        return math.exp(reading.log_probability - self.log_probability)


def sentence_log_probability(grammar: WGrammar, words: Sequence[str]) -> float:
    """Return the log of the sum over a sentence's w-trees, or −∞ outside the language."""
    return _forest(Chart(grammar, is_flat=False), grammar, words).log_probability


def parse(
    grammar: WGrammar,
    words: Sequence[str],
    k: int = DERIVATIONS,
    progress: Progress = quiet,
    *,
    budget: float = math.inf,
) -> Parsing:
    """Rank the w-trees of the k best derivations. To find the best of all is NP-hard.

    The search ends sooner once its derivations' rules and its trees' chart entries pass `budget`.
    """
    if k < 1:
        raise ExplorerError(f"The search needs at least 1 derivation, not {k}.")
    progress("Parsing", 0)
    chart = Chart(grammar, is_flat=False)
    if not (forest := _forest(chart, grammar, words)):
        cause = _why_rejected(chart, grammar, words)
        raise OutsideLanguageError(f"The sentence is outside the language: {cause}")
    readings: dict[Tree, Reading] = {}
    searched = 0
    for derivation in islice(forest.derivations(), k):
        progress("Summing each tree's derivations", searched / k)
        searched += 1
        budget -= len(derivation.rules)
        if (tree := derivation.tree) not in readings:
            own = tree_forest(grammar, tree)
            readings[tree] = Reading(tree, own.log_probability, own)
            budget -= own.chart_size
        if budget < 0:
            break
    # Rounding must not part equal trees, so that the one with the better derivation comes first.
    ranked = sorted(readings.values(), key=lambda reading: -round(reading.log_probability, 10))
    return Parsing(forest.log_probability, next(forest.derivations()), ranked, searched)


def _forest(chart: Chart, grammar: WGrammar, words: Sequence[str]) -> Forest:
    item = chart.parse(grammar.start, [Leaf(Terminal(word)) for word in words])
    return Forest(chart.edges, item)


def _why_rejected(chart: Chart, grammar: WGrammar, words: Sequence[str]) -> str:
    """Say where the chart's last parse failed, and which words could have come there."""
    if unknown := [w for w in dict.fromkeys(words) if Terminal(w) not in grammar.terminals]:
        return f"no rule has {_listed(unknown)}. Capitals matter, and only spaces divide words."
    read = chart.leaves_read
    could_end = bool(_forest(chart, grammar, words[:read]))
    expected = [symbol.name for symbol in chart.expected]
    if read == len(words):
        cause = "it ends too soon."
    elif read:
        cause = f"word {read + 1}, “{words[read]}”, cannot follow “{' '.join(words[:read])}”."
    else:
        cause = f"it cannot begin with “{words[0]}”."
    if expected:
        or_end = ", or the end" if could_end else ""
        return f"{cause} The grammar expects {_listed(expected)}{or_end}."
    return f"{cause} {'It must end there' if could_end else 'No derivation goes on from there'}."


def _listed(words: Sequence[str]) -> str:
    named = [f"“{word}”" for word in words[:_WORDS_NAMED]]
    if len(words) > _WORDS_NAMED:
        named.append(f"{len(words) - _WORDS_NAMED:,} more")
    return listed(named, "or")
