"""What a user's own grammar needs around it: toys to start from, files, and typed sentences."""

import re
from random import Random

from explorer.bundled import SAMPLE
from explorer.parsing.pcfg.grammar import Grammar
from explorer.parsing.pcfg.sampling import Sample, Sampler
from explorer.trees.tree import Tree

TOYS = {
    "attachment": "Who has the lantern?",
    "categories": "Noun or verb?",
    "compounds": "Five nouns, fourteen parses",
    "conversion": "Long, unary and empty rules",
}
"""The titles of the files `sample_data/NAME.pcfg`."""


def toy_text(name: str) -> str:
    return SAMPLE.with_name(f"{name}.pcfg").read_text(encoding="utf-8")


def example_sentence(text: str) -> str:
    """Return the sentence that a grammar's text offers in a comment `# Try: …`, if any."""
    found = re.search(r"^# Try:(.*)", text, re.MULTILINE)
    return found[1].strip() if found else ""


def samples_of(grammar: Grammar, seed: int, number: int, max_words: int) -> list[Sample]:
    """Draw random trees. Where the grammar stops at a tag, the tag stands for its word."""
    tokens = {
        terminal: [terminal.name if terminal.is_word else Tree(terminal.name, (terminal.name,))]
        for terminal in grammar.terminals
    }
    sampler, random = Sampler(grammar, tokens), Random(seed)
    return [sampler.sample(random, max_words) for _ in range(number)]


def with_epsilons(tree: Tree) -> Tree:
    """Put ε under each empty phrase, as textbooks draw it."""
    return tree.rewrite(lambda phrase: phrase if phrase.children else Tree(phrase.label, ("ε",)))
