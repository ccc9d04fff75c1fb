"""Which labels are worth trying over which spans, in the opinion of a PCFG."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from explorer.errors import ExplorerError
from explorer.forest.forest import ForestParser
from explorer.forest.states import Floats
from explorer.models.wgrammars.markov.items import COMPLETE
from explorer.models.wgrammars.markov.rules import LEFT, RIGHT
from explorer.models.wgrammars.markov.symbols import UNKNOWN, Symbols
from explorer.pcfg.grammar import Grammar, Rule, Symbol, Terminal, terminal_of
from explorer.trees.labels import category, inserted, mark_outside
from explorer.trees.tree import Sentence, Tree


class Pruner:
    """Its grammar has no annotations, which keeps it small, and takes a long rule one child at a
    time, remembering only the last, which lets it parse nearly anything."""

    def __init__(self, trees: Sequence[Tree], symbols: Symbols) -> None:
        grammar = _coarse(Grammar.estimate(trees))
        self._parser = ForestParser(grammar)
        self._parser.compile()
        numbers = self._parser.numbers
        self._coarse_labels = [
            numbers[category(label)] for label in symbols.labels if label != UNKNOWN
        ]
        self._terminals = grammar.terminals
        uses: Counter[Terminal] = Counter()
        for rule in grammar.rules:
            uses.update({one: grammar.counts[rule] for one in rule.rhs if one in self._terminals})
        self._commonest = uses.most_common(1)[0][0]

    def posteriors(self, sentence: Sentence) -> Floats | None:
        """[start, end, known label] None if the PCFG finds no parse."""
        plain = [_plain_terminal(terminal_of(token)) for token in sentence]
        known = [one if one in self._terminals else self._commonest for one in plain]
        try:
            forest = self._parser.parse([n if is_word else Tree(n, ("",)) for n, is_word in known])
        except ExplorerError:  # its chart is too large
            return None
        if not forest.has_parse:
            return None
        entries, size = forest.entries, len(sentence) + 1
        wanted, columns = np.unique(self._coarse_labels, return_inverse=True)
        kept = np.isin(entries.symbol, wanted)
        places = entries.start[kept], entries.end[kept], wanted.searchsorted(entries.symbol[kept])
        found = np.zeros((size, size, len(wanted)))
        found[places] = entries.posterior[kept]
        return found[:, :, columns]


def allowed_items(complete: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """[stage, start, end, label] An unfinished phrase must be able to grow into a complete one."""
    complete = np.pad(complete, ((0, 0), (0, 0), (0, 1)))  # the unknown label is never built
    allowed = np.empty((3, *complete.shape), bool)
    allowed[COMPLETE] = complete
    allowed[LEFT] = np.logical_or.accumulate(complete, axis=0)
    allowed[RIGHT] = np.logical_or.accumulate(allowed[LEFT, :, ::-1], axis=1)[:, ::-1]
    return allowed


def _coarse(grammar: Grammar) -> Grammar:
    mark = mark_outside("§¶", grammar.totals)
    counts: Counter[Rule] = Counter()
    for rule, count in grammar.counts.items():
        lhs = parent = category(rule.lhs)
        body = [_plain(symbol) for symbol in rule.rhs]
        for symbol in body[:-2]:
            rest = inserted(f"{parent} {symbol}", mark)
            counts[Rule(lhs, (symbol, rest))] += count
            lhs = rest
        counts[Rule(lhs, tuple(body[-2:]))] += count
    return Grammar(counts, category(grammar.start))


def _plain(symbol: Symbol) -> Symbol:
    return category(symbol) if isinstance(symbol, str) else _plain_terminal(symbol)


def _plain_terminal(terminal: Terminal) -> Terminal:
    return Terminal(category(terminal.name), terminal.is_word)
