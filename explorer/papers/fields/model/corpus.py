"""A corpus of dags with counts, and its notation."""

from collections import Counter
from collections.abc import Iterator, Mapping

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.fields.model.dag import UNLABELLED, Dag, canonical, has_cycle
from explorer.papers.fields.model.derivation import Derivation, Rules
from explorer.papers.fields.model.grammar import Grammar
from explorer.papers.fields.model.search import Derived, Recogniser, parse
from explorer.papers.fields.model.symbols import (
    MistakeError,
    Piece,
    Pieces,
    directive,
    lines_of_pieces,
    reading,
)
from explorer.runtime.progress import Progress, quiet, reporting

_COUNT_DIGITS = 12
_PARSES_QUOTED = 3


class Corpus:
    """Different `dags`, with their `counts`, `shares` of the whole and `derivations`."""

    def __init__(self, grammar: Grammar, counts: Mapping[Dag, int], derived: Derived) -> None:
        self.grammar = grammar
        self.dags = list(counts)
        self.counts = np.array(list(counts.values()))
        self.shares = self.counts / self.counts.sum()
        self.derivations: list[list[Rules]] = [derived[dag] for dag in self.dags]

    def __len__(self) -> int:
        return len(self.dags)

    def sentence(self, index: int) -> str:
        """The yield of a dag's first derivation."""
        return " ".join(Derivation.replay(self.grammar, self.derivations[index][0]).frontier())


def read_corpus(
    text: str, grammar: Grammar, name: str = "The corpus", progress: Progress = quiet
) -> Corpus:
    """Each entry is a count, then a dag or a quoted sentence that has exactly one."""
    recogniser = Recogniser(grammar)
    counts: Counter[Dag] = Counter()
    derived: Derived = {}
    with reading(text, name):
        for pieces in reporting(list(_entries(text)), "Deriving the corpus", progress):
            line, count = pieces.peek().line, _read_count(pieces)
            if pieces.peek().kind == "sentence":
                dag = _only_parse(grammar, pieces.take("sentence", "a sentence"))
            else:
                dag = _read_dag(pieces)
            pieces.take("end", "the end of the entry")
            if dag not in derived:
                try:
                    derived[dag] = recogniser.derivations(dag)
                except ExplorerError as error:
                    raise MistakeError(
                        line, f"the grammar cannot derive this dag: {error}"
                    ) from None
            counts[dag] += count
    if not counts:
        raise ExplorerError(f'{name} has no dags. Give a count and a dag: 3 (S a), or 3 "a".')
    return Corpus(grammar, counts, derived)


def read_dag(text: str, name: str = "The dag") -> Dag:
    """
    >>> read_dag("(S 2:[x] 1:[x]=a)") == read_dag("(S [1]=a [1])")
    True
    """
    with reading(text, name):
        found = [piece for line in lines_of_pieces(text) for piece in line]
        pieces = Pieces(found or [Piece("end", "", 1)])
        dag = _read_dag(pieces)
        pieces.take("end", "the end of the dag")
        return dag


def _entries(text: str) -> Iterator[Pieces]:
    """An entry runs on over lines until its brackets close."""
    entry: list[Piece] = []
    depth = 0
    for line in lines_of_pieces(text):
        if line[0].kind == "%" and not entry:
            directive(line, "corpus")
            continue
        entry += line
        depth += sum((piece.kind == "(") - (piece.kind == ")") for piece in line)
        if depth <= 0:
            yield Pieces(entry)
            entry, depth = [], 0
    if entry:
        raise MistakeError(entry[0].line, "a bracket of this entry is never closed")


def _read_count(pieces: Pieces) -> int:
    if pieces.peek().kind != "symbol" or pieces.peek(1).kind == "end":
        return 1
    _, text, line = pieces.take("symbol", "a count")
    digits = text.rstrip("x×")
    if not (digits.isdecimal() and len(digits) <= _COUNT_DIGITS and int(digits)):
        raise MistakeError(
            line,
            f"“{text}” is no count: begin with a whole number above 0, of at most {_COUNT_DIGITS} "
            "digits, then give a dag or a sentence in double quotes",
        )
    return int(digits)


def _only_parse(grammar: Grammar, sentence: Piece) -> Dag:
    try:
        dags = sorted(parse(grammar, sentence.text.split()), key=lambda dag: len(dag.labels))
    except ExplorerError as error:
        cause = str(error).rstrip(".")
        raise MistakeError(sentence.line, cause[0].lower() + cause[1:]) from None
    if not dags:
        raise MistakeError(sentence.line, "the grammar cannot derive this sentence")
    if len(dags) > 1:
        choices = "\nor ".join(map(str, dags[:_PARSES_QUOTED]))
        cause = f"this sentence has {len(dags)} dags, so write the one you mean, such as\n{choices}"
        raise MistakeError(sentence.line, cause)
    return dags[0]


def _read_dag(pieces: Pieces) -> Dag:
    labels: list[str] = []
    children: list[dict[str, int]] = []
    tagged: dict[str, int] = {}
    undefined: dict[str, int] = {}
    defined: set[str] = set()
    unclosed: list[int] = []
    first_line = pieces.peek().line
    while unclosed or not labels:
        if unclosed and pieces.skip(")"):
            unclosed.pop()
            continue
        line, node = pieces.peek().line, len(labels)
        attribute = pieces.attribute(len(children[unclosed[-1]]) + 1) if unclosed else ""
        tag = pieces.take("tag", "a tag").text if pieces.peek().kind == "tag" else ""
        if tag:
            node = tagged.setdefault(tag, node)
        if node == len(labels):
            labels.append(UNLABELLED)
            children.append({})
        if unclosed:
            if attribute in children[unclosed[-1]]:
                raise MistakeError(line, f"one node has the attribute {attribute} twice")
            children[unclosed[-1]][attribute] = node
        if tag and not pieces.skip("="):
            undefined.setdefault(tag, line)
            continue
        if tag in defined:
            raise MistakeError(line, f"[{tag}] is defined twice")
        defined |= {tag} - {""}
        if pieces.skip("("):
            unclosed.append(node)
        if not pieces.skip("_"):
            labels[node] = pieces.take("symbol", "a label, or _ for none").text
    for tag, line in undefined.items():
        if tag not in defined:
            raise MistakeError(line, f"[{tag}] is never defined; at one place, write [{tag}]=…")
    if has_cycle(0, children):
        raise MistakeError(first_line, "this is no dag: it has a cycle, with a node below itself")
    return canonical(labels, children)[0]
