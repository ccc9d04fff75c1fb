"""Markov rules as W-grammars (the chapter's Definition 4.2.4), with head words and without.

    S(saw) -> $L:S(saw) VP*(saw) $R:S(saw)     a pseudo-rule for each head child
    $L:S(saw) -> $L:S(saw)₂ NP(we)             a meta-rule for each modifier, with its tag and word
    $L:S(saw)₂ -> ε                            and one for STOP

A star marks the head child, since two children may have the same head word. Subscripts tell apart
the symbols that the names do not: other head tags, head children and distances.

Without words, the terminals are tags, and a variable is named for all that its state remembers:

    S -> $L:S/VP VP $R:S/VP
    $L:S/VP -> $L:S/VP/NP NP
    $L:S/VP/NP -> ε
"""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from explorer.papers.collins.model.chains import STOP, MarkovChains, head_of
from explorer.papers.collins.model.chains import State as ChainState
from explorer.papers.collins.model.collins import Collins, Event, State
from explorer.papers.collins.model.lexicalised import NO_PARENT, Headed, HeadedRule, RuleIndex
from explorer.papers.collins.model.rules import LEFT, RIGHT, SIDES, name_of
from explorer.papers.wgrammars.model import grammar as w
from explorer.papers.wgrammars.model.embeddings import Embedded
from explorer.parsing.pcfg.grammar import ANY_ROOT, Rule, Symbol, rules_of, symbol_of
from explorer.trees.tree import Node, Tree

START = w.Nonterminal("TOP")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def embed(model: MarkovChains | Collins, tree: Tree) -> Embedded:
    """Write out the rules for a tree, which must be transformed as the training trees were."""
    if isinstance(model, MarkovChains):
        plain = ChainGrammar(model)
        return Embedded.parse(plain.excerpt(tree), plain.w_tree(tree), model.log_probability(tree))
    lexical = CollinsGrammar(model)
    w_tree = lexical.w_tree(tree)  # symbols are named as they are met, so these get plain names
    return Embedded.parse(lexical.excerpt(tree), w_tree, model.log_probabilities([tree])[0])


def phrase_rules(model: MarkovChains | Collins, phrase: Tree) -> list[w.Rule]:
    """Return the phrase's pseudo-rule, then a meta-rule for each modifier and each STOP."""
    grammar = CollinsGrammar(model) if isinstance(model, Collins) else ChainGrammar(model)
    return grammar.phrase_rules(phrase)


class _Unweighted(NamedTuple):
    """A rule whose probability, the product of its events', is yet to be computed."""

    lhs: w.Variable | w.Nonterminal
    body: tuple[w.Symbol, ...]
    events: tuple[Event, ...] = ()


