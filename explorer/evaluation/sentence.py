"""From plain text to parses, with nothing but the treebank to learn from."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from explorer.errors import ExplorerError
from explorer.evaluation.evaluate import require_tags
from explorer.evaluation.pcfg import Pcfg
from explorer.evaluation.registry import System, read_model
from explorer.evaluation.trained import training_for
from explorer.parsing.parser import Parse, check_length
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, quiet
from explorer.tagging.tagger import Tagger
from explorer.tagging.tokeniser import Tokeniser, Word
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank
from explorer.trees.tree import MAX_LENGTH, Tree

if TYPE_CHECKING:
    from explorer.evaluation.ambiguity import Analyser

_CLASSIC = "She saw the man with the telescope."
_EXAMPLE_LENGTH = 8
_MAX_CHARACTERS = 100 * MAX_LENGTH
_RETAGGINGS_TRIED = 12


class TaggedText(NamedTuple):
    words: list[Word]
    """The words, with any tags that were typed."""
    tokens: list[Tree]
    alternatives: list[dict[str, float]]
    """For each word, the tagger's posterior over tags."""
    is_known: list[bool]


class TextReader:
    """Tokenises and tags text as the training trees would."""

    def __init__(self, treebank: Treebank, split: Split = Split()) -> None:
        require_tags(treebank)
        training = split.training(treebank)
        self.tokeniser, self.tagger = Tokeniser.learn(training), Tagger.train(training)
        closest = min(training[:1000], key=lambda tree: abs(len(tree.words()) - _EXAMPLE_LENGTH))
        is_english = all(map(self.tagger.knows, ("she", "the", "with")))
        self.example = _CLASSIC if is_english else " ".join(closest.words())

    def read(self, text: str) -> TaggedText:
        """Tokenise and tag a sentence. `word/TAG` fixes a tag."""
        if len(text) > _MAX_CHARACTERS:
            raise ExplorerError(
                f"The sentence has {len(text):,} characters; the parser takes {MAX_LENGTH} tokens."
            )
        words = self.tokeniser.split(text)
        check_length(words)
        texts = [word.text for word in words]
        fixed = {at: word.tag for at, word in enumerate(words) if word.tag is not None}
        tokens, alternatives = self.tagger.tag(texts, fixed), self.tagger.alternatives(texts, fixed)
        return TaggedText(words, tokens, alternatives, list(map(self.tagger.knows, texts)))


def train(
    treebank: Treebank, name: str, split: Split = Split(), progress: Progress = quiet
) -> Analyser:
    """Read the grammar that `evaluate` would score, for a pipeline or a model that has one."""
    from explorer.evaluation.ambiguity import Analyser  # Numba is slow to import

    system = System.read(name)
    if not isinstance(model := read_model(system.model), Pcfg):
        raise ExplorerError(f"“{name}” is a model with no PCFG. Give a pipeline, such as parent.")
    with building_trees():
        training = training_for(treebank, system.transform, split)
        return Analyser(model.grammar(training, progress), training.pipeline)


def retagging_that_parses(text: TaggedText, analyser: Analyser) -> tuple[int, str] | None:
    """Find the likeliest change of one tag that gives an unparsed sentence a parse."""
    tried = min(_RETAGGINGS_TRIED, math.floor(4e5 / len(text.tokens) ** 3))
    for _, at, tag in sorted(_other_tags(text), reverse=True)[:tried]:
        tokens = [*text.tokens[:at], Tree(tag, (text.words[at].text,)), *text.tokens[at + 1 :]]
        if analyser.analyse(tokens).forest.has_parse:
            return at, tag
    return None


def _other_tags(text: TaggedText) -> Iterator[tuple[float, int, str]]:
    for at, (token, tags) in enumerate(zip(text.tokens, text.alternatives, strict=True)):
        yield from ((share, at, tag) for tag, share in tags.items() if tag != token.label)


def parse(
    treebank: Treebank, text: str, transform: str = "parent", *, k: int = 1, split: Split = Split()
) -> list[Parse]:
    """Return the k most probable parses of plain text, detransformed. There may be none.

    >>> from explorer import load
    >>> print(parse(load(), "Owls hunt/VBP.", "id")[0].tree)
    (ROOT (S (NP (NNS Owls)) (VP (VBP hunt)) (. .)))
    """
    tokens = TextReader(treebank, split).read(text).tokens
    best = train(treebank, transform, split).analyse(tokens).best(k)
    return [Parse(found.tree, found.log_probability) for found in best]
