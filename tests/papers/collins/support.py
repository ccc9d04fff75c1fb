"""Every tree over a few tokens, and Collins's model computed the slow way."""

import math
from collections import Counter, defaultdict
from functools import cache
from itertools import combinations, pairwise, product

from explorer import Tree
from explorer.treebank.profiles.heads import head_child


def every_tree(tokens, labels, longest_chain):
    """With at most so many phrases over the same words."""

    @cache
    def over(start, end):
        rows = [(tokens[start],)] if end - start == 1 else []
        for size in range(1, end - start):
            for cuts in combinations(range(start + 1, end), size):
                rows += product(*(over(*span) for span in pairwise((start, *cuts, end))))
        found = [tokens[start]] if end - start == 1 else []
        for _ in range(longest_chain):
            phrases = [Tree(label, row) for label in labels for row in rows]
            found, rows = found + phrases, [(phrase,) for phrase in phrases]
        return found

    return [tree for tree in over(0, len(tokens)) if not tree.is_tag]


class SlowCollins:
    """Written from the manual, with names and dictionaries. No label may also be a tag."""

    def __init__(self, trees):
        tokens = [token for tree in trees for token in tree.tokens()]
        phrases = [phrase for tree in trees for phrase in tree.phrases()]
        uses = Counter(token.children[0].lower() for token in tokens)
        self.words = {word for word in uses if uses[word] > 1}
        self.tags = {token.label for token in tokens}
        self.labels = {phrase.label for phrase in phrases}
        nested = {p.label for p in phrases if not all(child.is_tag for child in p.children)}
        self.base = {"NP", "NML"} & self.labels - nested
        self.verbal = {tag for tag in self.tags if tag.startswith(("VB", "MD", "AUX"))}
        for label in self.labels:
            below = [{token.label for token in p.tokens()} for p in phrases if p.label == label]
            if sum(bool(tags & self.verbal) for tags in below) >= 0.9 * len(below):
                self.verbal.add(label)
        labels, tags = len(self.labels) + 1, len(self.tags) + 1
        self.sizes = {"root": labels + tags, "head": labels + 1, "modifier": labels + tags + 1}
        self.sizes |= {"tag": tags, "word": len(self.words) + 1}
        self.counts = defaultdict(Counter)
        for tree in trees:
            for choice, outcome, contexts in self._events(tree):
                for context in contexts:
                    self.counts[choice, context][outcome] += 1

    def log_probability(self, tree):
        return math.fsum(math.log(self._probability(*event)) for event in self._events(tree))

    def _probability(self, choice, outcome, contexts):
        if not contexts:
            return 1 / self.sizes[choice]
        counts, rest = (
            self.counts[choice, contexts[0]],
            self._probability(choice, outcome, contexts[1:]),
        )
        reserved = (1 if choice == "root" else 5) * len(counts)
        return (counts[outcome] + reserved * rest) / (counts.total() + reserved) if counts else rest

    def _headed(self, node):
        if node.is_tag:
            tag = node.label if node.label in self.tags else "new tag"
            return tag, tag, word if (word := node.children[0].lower()) in self.words else None
        label = node.label if node.label in self.labels else "new label"
        return label, *self._headed(node.children[head_child(node)])[1:]

    def _events(self, tree):
        yield "root", self._headed(tree)[0], [()]
        yield from self._tag_and_word(tree, [("top", 2), ("top", 1), ("top", 0)])
        for phrase in tree.phrases():
            parent, tag, word = self._headed(phrase)
            at = head_child(phrase)
            head = self._headed(phrase.children[at])
            child = "its tag" if phrase.children[at].is_tag else head[0]
            yield "head", child, [(parent, tag, word), (parent, tag), (parent,)]
            for side, row in ("L", phrase.children[:at][::-1]), ("R", phrase.children[at + 1 :]):
                yield from self._side(parent, head, side, row)

    def _side(self, parent, anchor, side, modifiers):
        after, verb = "head", False
        for modifier in (*modifiers, None):
            contexts = [(parent, side, after, verb, *anchor[:kept]) for kept in (3, 2, 1)]
            label, tag, word = self._headed(modifier) if modifier else ("STOP", None, None)
            yield "modifier", label, [*contexts, (parent, side)]
            if modifier:
                yield from self._tag_and_word(modifier, contexts)
            after = label in ("CC", "CONJP"), label in (",", ":")
            verb = verb or bool({label, tag} & self.verbal)
            anchor = (label, tag, word) if parent in self.base else anchor

    def _tag_and_word(self, node, contexts):
        label, tag, word = self._headed(node)
        if not node.is_tag:
            yield "tag", tag, [*((label, *context) for context in contexts), (label,)]
        yield "word", word, [*((tag, label, *context) for context in contexts[:2]), (tag,)]
