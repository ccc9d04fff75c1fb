"""Unlexicalised Markov rules as a W-grammar, whose terminals are tags.

S -> $L:S/VP VP $R:S/VP      a pseudo-rule for each head child
$L:S/VP -> $L:S/VP/NP NP     a meta-rule for each modifier that a state generates
$L:S/VP/NP -> ε              and one for STOP
"""

import math
from collections.abc import Iterable

from explorer.papers.collins.model.chains import STOP, MarkovChains, State
from explorer.papers.collins.model.rules import LEFT, RIGHT, name_of
from explorer.papers.wgrammars.model import grammar as w
from explorer.papers.wgrammars.model.embeddings.naming import Names, chain_body
from explorer.parsing.pcfg.grammar import ANY_ROOT, Rule, Symbol, symbol_of
from explorer.trees.tree import Node, Tree


class ChainGrammar:
    def __init__(self, model: MarkovChains) -> None:
        self.model, self._names = model, Names()

    def whole(self) -> w.WGrammar:
        heads, chains = self.model.heads, self.model.chains
        rules = [self._pseudo_rule(parent, head) for parent in heads for head in heads[parent]]
        rules += [self._meta_rule(state, then) for state in chains for then in chains[state]]
        return w.WGrammar(w.Nonterminal(self.model.start), tuple(rules))

    def excerpt(self, tree: Tree) -> w.WGrammar:
        """The rules of every derivation of a tree."""
        rules: Iterable[w.Rule] = dict.fromkeys(
            found
            for rule in self.model.treebank_grammar.derivation(tree)
            for head in range(len(rule.rhs))
            if self.model.derivation_log_probability(rule, head) > -math.inf
            for found in self.rules_for(rule, head)
        )
        rules = sorted(rules, key=lambda rule: isinstance(rule.lhs, w.Variable))
        return w.WGrammar(w.Nonterminal(self.model.start), tuple(rules), is_excerpt=True)

    def rules_for(self, rule: Rule, head: int) -> list[w.Rule]:
        """The head child's, then one for each modifier and STOP."""
        moves = self.model.walk(rule, head)
        return [self._pseudo_rule(rule.lhs, rule.rhs[head]), *(self._meta_rule(*m) for m in moves)]

    def w_tree(self, tree: Tree) -> Tree:
        def without_words(phrase: Tree) -> Tree:
            # The phrases below have lost their words already, so they may look like tags.
            children: list[Node] = [
                child if id(child) in done else self._symbol(symbol_of(child)).name
                for child in phrase.children
            ]
            new = Tree(phrase.label, tuple(children))
            return done.setdefault(id(new), new)

        done: dict[int, Tree] = {}
        has_start = self.model.start == ANY_ROOT
        return (Tree(ANY_ROOT, (tree,)) if has_start else tree).rewrite(without_words)

    def _pseudo_rule(self, parent: str, head: Symbol) -> w.Rule:
        left, right = (self._variable(State(parent, head, side)) for side in (LEFT, RIGHT))
        probability = self.model.head_probability(parent, head)
        return w.Rule(w.Nonterminal(parent), (left, self._symbol(head), right), probability)

    def _meta_rule(self, state: State, modifier: Symbol | None) -> w.Rule:
        variable, probability = (
            self._variable(state),
            self.model.modifier_probability(state, modifier),
        )
        if modifier is STOP:
            return w.Rule(variable, (), probability)
        rest = self._variable(self.model.after(state, modifier))
        return w.Rule(variable, chain_body(state.side, self._symbol(modifier), rest), probability)

    def _variable(self, state: State) -> w.Variable:
        context = "/".join([state.parent, name_of(state.head), *state.history])
        return w.Variable(self._names(state, f"{'LR'[state.side]}:{context}"))

    def _symbol(self, symbol: Symbol) -> w.Symbol:
        if isinstance(symbol, str):
            return w.Nonterminal(symbol)
        return w.Terminal(self._names(symbol, symbol.name))
