"""N-best lists: the best parses of each sentence in the treebank's own terms, as arrays.

Fifty parses of a sentence are nearly alike. `Candidates.packed` gives each different subtree once,
so that whatever reads them shares its work too.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple, Self

import numpy as np

from explorer.papers.johnson.adjunction import ChomskyAdjunction
from explorer.papers.johnson.flatten import Flatten
from explorer.parsing.forest.projection import plain_labels
from explorer.parsing.forest.states import Floats
from explorer.parsing.parser import TooLong, check_length
from explorer.parsing.pcfg.chart import fill_chart
from explorer.parsing.pcfg.grammar import Grammar, TreeBuilder, terminal_of
from explorer.parsing.pcfg.nbest import Rules, n_best
from explorer.parsing.pcfg.tables import (
    INFINITY,
    Ints,
    longest_sentence,
    number_symbols,
    pack,
    pack_backwards,
    threads_for,
)
from explorer.parsing.threads import parse_each
from explorer.runtime.progress import Progress, quiet
from explorer.transforms.guard import Guarded
from explorer.transforms.pipeline import Pipeline
from explorer.trees.tree import MAX_LENGTH, ROOT_LABELS, Node, Sentence, Span, Tree


class Packed(NamedTuple):
    """Nodes are numbered: the tokens first, then the `phrases`, children before parents."""

    phrases: list[tuple[str, list[int]]]
    """Each phrase is its label and its children."""
    nodes: list[int]
    """The node at each row of `Candidates.spans`."""


@dataclass(frozen=True, eq=False)
class Candidates:
    """One sentence's best parses, detransformed.

    >>> from explorer import parse_tree
    >>> texts = "(S (NP (N we)) (VP (V go)))", "(S (NP (N we)) (V go))"
    >>> found = Candidates.of([parse_tree(text) for text in texts], [-1, -2])
    >>> found.packed().phrases
    [('NP', [0]), ('S', [2, 1]), ('VP', [1]), ('S', [2, 4])]
    >>> print(found.trees()[1])
    (S (NP (N we)) (V go))
    """

    tokens: Sentence
    labels: Sequence[str]
    spans: Ints
    """[phrase, (label, start, end)] Each parse's phrases in preorder."""
    bounds: Ints
    """Where each parse begins in `spans`, and where the last ends."""
    log_probabilities: Floats
    """[parse] They are in falling order."""

    @classmethod
    def of(cls, trees: Sequence[Tree], log_probabilities: Sequence[float]) -> Self:
        spans = [tree.spans() for tree in trees]
        labels: dict[str, int] = {}
        rows = [(labels.setdefault(x, len(labels)), *span) for one in spans for x, *span in one]
        return cls(
            trees[0].tokens(),
            list(labels),
            np.array(rows, np.int64).reshape(-1, 3),
            np.cumsum([0, *map(len, spans)]),
            np.array(log_probabilities, np.float64),
        )

    def __len__(self) -> int:
        return len(self.log_probabilities)

    @property
    def owners(self) -> Ints:
        """Return the parse that each row of `spans` belongs to."""
        return np.repeat(np.arange(len(self)), np.diff(self.bounds))

    def packed(self) -> Packed:
        n = len(self.tokens)
        # In preorder starts never fall, so a subtree ends at the first row that starts after it.
        shift = self.owners * n
        after = np.searchsorted(self.spans[:, 1] + shift, self.spans[:, 2] + shift).tolist()
        labels, starts, ends = self.spans.T.tolist()
        text, size = self.spans.tobytes(), 3 * self.spans.itemsize
        phrases: list[tuple[str, list[int]]] = []
        nodes, numbers = [0] * len(after), dict[bytes, int]()
        for row in reversed(range(len(after))):
            subtree = text[size * row : size * after[row]]
            if (node := numbers.get(subtree)) is None:
                children: list[int] = []
                position, child = starts[row], row + 1
                while child < after[row]:
                    children += range(position, starts[child])
                    children.append(nodes[child])
                    position, child = ends[child], after[child]
                children += range(position, ends[row])
                node = numbers[subtree] = n + len(phrases)
                phrases.append((self.labels[labels[row]], children))
            nodes[row] = node
        return Packed(phrases, nodes)

    def trees(self) -> list[Tree]:
        """Build the trees. Equal subtrees are one object, so work on them can be kept by `id`."""
        phrases, nodes = self.packed()
        built: list[Node] = list(self.tokens)
        for label, children in phrases:
            built.append(Tree(label, tuple([built[child] for child in children])))
        # A parse with no phrase is one tag.
        roots = (built[nodes[a] if a < b else 0] for a, b in pairwise(self.bounds.tolist()))
        return [root for root in roots if isinstance(root, Tree)]

    def brackets(self, gold: Sequence[Span]) -> tuple[Ints, Ints]:
        """Count each parse's brackets that are among the gold ones, and all its brackets."""
        width = len(self.tokens) + 1
        numbers = {label: number for number, label in enumerate(self.labels)}
        counted = np.ones(len(self.spans), np.bool_)
        tops = self.bounds[:-1][np.diff(self.bounds) > 0]
        counted[tops] = [self.labels[top] not in ROOT_LABELS for top in self.spans[tops, 0]]
        codes, owners = self.spans[counted] @ [width * width, width, 1], self.owners[counted]
        wanted = Counter(
            (numbers.get(x, -1) * width + start) * width + end for x, start, end in gold
        )
        rows, columns = np.nonzero(codes[:, None] == np.array(list(wanted), np.int64))
        found = np.zeros((len(self), len(wanted)), np.int64)
        np.add.at(found, (owners[rows], columns), 1)
        matched = np.minimum(found, np.array(list(wanted.values()), np.int64)).sum(axis=1)
        return matched, np.bincount(owners, minlength=len(self))


