"""What the Penn Treebank's commonest labels stand for, for a reader who has not met them."""

from collections.abc import Iterable, Mapping

from explorer.trees.labels import category
from explorer.trees.tree import Tree, label_of

_PHRASES = {
    "S": "sentence",
    "NP": "noun phrase",
    "VP": "verb phrase",
    "PP": "prepositional phrase",
    "SBAR": "subordinate clause",
    "ADJP": "adjective phrase",
    "ADVP": "adverb phrase",
    "QP": "quantity",
    "PRT": "particle",
}
_TAGS = {
    "CC": "conjunction",
    "CD": "number",
    "DT": "determiner",
    "IN": "preposition",
    "JJ": "adjective",
    "MD": "modal",
    "NN": "noun",
    "NNP": "name",
    "NNS": "plural noun",
    "PRP": "pronoun",
    "PRP$": "possessive",
    "RB": "adverb",
    "VB": "base verb",
    "VBD": "past verb",
    "VBG": "-ing verb",
    "VBN": "past participle",
    "VBP": "present verb",
    "VBZ": "-s verb",
}


def phrase_key(tree: Tree) -> str:
    """Spell out a tree's phrase labels. It is empty if the tree is not in Penn's style.

    >>> from explorer import parse_tree
    >>> tree = parse_tree("(S (NP (PRP We)) (VP (VBD left)))")
    >>> phrase_key(tree), tag_key(tree)
    ('S sentence, NP noun phrase, VP verb phrase', 'PRP pronoun, VBD past verb')
    >>> phrase_key(parse_tree("(S (sn (pp Yo)) (grup.verb (vm canto)))"))
    ''
    """
    return _key(tree, (phrase.label for phrase in tree.phrases()), _PHRASES)


def tag_key(tree: Tree) -> str:
    return _key(tree, map(label_of, tree.tokens()), _TAGS)


def _key(tree: Tree, labels: Iterable[str], meanings: Mapping[str, str]) -> str:
    # Other treebanks use some of these labels in other senses, so most tags must be Penn's.
    tags = [category(label_of(token)) for token in tree.tokens()]
    if 2 * sum(tag in _TAGS for tag in tags) <= len(tags):
        return ""
    used = dict.fromkeys(map(category, labels))
    return ", ".join(f"{label} {meanings[label]}" for label in used if label in meanings)
