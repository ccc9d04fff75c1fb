"""A grammar that someone wrote, with all that can be asked of it."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from functools import cached_property

from explorer.parsing.cfg.closure import deriving
from explorer.parsing.cfg.cnf import Conversion, convert, is_normal
from explorer.parsing.cfg.parses import ChartParser, Parses
from explorer.parsing.pcfg.grammar import ANY_ROOT, Grammar, Rule, Terminal
from explorer.parsing.pcfg.notation import write_grammar
from explorer.trees.tree import Token, Tree
from explorer.wording import count, listed, some

_PUNCTUATED = re.compile(r"[^\w\s]|\w(?:\S*\w)?")


class CFG(Grammar):
    """A context-free grammar. If it has no probabilities, each label's rules get equal shares.

    >>> from explorer import read_grammar
    >>> grammar = read_grammar("S -> S 'and' S [0.25] | 'rain' [0.75]")
    >>> parses = grammar.parse("rain and rain and rain")
    >>> parses.count, round(parses.probability, 4)
    (2, 0.0527)
    >>> print(grammar.to_cnf(), end="")
    S -> X1 S [0.25]
    S -> 'rain' [0.75]
    T_and -> 'and' [1]
    X1 -> S T_and [1]
    """

    has_probabilities = True
    notes: Sequence[str] = ()
    """What the reader assumed, in sentences for the user."""

    def __str__(self) -> str:
        """Return the text that `read_grammar` reads back, and so does NLTK."""
        return write_grammar(self, is_brief=True, with_probabilities=self.has_probabilities)

    def parse(self, sentence: str | Sequence[Token]) -> Parses:
        """Parse a text, or a list of words. A word that no rule has means no parse."""
        return Parses(self._parser, self.tokens(sentence))

    def tokens(self, sentence: str | Sequence[Token]) -> list[Token]:
        """Split a text at spaces. Each token is one of the grammar's words, a tag, or word/TAG.

        Punctuation is split off a word only if the grammar has every part, and not the whole.
        """
        if not isinstance(sentence, str):
            return [self._token(one) or one if isinstance(one, str) else one for one in sentence]
        tokens: list[Token] = []
        for text in sentence.split():
            parts = [self._token(text)]
            if not all(parts):
                parts = list(map(self._token, _PUNCTUATED.findall(text)))
            tokens += filter(None, parts) if all(parts) else [text]
        return tokens

    def lacking(self, words: Sequence[str]) -> str:
        """Say that no rule has these words, and what may be wrong with them."""
        are_words = all(terminal.is_word for terminal in self.terminals)
        hint = (
            "Capitals matter, and spaces divide words."
            if are_words
            else "Its terminals are tags: type tags, or word/TAG."
        )
        return f"The grammar has no rule for {some([f'“{word}”' for word in words], 'or')}. {hint}"

    def summary(self) -> str:
        sizes = [count(len(self), "rule"), count(len(self.expansions), "label")]
        form = "in" if self.is_cnf else "not in"
        return f"{listed(sizes)}, starting from {self.start}; {form} Chomsky normal form."

    def warnings(self) -> list[str]:
        """Name the labels that no parse can use, which are often misspelt."""
        ending = deriving(self.counts, words=True)
        reached, seen = [self.start], {self.start}
        for label in reached:  # the list grows as it is read
            rules = self.expansions.get(label, ())
            below = {one for rule in rules for one in rule.rhs if isinstance(one, str)}
            reached += below - seen
            seen |= below
        found = []
        if endless := [label for label in self.totals if label not in ending]:
            found.append(f"No derivation ever ends from {some(endless, 'or')}.")
        if unused := [label for label in self.totals if label not in seen]:
            found.append(f"No rules lead from {self.start} to {some(unused, 'or')}.")
        return found

    @property
    def is_cnf(self) -> bool:
        """Whether it is in Chomsky normal form. A start symbol that no rule uses may be empty."""
        others = [rule for rule in self.counts if not is_normal(rule)]
        is_used = any(self.start in rule.rhs for rule in self.counts)
        return not others or (others == [Rule(self.start, ())] and not is_used)

    @cached_property
    def conversion(self) -> Conversion:
        return convert(self)

    def to_cnf(self) -> CFG:
        """Return a grammar in Chomsky normal form that gives each sentence the same probability."""
        return self._cnf

    def from_cnf(self, tree: Tree) -> Tree:
        """Take a parse under `to_cnf()` back to the most probable tree that it stands for here."""
        rules, tokens = self._cnf.derivation_over_words(tree)
        return self.tree(self.conversion.restore(rules), tokens)

    def tree(self, rules: Sequence[Rule], sentence: Sequence[Token]) -> Tree:
        """Build the tree of a derivation, which lists its rules in preorder."""
        return self._parser.builder.parse([self._numbers[rule] for rule in rules], sentence).tree

    @cached_property
    def _numbers(self) -> dict[Rule, int]:
        return {rule: number for number, rule in enumerate(self._parser.rules)}

    def derivation_over_words(self, tree: Tree) -> tuple[list[Rule], list[Token]]:
        """Return a parse's rules in preorder, and its sentence.

        A label over one word looks like a tag, so only the grammar can say which it is.
        """
        rules, tokens = [], []
        waiting: list[Token] = [tree]
        while waiting:
            node = waiting.pop()
            if isinstance(node, str) or self._is_tag(node):
                tokens.append(node)
            else:
                rules.append(Rule(node.label, tuple(map(self._symbol, node.children))))
                waiting += node.children[::-1]
        if self.start == ANY_ROOT:
            rules.insert(0, Rule(ANY_ROOT, (self._symbol(tree),)))
        return rules, tokens

    def _is_tag(self, node: Tree) -> bool:
        return node.is_tag and Terminal(node.label) in self.terminals

    def _symbol(self, node: Token) -> str | Terminal:
        if isinstance(node, str):
            return Terminal(node, is_word=True)
        return Terminal(node.label) if self._is_tag(node) else node.label

    @cached_property
    def _cnf(self) -> CFG:
        last = self.conversion.steps[-1]
        normal = CFG.of(last.probabilities, last.start)
        normal.has_probabilities = self.has_probabilities
        return normal

    @cached_property
    def _parser(self) -> ChartParser:
        return ChartParser(self)

    @cached_property
    def _spellings(self) -> dict[str, str]:
        """An accent may be typed as its own character, or as part of its letter."""
        words = (terminal.name for terminal in self.terminals if terminal.is_word)
        return {unicodedata.normalize("NFC", word): word for word in sorted(words)}

    def _token(self, text: str) -> Token | None:
        if Terminal(text, is_word=True) in self.terminals:
            return text
        if Terminal(text) in self.terminals:
            return Tree(text, (text,))
        word, _, tag = text.rpartition("/")
        if word and Terminal(tag) in self.terminals:
            return Tree(tag, (word,))
        return self._spellings.get(unicodedata.normalize("NFC", text))
