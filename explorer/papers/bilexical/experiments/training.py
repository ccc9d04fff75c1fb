"""Learn a split bilexical grammar from a treebank."""

from explorer.evaluation.evaluate import require_tags
from explorer.evaluation.sentence import TextReader
from explorer.papers.bilexical.model.learning import LearnedGrammar
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.tagging.tagger import with_bare_words
from explorer.treebank.dependencies import Word, dependencies_of, words_of
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank


def train(treebank: Treebank, split: Split = Split(), progress: Progress = quiet) -> LearnedGrammar:
    require_tags(treebank)
    with building_trees():
        trees = reporting(split.training(treebank), "Finding heads", part(progress, 0, 0.5))
        return LearnedGrammar(list(map(dependencies_of, trees)), progress=part(progress, 0.5, 1))


def read_words(reader: TextReader, text: str) -> tuple[Word, ...]:
    """Plain text, cut and tagged as the training trees would be."""
    return words_of(with_bare_words(reader.read(text).tokens, reader.tagger.bare))
