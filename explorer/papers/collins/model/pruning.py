"""The coarse PCFG that says which labels Collins's parser should try over which spans."""

from collections import Counter
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from explorer.papers.collins.model.chart import COMPLETE
from explorer.papers.collins.model.lexicalised import UNKNOWN, Symbols
from explorer.papers.collins.model.rules import LEFT, RIGHT, name_of
from explorer.parsing.forest.states import Floats
from explorer.parsing.parser import TooLongError
from explorer.parsing.pcfg.grammar import Grammar, Rule, Symbol, Terminal, terminal_of
from explorer.parsing.pcfg.tables import number_symbols
from explorer.parsing.pruning import MISSING, CoarseGrammar, CoarseRule
from explorer.trees.labels import category, inserted, mark_outside
from explorer.trees.tree import Sentence


class Pruner:
    """A binarized PCFG that remembers only one sibling, so that it can parse nearly anything.

    Its tags have no annotations. Its labels keep theirs if it is `fine`.
    """

    def __init__(self, treebank_grammar: Grammar, symbols: Symbols, fine: bool) -> None:
        name: Callable[[str], str] = (lambda label: label) if fine else category
        grammar = _binarized(treebank_grammar, name)
        numbers = number_symbols(grammar)
        rules = []
        for rule in grammar.rules:
            left, right, *_ = *(numbers[symbol] for symbol in rule.rhs), MISSING
            rules.append(CoarseRule(numbers[rule.lhs], left, right, grammar.probability(rule)))
        self._coarse = CoarseGrammar(rules, len(numbers), numbers[grammar.start])
        self._labels = [numbers[name(label)] for label in symbols.labels if label != UNKNOWN]
        self._tags = {terminal: numbers[terminal] for terminal in grammar.terminals}
        uses: Counter[Symbol] = Counter()
        for rule in grammar.rules:
            uses.update({one: grammar.counts[rule] for one in rule.rhs if one in self._tags})
        self._commonest = numbers[uses.most_common(1)[0][0]]

    def posteriors(self, sentence: Sentence) -> Floats | None:
        """Return [start, end, known label], or None if the PCFG finds no parse or has no room."""
        plain = (_plain_terminal(terminal_of(token)) for token in sentence)
        tags = [self._tags.get(terminal, self._commonest) for terminal in plain]
        try:
            return self._coarse.constituent_posteriors(tags, self._labels)
        except TooLongError:
            return None


def allowed_items(complete: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Return [stage, start, end, label]: whether an item can grow into an allowed complete one."""
    complete = np.pad(complete, ((0, 0), (0, 0), (0, 1)))  # The unknown label is never built.
    allowed = np.empty((3, *complete.shape), bool)
    allowed[COMPLETE] = complete
    allowed[LEFT] = np.logical_or.accumulate(complete, axis=0)
    allowed[RIGHT] = np.logical_or.accumulate(allowed[LEFT, :, ::-1], axis=1)[:, ::-1]
    return allowed


def _binarized(grammar: Grammar, name: Callable[[str], str]) -> Grammar:
    mark = mark_outside("§¶", grammar.totals)
    counts: Counter[Rule] = Counter()
    for rule, count in grammar.counts.items():
        lhs = parent = name(rule.lhs)
        body = [name(one) if isinstance(one, str) else _plain_terminal(one) for one in rule.rhs]
        for symbol in body[:-2]:
            rest = inserted(f"{parent} {category(name_of(symbol))}", mark)
            counts[Rule(lhs, (symbol, rest))] += count
            lhs = rest
        counts[Rule(lhs, tuple(body[-2:]))] += count
    return Grammar(counts, name(grammar.start))


def _plain_terminal(terminal: Terminal) -> Terminal:
    return Terminal(category(terminal.name), terminal.is_word)
