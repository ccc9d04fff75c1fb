"""Collins's model as a W-grammar (the chapter's Definition 4.2.4).

    S(saw) -> $L:S(saw) VP*(saw) $R:S(saw)     a pseudo-rule for each head child
    $L:S(saw) -> $L:S(saw)₂ NP(we)             a meta-rule for each modifier, with its tag and word
    $L:S(saw)₂ -> ε                            and one for STOP

A star marks the head child, since two children may have the same head word. Subscripts part the
symbols that the names do not: other head tags, head children and distances.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from explorer.papers.collins.model.collins import Collins, Event, State
from explorer.papers.collins.model.lexicalised import NO_PARENT, Headed, HeadedRule, RuleIndex
from explorer.papers.collins.model.rules import SIDES
from explorer.papers.wgrammars.model import grammar as w
from explorer.papers.wgrammars.model.embeddings.naming import Names, chain_body
from explorer.trees.tree import Tree

START = w.Nonterminal("TOP")


class _Draft(NamedTuple):
    """A rule, whose probability is the product of its events'."""

    lhs: w.Variable | w.Nonterminal
    body: tuple[w.Symbol, ...]
    events: tuple[Event, ...] = ()


class CollinsGrammar:
    def __init__(self, model: Collins) -> None:
        self.model, self._names = model, Names()

    def whole(self) -> w.WGrammar:
        """Smoothing gives every choice some probability, so only a toy model's can be listed."""
        return w.WGrammar(START, tuple(self._weighed(list(self._every_rule()))))

    def excerpt(self, tree: Tree) -> w.WGrammar:
        """The rules of the one derivation of a tree's `w_tree`."""
        drafts, is_head = [], [False]
        for rule in reversed(self._read(tree)):  # parents first, and right to left
            drafts += self._drafts(rule, is_head.pop())
            for position, child in enumerate(rule.children):
                heads = position == rule.head and rule.parent != NO_PARENT
                if child[0] < self.model.phrases:
                    is_head.append(heads)
                else:
                    drafts.append(self._word(child, heads))
        drafts = sorted(dict.fromkeys(drafts), key=lambda draft: isinstance(draft.lhs, w.Variable))
        return w.WGrammar(START, tuple(self._weighed(drafts)), is_excerpt=True)

    def rules_for(self, rule: HeadedRule) -> list[w.Rule]:
        """The head child's, then one for each modifier and STOP."""
        return self._weighed(self._drafts(rule, is_head=False))

    def w_tree(self, tree: Tree) -> Tree:
        """With head words in the labels, and rare words unknown."""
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

    def _drafts(self, rule: HeadedRule, is_head: bool) -> list[_Draft]:
        head = rule.children[rule.head]
        if rule.parent == NO_PARENT:
            return [self._root(head)]
        pseudo_rule = self._pseudo_rule(rule.parent, head, is_head)
        return [pseudo_rule, *(self._meta_rule(*move) for move in self.model.walk(rule))]

    def _every_rule(self) -> Iterator[_Draft]:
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

    def _root(self, node: Headed) -> _Draft:
        events = self.model.events(HeadedRule(NO_PARENT, (node,), 0))
        return _Draft(START, (self._nonterminal(node, False),), tuple(events))

    def _word(self, node: Headed, is_head: bool) -> _Draft:
        word = w.Terminal(self.model.symbols.word_names[node[2]])
        return _Draft(self._nonterminal(node, is_head), (word,))

    def _pseudo_rule(self, parent: int, head: Headed, is_head: bool) -> _Draft:
        lhs = self._nonterminal((parent, *head[1:]), is_head)
        left, right = (self._variable(self.model.first_state(parent, head, s)) for s in SIDES)
        body = left, self._nonterminal(head, True), right
        return _Draft(lhs, body, (self.model.head_event(parent, head),))

    def _meta_rule(self, state: State, modifier: Headed | None) -> _Draft:
        variable, events = self._variable(state), self.model.modifier_events(state, modifier)
        if modifier is None:
            return _Draft(variable, (), tuple(events))
        rest = self._variable(self.model.after(state, modifier))
        body = chain_body(state.side, self._nonterminal(modifier, False), rest)
        return _Draft(variable, body, tuple(events))

    def _variable(self, state: State) -> w.Variable:
        symbols = self.model.symbols
        wish = f"{'LR'[state.side]}:{symbols.names[state.parent]}{self._bracketed(state.word)}"
        return w.Variable(self._names(state, wish))

    def _nonterminal(self, node: Headed, is_head: bool) -> w.Nonterminal:
        wish = f"{self.model.symbols.names[node[0]]}{'*' * is_head}{self._bracketed(node[2])}"
        return w.Nonterminal(self._names((node, is_head), wish))

    def _bracketed(self, word: int) -> str:
        return f"({self.model.symbols.word_names[word] if word else '?'})"

    def _weighed(self, drafts: Sequence[_Draft]) -> list[w.Rule]:
        events: Iterable[Event] = chain.from_iterable(draft.events for draft in drafts)
        owners = np.repeat(range(len(drafts)), [len(draft.events) for draft in drafts])
        logs = np.bincount(owners, np.log(self.model.probabilities(list(events))), len(drafts))
        return [
            w.Rule(*draft[:2], p) for draft, p in zip(drafts, np.exp(logs).tolist(), strict=True)
        ]
