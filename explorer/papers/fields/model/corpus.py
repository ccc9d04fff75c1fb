"""A corpus of dags with counts, and its notation."""

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.fields.model.dag import Dag
from explorer.papers.fields.model.derivation import Derivation, Rules
from explorer.papers.fields.model.grammar import Grammar
from explorer.papers.fields.model.notation import Cursor, directive, reading, take_dag
from explorer.papers.fields.model.search import Derived, Recogniser, parse
from explorer.parsing.lexer import NotationError, Token
from explorer.runtime.progress import Progress, quiet, reporting

_COUNT_DIGITS = 12
_PARSES_QUOTED = 3


class Corpus:
    """Distinct `dags`, with their `counts` and `derivations`. Their `shares` are the paper's p̃."""

    def __init__(self, grammar: Grammar, counts: Mapping[Dag, int], derived: Derived) -> None:
        self.grammar = grammar
        self.dags = list(counts)
        self.counts = np.array(list(counts.values()))
        self.shares = self.counts / self.counts.sum()
        self.derivations: list[list[Rules]] = [derived[dag] for dag in self.dags]

    def __len__(self) -> int:
        return len(self.dags)

    def sentence(self, index: int) -> str:
        """Return the yield of a dag's first derivation."""
        return " ".join(Derivation.replay(self.grammar, self.derivations[index][0]).frontier())


def read_corpus(
    text: str, grammar: Grammar, name: str = "The corpus", progress: Progress = quiet
) -> Corpus:
    """Read a corpus. An entry is a count, then a dag or a quoted sentence with exactly one dag."""
    recogniser = Recogniser(grammar)
    counts: Counter[Dag] = Counter()
    derived: Derived = {}
    with reading(text, name) as lines:
        for tokens in reporting(list(_entries(lines)), "Deriving the corpus", progress):
            line, count = tokens.peek().line, _read_count(tokens)
            if tokens.peek().kind == "sentence":
                dag = _only_parse(grammar, tokens.take("sentence", "a sentence"))
            else:
                dag = take_dag(tokens)
            tokens.take("end", "the end of the entry")
            if dag not in derived:
                try:
                    derived[dag] = recogniser.derivations(dag)
                except ExplorerError as error:
                    cause = f"the grammar cannot derive this dag: {error}."
                    raise NotationError(line, cause) from None
            counts[dag] += count
    if not counts:
        raise ExplorerError(f'{name} has no dags. Give a count and a dag: 3 (S a), or 3 "a".')
    return Corpus(grammar, counts, derived)


def _entries(lines: Iterator[list[Token]]) -> Iterator[Cursor]:
    """Yield each entry's tokens. An entry runs on over lines until its brackets close."""
    entry: list[Token] = []
    depth = 0
    for line in lines:
        if line[0].kind == "%" and not entry:
            directive(line, "corpus")
            continue
        entry += line
        depth += sum((token.kind == "(") - (token.kind == ")") for token in line)
        if depth <= 0:
            yield Cursor(entry)
            entry, depth = [], 0
    if entry:
        raise NotationError(entry[0].line, "a bracket of this entry is never closed.")


def _read_count(tokens: Cursor) -> int:
    if tokens.peek().kind != "symbol" or tokens.peek(1).kind == "end":
        return 1
    _, text, line = tokens.take("symbol", "a count")
    digits = text.rstrip("x×")
    if not (digits.isdecimal() and len(digits) <= _COUNT_DIGITS and int(digits)):
        raise NotationError(
            line,
            f"“{text}” is no count: begin with a whole number above 0, of at most {_COUNT_DIGITS} "
            "digits, then give a dag or a sentence in double quotes.",
        )
    return int(digits)


def _only_parse(grammar: Grammar, sentence: Token) -> Dag:
    try:
        dags = sorted(parse(grammar, sentence.text.split()), key=lambda dag: len(dag.labels))
    except ExplorerError as error:
        cause = str(error)
        raise NotationError(sentence.line, cause[0].lower() + cause[1:]) from None
    if not dags:
        raise NotationError(sentence.line, "the grammar cannot derive this sentence.")
    if len(dags) > 1:
        choices = "\nor ".join(map(str, dags[:_PARSES_QUOTED]))
        cause = (
            f"this sentence has {len(dags)} dags, so write the one you mean, such as\n{choices}."
        )
        raise NotationError(sentence.line, cause)
    return dags[0]