class CollinsGrammar:
    """Collins's model 1 as a W-grammar."""

    def __init__(self, model: Collins) -> None:
        self.model, self._names = model, _Names()

    def whole(self) -> w.WGrammar:
        """Write out every rule. Smoothing allows every choice, so only a toy's can be listed."""
        return w.WGrammar(START, tuple(self._with_probabilities(list(self._every_rule()))))

    def excerpt(self, tree: Tree) -> w.WGrammar:
        """Write out the rules of the one derivation of a tree's `w_tree`."""
        found, is_head = [], [False]
        for rule in reversed(self._read(tree)):  # parents first, and right to left
            found += self._rules(rule, is_head.pop())
            for position, child in enumerate(rule.children):
                heads = position == rule.head and rule.parent != NO_PARENT
                if child[0] < self.model.phrases:
                    is_head.append(heads)
                else:
                    found.append(self._word(child, heads))
        found = sorted(dict.fromkeys(found), key=lambda one: isinstance(one.lhs, w.Variable))
        return w.WGrammar(START, tuple(self._with_probabilities(found)), is_excerpt=True)

    def phrase_rules(self, phrase: Tree) -> list[w.Rule]:
        rule = self._read(phrase)[-2]  # the last one puts the phrase under TOP
        return self._with_probabilities(self._rules(rule, is_head=False))

    def w_tree(self, tree: Tree) -> Tree:
        """Return the tree with head words in its labels, and with rare words made unknown."""
        rows: list[tuple[Tree, ...]] = []
        for rule in self._read(tree):
            children = []
            for position, child in reversed(list(enumerate(rule.children))):
                heads = position == rule.head and rule.parent != NO_PARENT
                word = self.model.symbols.word_names[child[2]]
                below = rows.pop() if child[0] < self.model.phrases else (word,)
                children.append(Tree(self._nonterminal(child, heads).name, below))
            rows.append(tuple(children[::-1]))
        return Tree(START.name, rows[0])

    def _read(self, tree: Tree) -> list[HeadedRule]:
        index = RuleIndex(self.model.symbols)
        return [index.rules[number] for number in index.read(tree)]

    def _rules(self, rule: HeadedRule, is_head: bool) -> list[_Unweighted]:
        head = rule.children[rule.head]
        if rule.parent == NO_PARENT:
            return [self._root(head)]
        pseudo_rule = self._pseudo_rule(rule.parent, head, is_head)
        return [pseudo_rule, *(self._meta_rule(*move) for move in self.model.walk(rule))]

    def _every_rule(self) -> Iterator[_Unweighted]:
        model, symbols = self.model, self.model.symbols
        labels, states = range(model.phrases), []
        heads = [(tag, word) for tag in symbols.tags.values() for word in symbols.words.values()]
        nodes = [(label, tag, word) for tag, word in heads for label in (*labels, tag)]
        for node in nodes:
            yield self._root(node)
            for parent in labels:
                yield from (self._pseudo_rule(parent, node, is_head) for is_head in (False, True))
                states += [model.first_state(parent, node, side) for side in SIDES]
            if node[0] >= model.phrases:
                yield from (self._word(node, is_head) for is_head in (False, True))
        seen = set(states)
        for state in states:  # the list grows as it is read
            yield from (self._meta_rule(state, modifier) for modifier in (*nodes, None))
            new = sorted({model.after(state, modifier) for modifier in nodes} - seen)
            seen.update(new)
            states += new

    def _root(self, node: Headed) -> _Unweighted:
        events = self.model.events(HeadedRule(NO_PARENT, (node,), 0))
        return _Unweighted(START, (self._nonterminal(node, False),), tuple(events))

    def _word(self, node: Headed, is_head: bool) -> _Unweighted:
        word = w.Terminal(self.model.symbols.word_names[node[2]])
        return _Unweighted(self._nonterminal(node, is_head), (word,))

    def _pseudo_rule(self, parent: int, head: Headed, is_head: bool) -> _Unweighted:
        lhs = self._nonterminal((parent, *head[1:]), is_head)
        left, right = (self._variable(self.model.first_state(parent, head, s)) for s in SIDES)
        body = left, self._nonterminal(head, True), right
        return _Unweighted(lhs, body, (self.model.head_event(parent, head),))

    def _meta_rule(self, state: State, modifier: Headed | None) -> _Unweighted:
        variable, events = self._variable(state), self.model.modifier_events(state, modifier)
        if modifier is None:
            return _Unweighted(variable, (), tuple(events))
        rest = self._variable(self.model.after(state, modifier))
        body = _chain_body(state.side, self._nonterminal(modifier, False), rest)
        return _Unweighted(variable, body, tuple(events))

    def _variable(self, state: State) -> w.Variable:
        symbols = self.model.symbols
        preferred = f"{'LR'[state.side]}:{symbols.names[state.parent]}{self._bracketed(state.word)}"
        return w.Variable(self._names(state, preferred))

    def _nonterminal(self, node: Headed, is_head: bool) -> w.Nonterminal:
        star = "*" if is_head else ""
        preferred = f"{self.model.symbols.names[node[0]]}{star}{self._bracketed(node[2])}"
        return w.Nonterminal(self._names((node, is_head), preferred))

    def _bracketed(self, word: int) -> str:
        return f"({self.model.symbols.word_names[word] if word else '?'})"

    def _with_probabilities(self, rules: Sequence[_Unweighted]) -> list[w.Rule]:
        events: Iterable[Event] = chain.from_iterable(rule.events for rule in rules)
        owners = np.repeat(range(len(rules)), [len(rule.events) for rule in rules])
        logs = np.bincount(owners, np.log(self.model.probabilities(list(events))), len(rules))
        return [w.Rule(*rule[:2], p) for rule, p in zip(rules, np.exp(logs).tolist(), strict=True)]


