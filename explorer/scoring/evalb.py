"""Score as EVALB does (Sekine and Collins 1997), from trees just as their files have them."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, compress
from unicodedata import normalize

from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, quiet, reporting
from explorer.scoring.brackets import Score, count_crossing
from explorer.scoring.evalb_parameters import COLLINS, EvalbParameters
from explorer.scoring.evalb_report import EvalbReport, EvalbSentence, Status
from explorer.treebank.slots import NO_BRACKET
from explorer.trees.tree import ROOT_LABELS, Span, Tree, word_of

_QUOTE_MARKS = frozenset({"'", '"', "/"})


@dataclass
class _Quote:
    token: int
    position: int
    """Its position among the words that are kept."""
    was_kept: bool


class _Side:
    """One tree of a pair, and which of its words its own tags leave."""

    def __init__(self, tree: Tree | None, parameters: EvalbParameters) -> None:
        self.tree, self.parameters = tree, parameters
        tokens = tree.tokens() if tree else []
        self.words = list(map(word_of, tokens))
        self.tags = ["" if isinstance(token, str) else token.label for token in tokens]
        self.kept = [tag not in parameters.deleted_labels for tag in self.tags]

    def quotes(self) -> list[_Quote]:
        labels, positions = self.parameters.quote_labels, accumulate(self.kept, initial=0)
        return [
            _Quote(index, position, self.kept[index])
            for index, (tag, position) in enumerate(zip(self.tags, positions, strict=False))
            if tag in labels and self.words[index] in _QUOTE_MARKS
        ]

    def restore(self, quotes: list[_Quote]) -> None:
        """Keep the first of these quotes after all, which moves each of them on by one word."""
        self.kept[quotes[0].token] = True
        for quote in quotes:
            quote.position += 1

    def brackets(self) -> list[Span]:
        """Return the brackets that count, from the top down, over the words that are kept."""
        position = [0, *accumulate(self.kept)]
        return [
            (name, position[start], position[end])
            for label, start, end in (self.tree.spans() if self.tree else [])
            if position[start] < position[end]
            and label != NO_BRACKET
            and (name := _counted_label(label, self.parameters)) is not None
        ]

    def counts_root(self) -> bool:
        if self.tree is None or self.tree.is_tag or self.tree.label not in ROOT_LABELS:
            return False
        return _counted_label(self.tree.label, self.parameters) is not None


def run_evalb(
    pairs: Sequence[tuple[Tree | None, Tree | None]],
    parameters: EvalbParameters = COLLINS,
    progress: Progress = quiet,
) -> EvalbReport:
    """Score unprepared (gold, test) trees. None stands for an empty line.

    >>> from explorer import parse_tree
    >>> gold = parse_tree("(TOP (S (VP (VB Give) (PRT (RP up))) (. .)))")
    >>> test = parse_tree("(TOP (S (VP (VB Give) (ADVP (RP up)) (. .))))")
    >>> run_evalb([(gold, test)]).score
    Score(matched=3, gold=3, test=3)
    """
    with building_trees():
        sentences = [
            _compare(number, _Side(gold, parameters), _Side(test, parameters), parameters)
            for number, (gold, test) in enumerate(reporting(pairs, "Scoring", progress), 1)
        ]
    return EvalbReport(parameters, sentences)


def _compare(number: int, gold: _Side, test: _Side, parameters: EvalbParameters) -> EvalbSentence:
    length = len(gold.tags) - sum(map(gold.tags.count, parameters.deleted_for_length))
    if any(test.kept) and sum(gold.kept) != sum(test.kept):
        _restore_quotes(gold, test)
    status, wanted = _status(gold, test, parameters), gold.brackets()
    if status != Status.VALID:
        return EvalbSentence(number, length, status, dropped_brackets=len(wanted))

    found, words = test.brackets(), sum(gold.kept)
    score = Score(_count_matches(wanted, found, parameters), len(wanted), len(found))
    crossing = count_crossing(wanted, found, words) if score.errors else 0
    tags = compress(gold.tags, gold.kept), compress(test.tags, test.kept)
    correct = sum(map(parameters.same_label, *tags))
    root = _root_share(wanted, found, gold.counts_root(), test.counts_root(), parameters)
    return EvalbSentence(number, length, status, score, crossing, words, correct, root)


def _status(gold: _Side, test: _Side, parameters: EvalbParameters) -> Status:
    wanted, found = list(compress(gold.words, gold.kept)), list(compress(test.words, test.kept))
    if not found:
        return Status.SKIPPED
    if len(wanted) != len(found):
        return Status.ERROR
    are_same = wanted == found or all(
        parameters.same_word(_escaped(one), _escaped(other))
        for one, other in zip(wanted, found, strict=True)
    )
    return Status.VALID if are_same else Status.ERROR


def _escaped(word: str) -> str:
    """Spell a word's round brackets as Penn does, since the C program reads no other spelling."""
    return normalize("NFC", word).replace("(", "-LRB-").replace(")", "-RRB-")


def _restore_quotes(gold: _Side, test: _Side) -> None:
    """Keep a quote mark that one tree deletes as punctuation and the other keeps, as with POS."""
    ours, theirs = gold.quotes(), test.quotes()
    for test_index, other in enumerate(theirs):
        position = other.position
        for gold_index, one in enumerate(ours):
            if one.position != position:
                continue
            if other.was_kept and not gold.kept[one.token]:
                gold.restore(ours[gold_index:])
            elif one.was_kept and not test.kept[other.token]:
                test.restore(theirs[test_index:])


@lru_cache(maxsize=2**14)
def _counted_label(label: str, parameters: EvalbParameters) -> str | None:
    """Return a phrase label up to its first - or =, or None if its brackets are deleted."""
    name = re.split("[-=]", label, maxsplit=1)[0]
    is_deleted = any(parameters.same_label(name, other) for other in parameters.deleted_labels)
    return None if is_deleted else name


def _count_matches(gold: list[Span], test: list[Span], parameters: EvalbParameters) -> int:
    """Count matches. Each gold bracket takes the first test bracket that fits and is still free."""
    free: defaultdict[tuple[int, int], list[str]] = defaultdict(list)
    for label, start, end in test:
        free[start, end].append(label)
    matched = 0
    for label, start, end in gold:
        labels = free[start, end]
        for other in labels:
            if label == other or not parameters.labelled or parameters.same_label(label, other):
                labels.remove(other)
                matched += 1
                break
    return matched


def _root_share(
    gold: list[Span], test: list[Span], gold_root: bool, test_root: bool, settings: EvalbParameters
) -> Score:
    """Return what the roots add to the counts. Only brackets over every word can be affected."""
    if not (gold_root or test_root):
        return Score()
    whole = (gold if gold_root else test)[0][1:]
    gold, test = ([span for span in spans if span[1:] == whole] for spans in (gold, test))
    without = _count_matches(gold[gold_root:], test[test_root:], settings)
    return Score(_count_matches(gold, test, settings) - without, int(gold_root), int(test_root))
