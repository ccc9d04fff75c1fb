"""A learned W-grammar as a parser: the compiled Viterbi chart on its underlying PCFG, then Γ."""

from collections.abc import Sequence

from explorer.papers.wgrammars.model.grammar import Nonterminal, WGrammar
from explorer.papers.wgrammars.model.underlying import underlying_pcfg
from explorer.parsing.parser import Attempt, Parse
from explorer.parsing.pcfg.grammar import ANY_ROOT, terminal_of
from explorer.parsing.pcfg.viterbi import ViterbiParser
from explorer.runtime.progress import Progress, quiet
from explorer.trees.tree import Node, Sentence, Tree


class ChartParser:
    """It returns the w-tree of the best derivation, with that derivation's probability."""

    def __init__(self, grammar: WGrammar) -> None:
        self.rule_count = len(grammar.rules)
        self._viterbi = ViterbiParser(underlying_pcfg(grammar))
        self._visible = {str(s): s.name for s in grammar.expansions if isinstance(s, Nonterminal)}

    def parse_all(
        self, sentences: Sequence[Sentence], threads: int | None = None, progress: Progress = quiet
    ) -> list[Attempt]:
        tags = [[str(terminal_of(token)) for token in sentence] for sentence in sentences]
        parses = self._viterbi.parse_all(tags, threads, progress)
        return [
            parse and Parse(self._splice(parse.tree, sentence), parse.log_probability)
            for parse, sentence in zip(parses, sentences, strict=True)
        ]

    def _splice(self, derivation: Tree, sentence: Sentence) -> Tree:
        """Γ, with the sentence's tokens in place of their tags."""
        tokens = list(sentence)
        results: list[list[Node]] = []  # a stack, with a node's first child on top
        for node in reversed(list(derivation.nodes())):
            if isinstance(node, str):
                results.append([tokens.pop()])
                continue
            children = [child for _ in node.children for child in results.pop()]
            label = self._visible.get(node.label)
            is_hidden = label is None or label == ANY_ROOT
            results.append(children if is_hidden else [Tree(str(label), tuple(children))])
        [[tree]] = results
        assert isinstance(tree, Tree)
        return tree