class ChainGrammar:
    """Unlexicalised Markov rules as a W-grammar."""

    def __init__(self, model: MarkovChains) -> None:
        self.model, self._names = model, _Names()

    def whole(self) -> w.WGrammar:
        heads, chains = self.model.heads, self.model.chains
        rules = [self._pseudo_rule(parent, head) for parent in heads for head in heads[parent]]
        rules += [self._meta_rule(state, then) for state in chains for then in chains[state]]
        return w.WGrammar(w.Nonterminal(self.model.start), tuple(rules))

    def excerpt(self, tree: Tree) -> w.WGrammar:
        """Write out the rules of a tree's derivations: one for each choice of head children."""
        rules: Iterable[w.Rule] = dict.fromkeys(
            found
            for rule in self.model.treebank_grammar.derivation(tree)
            for head in range(len(rule.rhs))
            if self.model.derivation_log_probability(rule, head) > -math.inf
            for found in self._rules(rule, head)
        )
        rules = sorted(rules, key=lambda rule: isinstance(rule.lhs, w.Variable))
        return w.WGrammar(w.Nonterminal(self.model.start), tuple(rules), is_excerpt=True)

    def phrase_rules(self, phrase: Tree) -> list[w.Rule]:
        rule = rules_of(phrase)[0]
        return self._rules(rule, head_of(rule))

    def w_tree(self, tree: Tree) -> Tree:
        """Return the tree with its tags as leaves."""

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

    def _rules(self, rule: Rule, head: int) -> list[w.Rule]:
        moves = self.model.walk(rule, head)
        return [self._pseudo_rule(rule.lhs, rule.rhs[head]), *(self._meta_rule(*m) for m in moves)]

    def _pseudo_rule(self, parent: str, head: Symbol) -> w.Rule:
        left, right = (self._variable(ChainState(parent, head, side)) for side in (LEFT, RIGHT))
        probability = self.model.head_probability(parent, head)
        return w.Rule(w.Nonterminal(parent), (left, self._symbol(head), right), probability)

    def _meta_rule(self, state: ChainState, modifier: Symbol | None) -> w.Rule:
        variable = self._variable(state)
        probability = self.model.modifier_probability(state, modifier)
        if modifier is STOP:
            return w.Rule(variable, (), probability)
        rest = self._variable(self.model.after(state, modifier))
        return w.Rule(variable, _chain_body(state.side, self._symbol(modifier), rest), probability)

    def _variable(self, state: ChainState) -> w.Variable:
        context = "/".join([state.parent, name_of(state.head), *state.history])
        return w.Variable(self._names(state, f"{'LR'[state.side]}:{context}"))

    def _symbol(self, symbol: Symbol) -> w.Symbol:
        if isinstance(symbol, str):
            return w.Nonterminal(symbol)
        return w.Terminal(self._names(symbol, symbol.name))


class _Names:
    """Give each thing a short name, with a subscript if another thing has that name already.

    >>> name = _Names()
    >>> name("one thing", "L:NP"), name("another", "L:NP"), name("one thing", "L:NP")
    ('L:NP', 'L:NP₂', 'L:NP')
    """

    def __init__(self) -> None:
        self._given: dict[Hashable, str] = {}
        self._uses: Counter[str] = Counter()

    def __call__(self, thing: Hashable, preferred: str) -> str:
        if thing not in self._given:
            name = preferred
            while self._uses[name]:
                self._uses[preferred] += 1
                name = preferred + str(self._uses[preferred]).translate(_LOWERED)
            self._uses[name] += 1
            self._given[thing] = name
        return self._given[thing]


def _chain_body(side: int, modifier: w.Symbol, rest: w.Variable) -> tuple[w.Symbol, ...]:
    """Put the modifier next to the head, and the rest of its chain further out."""
    return (rest, modifier) if side == LEFT else (modifier, rest)