DERIVATIONS_FOR_EACH = 40
"""Several derivations may give one tree. The search for k trees ends after this many times k."""
_UNDONE_IN_CONTEXT = ChomskyAdjunction, Flatten, Guarded
"""Any other step is undone label by label, so its parses need never be built as trees."""
_PROBE = Tree("tag", ("word",))


class NBestList(NamedTuple):
    candidates: Candidates
    derivations: Sequence[Ints]
    """[parse] Its rules, from which `NBestParser.transformed` builds its transformed tree."""


class NBestParser:
    """Lists the best parses whose brackets differ once detransformed, the Viterbi parse first.

    >>> from explorer import parse_tree
    >>> tree = parse_tree("(S (S (a x)) (S (S (a y)) (S (a z))))")
    >>> nbest = NBestParser(Grammar.estimate([tree]), Pipeline(())).best(tree.tokens(), k=50)
    >>> print(*nbest.candidates.trees(), sep="\\n")
    (S (S (a x)) (S (S (a y)) (S (a z))))
    (S (S (S (a x)) (S (a y))) (S (a z)))
    """

    def __init__(self, grammar: Grammar, pipeline: Pipeline) -> None:
        self.grammar, self.pipeline = grammar, pipeline
        rules = grammar.rules[::-1]  # In the Viterbi parser's order, ties fall alike.
        self._numbers = numbers = number_symbols(grammar)
        self._tables = tables = pack(grammar, rules, numbers)
        self._builder = TreeBuilder(grammar, rules)
        self._log_probabilities = np.array([math.log(grammar.probability(rule)) for rule in rules])
        self._by_label = not any(isinstance(step, _UNDONE_IN_CONTEXT) for step in pipeline.steps)
        self.max_length = longest_sentence(tables)

        chains = [plain_labels(symbol, pipeline) for symbol in list(numbers)[: tables.phrases]]
        labels: dict[str, int] = {}
        plain = np.full((len(chains), max(map(len, chains))), -1)
        for row, chain in zip(plain, chains, strict=True):
            row[: len(chain)] = [labels.setdefault(label, len(labels)) for label in chain]
        self._labels = list(labels)
        self._plain = plain[[numbers[rule.lhs] for rule in rules]]
        """[rule] The labels that its phrase leaves behind, padded with −1."""

        random = np.random.default_rng(0)
        keys = np.append(random.integers(2**62, size=len(labels)) | 1, 0)[plain].sum(axis=1)
        self._span_keys = random.integers(2**62, size=(MAX_LENGTH + 1, MAX_LENGTH + 1))
        trie = pack_backwards(grammar, rules, numbers)
        roots = np.zeros(tables.phrases, np.int64)
        roots[trie.symbol[trie.depth == 1]] = np.flatnonzero(trie.depth == 1)
        self._rules = Rules(trie, roots, tables.start, tables.rule_mask, keys)

    def best(self, sentence: Sentence, k: int) -> NBestList | None:
        """Return the k best parses, or None if there is none. The pipeline has set the tags."""
        check_length(sentence, self.max_length)
        tags = np.array([self._numbers.get(terminal_of(one), -1) for one in sentence], np.int64)
        chart, top = fill_chart(self._tables, tags).phrases, self._tables.start
        if chart.first[top] > len(tags) or chart.cost[top, len(tags)] >= INFINITY:
            return None
        most = DERIVATIONS_FOR_EACH * k
        flat, bounds = n_best(self._rules, chart, tags, self._span_keys, k, most)
        nodes, bounds = flat.reshape(-1, 3), bounds // 3
        rules = nodes[:, 0].copy()
        derivations = np.split(rules, bounds[1:-1])
        if not self._by_label or len(sentence) == 1:  # One tag may be a whole tree.
            return self._undone(derivations, sentence)

        labels = self._plain[rules]
        rows, columns = np.nonzero(labels >= 0)
        spans = np.column_stack([labels[rows, columns], nodes[rows, 1:]])
        tokens = self.pipeline.undo(Tree("top", (*sentence, _PROBE))).tokens()[:-1]
        logs = np.add.reduceat(self._log_probabilities[rules], bounds[:-1])
        found = Candidates(tokens, self._labels, spans, np.searchsorted(rows, bounds), logs)
        return NBestList(found, derivations)

    def best_of_each(
        self,
        sentences: Sequence[Sentence],
        k: int,
        threads: int | None = None,
        progress: Progress = quiet,
    ) -> Iterator[NBestList | TooLong | None]:
        """Yield each sentence's list. Other threads parse ahead while the caller reads it."""
        threads = threads_for(self._tables, sentences, self.max_length, threads)
        best = partial(self.best, k=k)
        return parse_each(best, sentences, threads, progress, "Listing parses")

    def transformed(self, derivation: Ints, sentence: Sentence) -> Tree:
        return self._builder.parse(derivation.tolist(), sentence).tree

    def _undone(self, derivations: Sequence[Ints], sentence: Sentence) -> NBestList:
        found: dict[str, tuple[Tree, float, Ints]] = {}
        for derivation in derivations:
            tree = self.pipeline.undo(self.transformed(derivation, sentence))
            log_probability = self._log_probabilities[derivation].sum()
            found.setdefault(str(tree), (tree, log_probability, derivation))
        trees, logs, kept = zip(*found.values(), strict=True)
        return NBestList(Candidates.of(trees, logs), kept)
