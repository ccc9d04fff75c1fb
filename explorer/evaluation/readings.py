"""Two readings of one sentence: its tree, and that tree with one phrase attached elsewhere.

The second comes from moving a phrase, not from a parser. So the two differ in one choice that can
be put into words, in any language, and they are ready before any parser has been compiled.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from explorer.parsing.pcfg.grammar import Grammar, Rule, rules_of
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.reader import parse_tree
from explorer.trees.tree import ROOT_LABELS, Node, Tree

CLASSIC = parse_tree(
    "(ROOT (S (NP (PRP She)) (VP (VBD saw) (NP (DT the) (NN man)) "
    "(PP (IN with) (NP (DT the) (NN telescope)))) (. .)))"
)
_LONGEST_MOVED = 60
_EXAMPLES, _EXAMPLES_TRIED = 12, 400
_EXAMPLE_LENGTHS = range(4, 10)
_SMALL_WIDTH, _SMALL_DEPTH = 48, 6
"""Two trees of so many characters and levels fit side by side on a projector."""


class Readings(NamedTuple):
    first: Tree
    second: Tree
    start: int
    end: int
    """The phrase that is attached differently covers the words from `start` up to `end`."""

    def phrase(self) -> str:
        return " ".join(self.first.words()[self.start : self.end])

    def hosts(self) -> list[str]:
        """Return, for each reading, the words that the phrase is grouped with."""
        words, found = self.first.words(), []
        for tree in self.first, self.second:
            start, end = _around(tree, self.start, self.end)
            sides = words[start : self.start], words[self.end : end]
            found.append(" … ".join(filter(None, (" ".join(filter(_is_word, s)) for s in sides))))
        return found

    def lit(self, tree: Tree) -> frozenset[int]:
        """Find the phrase and its host, as indices in `Tree.nodes`. `tree` may be transformed."""
        wanted = {(self.start, self.end), _around(tree, self.start, self.end)}
        phrases = (at for at, node in enumerate(tree.nodes()) if _is_phrase(node))
        spans = zip(phrases, tree.spans(), strict=True)
        return frozenset(
            at for at, (label, *span) in spans if tuple(span) in wanted and label not in ROOT_LABELS
        )


def telling_rules(first: Tree, second: Tree) -> tuple[list[Rule], list[Rule]]:
    """Return the rules that only the first tree uses, and those that only the second does."""
    one, other = Counter(rules_of(first)), Counter(rules_of(second))
    return list((one - other).elements()), list((other - one).elements())


def readings(tree: Tree, grammar: Grammar) -> Readings | None:
    """Return a tree with the likeliest of its neighbours, or None if no phrase can be moved."""
    if len(tree.words()) > _LONGEST_MOVED:
        return None

    def merit(pair: Readings) -> tuple[bool, bool, float]:
        own = telling_rules(tree, pair.second)[1]
        is_allowed = all(rule in grammar.counts for rule in own)
        return is_allowed, pair.end - pair.start > 1, grammar.log_probability(pair.second)

    return max(_neighbours(tree), key=merit, default=None)


def has_classic(treebank: Treebank, grammar: Grammar) -> bool:
    """Return whether the treebank is English, and has the rules of the textbook's sentence."""
    words = {word.lower() for tree in treebank.trees[:500] for word in tree.words()}
    if not {"the", "with"} <= words or not all(map(grammar.probability, rules_of(CLASSIC))):
        return False
    pair = readings(CLASSIC, grammar)
    return pair is not None and all(map(grammar.probability, rules_of(pair.second)))


def examples(treebank: Treebank, grammar: Grammar, split: Split = Split()) -> list[int]:
    """Return the indices of small training trees whose two readings both have common rules.

    The clearest comes first, and no two turn on the same rules. There is always at least one.
    """
    training = split.training(treebank)
    short = (at for at in range(len(training)) if treebank.lengths[at] in _EXAMPLE_LENGTHS)
    tried = list(islice(filter(lambda at: _is_small(training[at]), short), _EXAMPLES_TRIED))
    shortest = sorted(range(len(training)), key=lambda at: abs(treebank.lengths[at] - 7))
    found: dict[object, tuple[tuple[bool, int], int]] = {}
    for at in tried or shortest[:_EXAMPLES]:
        if pair := readings(training[at], grammar):
            one, other = telling_rules(pair.first, pair.second)
            if rarest := min((grammar.counts.get(rule, 0) for rule in one + other), default=0):
                moved = pair.first.words()[pair.start : pair.end]
                is_clear = len(moved) > 1 and all(map(_is_word, moved)) and rarest > 2
                found.setdefault((*one, *other), ((is_clear, rarest), at))
    best = sorted(found.values(), key=lambda entry: entry[0], reverse=True)[:_EXAMPLES]
    return [at for _, at in best] or (tried or shortest)[:1]


def _is_small(tree: Tree) -> bool:
    return len(" ".join(tree.words())) <= _SMALL_WIDTH and tree.depth() <= _SMALL_DEPTH


def _neighbours(tree: Tree) -> Iterator[Readings]:
    """Yield the tree beside each tree in which one phrase hangs a level higher or lower."""
    for phrase in tree.phrases():
        if phrase.label in ROOT_LABELS:
            continue
        for changed, moved in _moves(phrase):
            other = _replaced(tree, phrase, changed)
            spans = zip(other.phrases(), other.spans(), strict=True)
            _, start, end = next(span for node, span in spans if node is moved)
            pair = Readings(tree, other, start, end)
            if all(hosts := pair.hosts()) and hosts[0] != hosts[1]:
                yield pair


def _moves(phrase: Tree) -> Iterator[tuple[Tree, Node]]:
    """Yield each way to regroup a phrase's children, with the phrase that moved.

    It is written for a phrase that follows its host. A step of −1 mirrors it, for the other side.
    """
    for step in 1, -1:

        def join(label: str, *children: Node, step: int = step) -> Tree:
            return Tree(label, children[::step])

        children = phrase.children[::step]
        for at, host in enumerate(children):
            if isinstance(host, str) or host.is_tag:
                continue
            before, after, inside = children[:at], children[at + 1 :], host.children[::step]
            if after and _is_phrase(moved := after[0]) and len(children) > 2:
                for lower in join(host.label, host, moved), join(host.label, *inside, moved):
                    yield join(phrase.label, *before, lower, *after[1:]), moved
            if len(inside) > 1 and _is_phrase(moved := inside[-1]):
                rest, first = join(host.label, *inside[:-1]), inside[0]
                if len(inside) == 2 and isinstance(first, Tree) and first.label == host.label:
                    rest = first  # The host was only there to adjoin the phrase.
                yield join(phrase.label, *before, rest, moved, *after), moved


def _replaced(tree: Tree, old: Tree, new: Tree) -> Tree:
    return tree.rewrite(lambda phrase: new if phrase is old else phrase)


def _around(tree: Tree, start: int, end: int) -> tuple[int, int]:
    """Return the smallest span of a phrase that holds these words and more."""
    larger = [(i, j) for _, i, j in tree.spans() if i <= start and end <= j and j - i > end - start]
    return larger[-1] if larger else (start, end)


def _is_phrase(node: Node) -> bool:
    return isinstance(node, Tree) and not node.is_tag


def _is_word(token: str) -> bool:
    return any(map(str.isalnum, token))
