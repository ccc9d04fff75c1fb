"""Unlexicalised Markov rules, by relative frequency.

P(A → Lₘ … L₁ H R₁ … Rₙ) = P(H | A) · ∏ P(Lᵢ | A, H, history) · ∏ P(Rⱼ | A, H, history), where each
side ends in STOP and a history is the last `order` modifiers on that side.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from explorer.papers.collins.model.rules import SIDES, Choice, Level, Step, name_of, outward
from explorer.parsing.pcfg.grammar import ANY_ROOT, Grammar, Rule, Symbol
from explorer.treebank.profiles.heads import head_child
from explorer.trees.labels import category
from explorer.trees.tree import Node, Tree

STOP = None


class State(NamedTuple):
    """Where a chain of modifiers stands."""

    parent: str
    head: Symbol
    side: int
    history: tuple[str, ...] = ()
    """The categories of the last modifiers, the latest last."""


def head_of(rule: Rule) -> int:
    """Return the position of the child that the head rules pick. They look at labels only."""
    children: tuple[Node, ...] = tuple(Tree(name_of(symbol), ()) for symbol in rule.rhs)
    return head_child(Tree(rule.lhs, children))


class MarkovChains:
    """The counts of head children and modifiers, which give unseen rules a probability too.

    >>> from explorer import parse_tree
    >>> model = MarkovChains([parse_tree("(NP (JJ old) (NN owl))")], order=0)
    >>> longer = parse_tree("(NP (JJ old) (JJ grey) (NN owl))")
    >>> round(math.exp(model.log_probability(longer)), 6)
    0.125
    """

    def __init__(self, trees: Iterable[Tree], order: int) -> None:
        self.order = order
        self.treebank_grammar = Grammar.estimate(trees)
        self.start = self.treebank_grammar.start
        heads: defaultdict[str, Counter[Symbol]] = defaultdict(Counter)
        chains: defaultdict[State, Counter[Symbol | None]] = defaultdict(Counter)
        for rule in self.treebank_grammar.rules:
            count, head = self.treebank_grammar.counts[rule], head_of(rule)
            heads[rule.lhs][rule.rhs[head]] += count
            for state, modifier in self.walk(rule, head):
                chains[state][modifier] += count
        self.heads, self.chains = dict(heads), dict(chains)
        self._known: dict[Rule, float] = {}

    @property
    def parameter_count(self) -> int:
        return sum(map(len, self.heads.values())) + sum(map(len, self.chains.values()))

    def after(self, state: State, modifier: Symbol) -> State:
        history = (*state.history, category(name_of(modifier)))
        return State(*state[:3], history[max(len(history) - self.order, 0) :])

    def walk(self, rule: Rule, head: int) -> Iterator[tuple[State, Symbol | None]]:
        """Yield each modifier and STOP, with the state that generates it."""
        for side, modifiers in zip(SIDES, outward(rule.rhs, head).sides, strict=True):
            state = State(rule.lhs, rule.rhs[head], side)
            for modifier in modifiers:
                yield state, modifier
                state = self.after(state, modifier)
            yield state, STOP

    def head_probability(self, parent: str, head: Symbol) -> float:
        counts = self.heads.get(parent)
        return counts[head] / counts.total() if counts else 0.0

    def modifier_probability(self, state: State, modifier: Symbol | None) -> float:
        counts = self.chains.get(state)
        return counts[modifier] / counts.total() if counts else 0.0

    def derivation_log_probability(self, rule: Rule, head: int) -> float:
        factors = [self.head_probability(rule.lhs, rule.rhs[head])]
        if factors[0]:
            factors += [self.modifier_probability(*move) for move in self.walk(rule, head)]
        return math.fsum(map(math.log, factors)) if all(factors) else -math.inf

    def rule_log_probability(self, rule: Rule) -> float:
        """Sum over each child that could be the head, since a tree does not show its heads."""
        if rule not in self._known:
            logs = [self.derivation_log_probability(rule, head) for head in range(len(rule.rhs))]
            best = max(logs)
            rest = math.log(sum(math.exp(log - best) for log in logs)) if best > -math.inf else 0
            self._known[rule] = best + rest
        return self._known[rule]

    def log_probability(self, tree: Tree) -> float:
        return math.fsum(map(self.rule_log_probability, self.treebank_grammar.derivation(tree)))

    def steps(self, rule: Rule) -> list[Step]:
        """Return the choices that generate a rule from the head that the head rules pick."""
        head = head_of(rule)
        parent = ("parent", "(start)" if rule.lhs == ANY_ROOT else rule.lhs)
        heads: Counter[Symbol | None] = Counter(self.heads.get(rule.lhs, {}))
        steps = [_step("head", None, rule.rhs[head], heads, (parent,))]
        for state, modifier in self.walk(rule, head):
            given = [parent, ("head child", name_of(state.head))]
            given.append(("side", ("left", "right")[state.side]))
            if self.order:
                given.append(("after", " ".join(state.history) or "the head"))
            counts = self.chains.get(state, Counter())
            choice: Choice = "stop" if modifier is STOP else "modifier"
            steps.append(_step(choice, state.side, modifier, counts, tuple(given)))
        return steps


def _step(
    choice: Choice,
    side: int | None,
    outcome: Symbol | None,
    counts: Counter[Symbol | None],
    given: tuple[tuple[str, str], ...],
) -> Step:
    level = Level(given, counts[outcome], counts.total(), len(counts), 1)
    outcomes = tuple((_name(other), count) for other, count in counts.most_common())
    return Step(choice, side, _name(outcome), level.count / (level.total or 1), (level,), outcomes)


def _name(outcome: Symbol | None) -> str:
    return "STOP" if outcome is None else name_of(outcome)
