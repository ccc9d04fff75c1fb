"""The chapter's two ways to learn a W-grammar from a treebank. Tags are its terminals.

1. Fix the meta-rules, expand each local tree with its hidden derivation, and count.
2. Fix the pseudo-rules, as A → $A, and induce the meta-rules: an automaton for A's bodies.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from itertools import groupby
from typing import NamedTuple, TypeAlias

from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.automata import (
    Automaton,
    Bodies,
    Body,
    merged_automaton,
    ngram_automaton,
)
from explorer.papers.wgrammars.model.grammar import Nonterminal, Rule, Terminal, Variable, WGrammar
from explorer.parsing.pcfg import grammar as pcfg
from explorer.treebank.profiles.heads import head_child
from explorer.trees.tree import Tree

_Step: TypeAlias = tuple[Variable | Nonterminal, Body]
"""A step is a rule without its probability."""


class LocalTrees(NamedTuple):
    """Each label's bodies with their counts, which is all that a learner needs of a treebank."""

    start: Nonterminal
    bodies: dict[Nonterminal, dict[Body, int]]


def local_trees(trees: Iterable[Tree]) -> LocalTrees:
    """Count the trees' local trees, with tags as terminals."""
    counted = pcfg.Grammar.estimate(trees)
    bodies = {
        Nonterminal(label): {w_rule(rule)[1]: counted.counts[rule] for rule in rules}
        for label, rules in counted.expansions.items()
    }
    return LocalTrees(Nonterminal(counted.start), bodies)


def w_rule(rule: pcfg.Rule) -> tuple[Nonterminal, Body]:
    """Return the left side and the body of a treebank PCFG's rule, as a W-grammar's symbols."""
    body = (Nonterminal(s) if isinstance(s, str) else Terminal(str(s)) for s in rule.rhs)
    return Nonterminal(rule.lhs), tuple(body)


class _Variables:
    """Give each key its own variable. Labels may hold any character, so a name may need primes."""

    def __init__(self) -> None:
        self._named: dict[Hashable, Variable] = {}
        self._taken: set[str] = set()

    def of(self, key: Hashable, name: str) -> Variable:
        if key not in self._named:
            while name in self._taken:
                name += "′"
            self._taken.add(name)
            self._named[key] = Variable(name)
        return self._named[key]


def _no_meta_rules(lhs: Nonterminal, bodies: Bodies, _: _Variables) -> Iterator[tuple[_Step, int]]:
    """Leave each local tree as it is, which gives the treebank PCFG."""
    return (((lhs, body), times) for body, times in bodies.items())


def _runs(lhs: Nonterminal, bodies: Bodies, variables: _Variables) -> Iterator[tuple[_Step, int]]:
    """Hide each run of a child X under $X → $X X | X, as the chapter does for adjectives."""
    repeating = {s for body in bodies for s, run in groupby(body) if len(list(run)) > 1}
    for body, times in bodies.items():
        pseudo_body = []
        for symbol, run in groupby(body):
            if symbol not in repeating:
                pseudo_body.append(symbol)
                continue
            number = 1  # a second run needs a variable of its own: none may be repeated
            name = f"{lhs.name}.{symbol.name}"
            while (variable := variables.of((lhs, symbol, number), name)) in pseudo_body:
                number += 1
            pseudo_body.append(variable)
            yield from ((step, times) for step in _chain(variable, tuple(run)))
        yield (lhs, tuple(pseudo_body)), times


def _sides(lhs: Nonterminal, bodies: Bodies, variables: _Variables) -> Iterator[tuple[_Step, int]]:
    """Expand each body as $left H $right, where a side draws its modifiers independently."""
    for body, times in bodies.items():
        children = (Tree(s.name, (s.name,) if isinstance(s, Terminal) else ()) for s in body)
        at = head_child(Tree(lhs.name, tuple(children)))
        head, sides = body[at], []
        for side, modifiers in ("left", body[:at]), ("right", body[at + 1 :]):
            variable = variables.of((lhs, head, side), f"{lhs.name}.{head.name}.{side}")
            sides.append((variable,) if modifiers else ())
            yield from ((step, times) for step in _chain(variable, modifiers))
        yield (lhs, (*sides[0], head, *sides[1])), times


def _chain(variable: Variable, symbols: Body) -> Iterator[_Step]:
    for position, symbol in enumerate(symbols):
        yield variable, (variable, symbol) if position else (symbol,)


SCHEMES = {"none": _no_meta_rules, "runs": _runs, "sides": _sides}


def learn_by_counting(treebank: LocalTrees, scheme: str = "runs") -> WGrammar:
    """Learn in the first way, with the meta-rules of one of `SCHEMES`."""
    if scheme not in SCHEMES:
        raise ExplorerError(f"The meta-rules may be {', '.join(SCHEMES)}; not “{scheme}”.")
    variables = _Variables()
    counts: Counter[_Step] = Counter()
    for lhs, bodies in treebank.bodies.items():
        for step, times in SCHEMES[scheme](lhs, bodies, variables):
            counts[step] += times
    return _relative_frequencies(treebank.start, counts)


def learn_by_ngrams(treebank: LocalTrees, n: int = 2) -> WGrammar:
    """Learn in the second way, with automata whose states remember n − 1 children."""
    if n < 1:
        raise ExplorerError(f"An n-gram has at least 1 symbol, not {n}.")
    return _from_automata(treebank, lambda bodies: ngram_automaton(bodies, n))


def learn_by_merging(treebank: LocalTrees, alpha: float = 0.3) -> WGrammar:
    """Learn in the second way, by merging states. A smaller `alpha` merges more."""
    if not 0 < alpha <= 1:
        raise ExplorerError(f"The level of the test must be over 0 and at most 1, not {alpha:g}.")
    return _from_automata(treebank, lambda bodies: merged_automaton(bodies, alpha))


def _from_automata(treebank: LocalTrees, induce: Callable[[Bodies], Automaton]) -> WGrammar:
    """Write each label's automaton as meta-rules: an arc is $p → X $q, and a stop is $p → ε."""
    counts: Counter[_Step] = Counter()
    for lhs, bodies in treebank.bodies.items():
        automaton = induce(bodies)
        names = {state: Variable(f"{lhs.name}.{n}") for n, state in enumerate(automaton)}
        counts[lhs, (names[automaton[0]],)] = 1
        for state in automaton:
            for symbol, times in state.counts.most_common():
                body = (symbol, names[state.following[symbol]]) if symbol else ()
                counts[names[state], body] = times
    return _relative_frequencies(treebank.start, counts)


def _relative_frequencies(start: Nonterminal, counts: Counter[_Step]) -> WGrammar:
    """Normalise the counts. Pseudo-rules come first, and each symbol's rules by frequency."""
    groups: dict[Variable | Nonterminal, Counter[Body]] = {}
    for (lhs, body), times in counts.items():
        groups.setdefault(lhs, Counter())[body] = times
    rules = []
    for lhs in sorted(groups, key=lambda symbol: isinstance(symbol, Variable)):
        total = groups[lhs].total()
        rules += [Rule(lhs, body, times / total) for body, times in groups[lhs].most_common()]
    return WGrammar(start, tuple(rules))
