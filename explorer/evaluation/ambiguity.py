"""One sentence under a PCFG: its k best parses and its bracket posteriors, detransformed."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from explorer.errors import ExplorerError
from explorer.evaluation.trained import RankedParse
from explorer.parsing.forest.decoding import (
    THRESHOLD,
    bracket_posteriors,
    expected_brackets_tree,
    joined_under_root,
    partial_parses,
)
from explorer.parsing.forest.forest import Constituent, Forest, ForestParser
from explorer.parsing.forest.projection import Projection
from explorer.parsing.pcfg.grammar import Grammar, terminal_of
from explorer.scoring.brackets import counted_spans
from explorer.tagging.tagger import with_bare_words
from explorer.transforms.base import Identity, Transform
from explorer.trees.tree import Sentence, Span, Tree, word_of

MAX_PARSES = 10_000
_SPARE_DERIVATIONS = 20_000
"""How many derivations may turn out to repeat a tree before the search for new trees ends."""


class Analyser:
    """A grammar of transformed trees, with the transform that leads back from them."""

    def __init__(self, grammar: Grammar, transform: Transform | None = None) -> None:
        self.grammar, self.transform = grammar, transform or Identity()
        self.parser = ForestParser(grammar)
        self.projection = Projection(grammar, self.parser.symbols, self.transform)

    def analyse(self, sentence: Sentence) -> "Ambiguity":
        terminals = self.grammar.terminals
        tags = {terminal.name for terminal in terminals if not terminal.is_word}
        sentence = with_bare_words(sentence, {terminal.name for terminal in terminals} - tags)
        return Ambiguity(self, sentence, self.parser.parse(self.transform.retag(sentence)))


@dataclass(frozen=True, eq=False)
class Ambiguity:
    analyser: Analyser
    sentence: Sentence
    forest: Forest

    @cached_property
    def words(self) -> list[str]:
        return list(map(word_of, self.sentence))

    def best(self, k: int) -> list[RankedParse]:
        """Return the k most probable parses that still differ once they are detransformed."""
        if not 1 <= k <= MAX_PARSES:
            raise ExplorerError(f"Ask for 1 to {MAX_PARSES:,} parses, not {k:,}.")
        found: dict[str, RankedParse] = {}
        derivations = islice(self.forest.derivations(), k + _SPARE_DERIVATIONS)
        for transformed, log_probability, rules in derivations:
            tree = self.analyser.transform.undo(transformed)
            found.setdefault(str(tree), RankedParse(tree, log_probability, transformed, rules))
            if len(found) == k:
                break
        return list(found.values())

    def share(self, parse: RankedParse) -> float:
        """Return the probability of a parse, given the sentence."""
        return min(math.exp((parse.log_probability or 0) - self.forest.log_probability), 1)

    @cached_property
    def posteriors(self) -> dict[Span, float]:
        return bracket_posteriors(self.forest, self.analyser.projection)

    def expected_brackets(self, threshold: float = THRESHOLD) -> Tree | None:
        tree = expected_brackets_tree(self.forest, self.analyser.projection, threshold)
        return self.analyser.transform.undo(tree) if tree else None

    def expected_right(self, tree: Tree) -> float:
        """Return the expected number of correct brackets: the sum of their posteriors."""
        return math.fsum(self.posteriors.get(span, 0) for span in set(counted_spans(tree)))

    @cached_property
    def _partial_parses(self) -> list[Constituent]:
        return partial_parses(self.forest, self.analyser.projection)

    def partial_parse(self) -> Tree:
        """Return the fewest phrases that cover the words, side by side under a root."""
        return self.analyser.transform.undo(joined_under_root(self.forest, self._partial_parses))

    def stand_in(self) -> tuple[Tree, str]:
        """Return a tree for a sentence that another model cannot parse, and say what it is."""
        if best := self.best(1):
            return best[0].tree, (
                "The model draws finer distinctions than a plain PCFG, and finds no tree that fits "
                "them all. The plain PCFG's parse stands in."
            )
        return self.partial_parse(), (
            f"A plain PCFG has none either. {self.why_no_parse()} Its partial parses stand in."
        )

    def why_no_parse(self) -> str:
        grammar, known = self.analyser.grammar, self.analyser.parser.numbers
        unknown = dict.fromkeys(
            f"the word “{token}”"
            if isinstance(token, str)
            else f"the tag {token.label} (“{word_of(token)}”)"
            for token in self.forest.sentence
            if terminal_of(token) not in known
        )
        if unknown:
            return f"No rule has {' or '.join(islice(unknown, 5))}."
        if len(self._partial_parses) == 1 and self._partial_parses[0][1:] == self.forest.whole[1:]:
            label = self._partial_parses[0].symbol
            return f"The words make up {label}, but no rule leads there from {grammar.start}."
        entries = self.forest.entries
        for at in range(1, len(self.words)):
            if not ((entries.start < at) & (at < entries.end)).any():
                left, right = self.words[at - 1 : at + 1]
                return f"No phrase can be built that holds both “{left}” and “{right}”."
        return f"No rules join the phrases found into one {grammar.start}."
