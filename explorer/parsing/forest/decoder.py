"""A parser for a whole test set that answers with more than the most probable tree."""

from collections.abc import Sequence

from explorer.parsing.forest.brackets import expected_brackets_tree
from explorer.parsing.forest.forest import ForestParser
from explorer.parsing.forest.pieces import glued, largest_pieces
from explorer.parsing.forest.projection import Projection
from explorer.parsing.parser import Attempt, Fallback, Parse
from explorer.parsing.pcfg.threads import parse_each
from explorer.parsing.pcfg.viterbi import ViterbiParser
from explorer.runtime.progress import Progress, part
from explorer.transforms.base import Transform
from explorer.trees.tree import Sentence


class ForestDecoder:
    """Gives the tree with the most expected `brackets`, a `fallback` for no parse, or both."""

    def __init__(
        self, viterbi: ViterbiParser, transform: Transform, brackets: bool, fallback: bool
    ) -> None:
        self._viterbi, self._brackets, self._fallback = viterbi, brackets, fallback
        self.rule_count = viterbi.rule_count
        self._parser = ForestParser(viterbi.grammar)
        self._projection = Projection(viterbi.grammar, self._parser.symbols, transform)
        self._parser.compile()

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None, progress: Progress
    ) -> list[Attempt]:
        parses: list[Attempt] = [None] * len(sentences)
        if not self._brackets:
            parses = self._viterbi.parse_all(sentences, threads, part(progress, 0, 0.9))
            progress = part(progress, 0.9, 1)
        left = [index for index, parse in enumerate(parses) if parse is None]
        for done, parse in enumerate(
            parse_each(self._parse, [sentences[at] for at in left], threads)
        ):
            parses[left[done]] = parse
            progress("Parsing", (done + 1) / len(left))
        return parses

    def _parse(self, sentence: Sentence) -> Parse | None:
        forest = self._parser.parse(sentence)
        if tree := expected_brackets_tree(forest, self._projection):
            return Parse(tree, None)
        if self._fallback:
            return Fallback(glued(forest, largest_pieces(forest, self._projection)), None)
        return None
