"""Rules that no most probable parse can use (Johnson 1998, section 3).

A → β is *subsumed* when other rules derive β from A with a higher probability. As in the paper's
second footnote, they are found by parsing each right-hand side.
"""

import math
from typing import NamedTuple

from explorer.parsing.forest.forest import Constituent, Forest, ForestParser
from explorer.parsing.pcfg.grammar import Grammar, Rule
from explorer.runtime.progress import Progress, quiet, reporting
from explorer.trees.tree import Tree


class Subsumed(NamedTuple):
    rule: Rule
    derivation: Tree
    """The more probable derivation. Its leaves are the rule's right-hand symbols, as strings."""
    rules: list[Rule]
    """The derivation's rules, in preorder."""
    log_probability: float


def subsumed_rules(grammar: Grammar, progress: Progress = quiet) -> list[Subsumed]:
    """Return the grammar's subsumed rules, the most frequent first."""
    parser = ForestParser(grammar)
    own_cost = dict(zip(parser.rules, parser.states.rule_cost.tolist(), strict=True))
    found = []
    for rule in reporting(grammar.rules, "Parsing right-hand sides", progress):
        forest = Forest(parser, list(map(str, rule.rhs)), rule.rhs)
        top = Constituent(rule.lhs, 0, len(rule.rhs))
        # A → A is beaten by doing nothing, which is no derivation by other rules.
        if rule.rhs != (rule.lhs,) and forest.cost(top) != own_cost[rule]:
            found.append(_better(rule, forest, top))
    return found


def _better(rule: Rule, forest: Forest, top: Constituent) -> Subsumed:
    """Follow the back-pointers. A leaf may be a phrase, so the rules alone do not fix the tree."""
    built: dict[Constituent, Tree | str] = {}
    steps, waiting = [], [top]
    while waiting:
        part = waiting.pop()
        if part.end == part.start + 1 and part.symbol == rule.rhs[part.start]:
            built[part] = str(part.symbol)
        else:
            back_pointer = next(forest.back_pointers(part))
            steps.append((part, back_pointer))
            waiting += reversed(back_pointer.children)
    for part, (used, children, _) in reversed(steps):
        built[part] = tree = Tree(used.lhs, tuple(built[child] for child in children))
    rules = [back_pointer.rule for _, back_pointer in steps]
    probabilities = map(forest.parser.grammar.probability, rules)
    return Subsumed(rule, tree, rules, math.fsum(map(math.log, probabilities)))
