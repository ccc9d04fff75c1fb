"""What a user's own grammar needs around it: toys to start from, files, and typed sentences."""

import re
from random import Random

from explorer.bundled import SAMPLE
from explorer.errors import ExplorerError
from explorer.parsing.pcfg.grammar import Grammar, Terminal
from explorer.parsing.pcfg.sampling import Sample, Sampler
from explorer.trees.tree import Token, Tree

TOYS = {"attachment": "Who has the lantern?", "categories": "Noun or verb?"}
"""The titles of the files `sample_data/NAME.pcfg`."""


def toy_text(name: str) -> str:
    return SAMPLE.with_name(f"{name}.pcfg").read_text(encoding="utf-8")


def example_sentence(text: str) -> str:
    """Return the sentence that a grammar's text offers in a comment `# Try: …`, if any."""
    found = re.search(r"^# Try:(.*)", text, re.MULTILINE)
    return found[1].strip() if found else ""


def tokens_for(grammar: Grammar, sentence: str) -> list[Token]:
    """Split at spaces. Each token is one of the grammar's words, one of its tags, or word/TAG."""
    typed = sentence.split()
    if not typed:
        raise ExplorerError("Type a sentence to parse.")
    tokens = {text: _token(grammar, text) for text in typed}
    if unknown := [f"“{text}”" for text, token in tokens.items() if token is None]:
        has_tags = any(not terminal.is_word for terminal in grammar.terminals)
        hint = (
            "Its terminals are tags: type tags, or word/TAG."
            if has_tags
            else "Capitals matter, and only spaces divide words."
        )
        raise ExplorerError(f"The grammar has no rule for {' or '.join(unknown)}. {hint}")
    return [tokens[text] or text for text in typed]


def samples_of(grammar: Grammar, seed: int, number: int, max_words: int) -> list[Sample]:
    """Draw random trees. Where the grammar stops at a tag, the tag stands for its word."""
    tokens = {
        terminal: [terminal.name if terminal.is_word else Tree(terminal.name, (terminal.name,))]
        for terminal in grammar.terminals
    }
    sampler, random = Sampler(grammar, tokens), Random(seed)
    return [sampler.sample(random, max_words) for _ in range(number)]


def _token(grammar: Grammar, text: str) -> Token | None:
    if Terminal(text, is_word=True) in grammar.terminals:
        return text
    if Terminal(text) in grammar.terminals:
        return Tree(text, (text,))
    word, _, tag = text.rpartition("/")
    return Tree(tag, (word,)) if word and Terminal(tag) in grammar.terminals else None
