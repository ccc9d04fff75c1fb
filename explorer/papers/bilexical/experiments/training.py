"""Learn a split bilexical grammar from a treebank, and show its trees as a W-grammar's."""

from explorer.evaluation.evaluate import require_tags
from explorer.evaluation.sentence import TextReader
from explorer.papers.bilexical.model.grammar import BilexicalGrammar
from explorer.papers.bilexical.model.learning import LearnedGrammar
from explorer.papers.wgrammars.experiments.embedded import Embedded
from explorer.papers.wgrammars.model.embeddings.bilexical import excerpt, w_tree
from explorer.runtime.memory import building_trees
from explorer.runtime.progress import Progress, part, quiet, reporting
from explorer.tagging.tagger import with_bare_words
from explorer.treebank.dependencies import Dependencies, Word, dependencies_of, words_of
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


def embed(
    treebank: Treebank, split: Split, index: int, grammar: BilexicalGrammar | None = None
) -> Embedded:
    """The dependencies of a tree of the treebank. Pass the `grammar` if it is trained already."""
    return embed_tree(grammar or train(treebank, split), dependencies_of(treebank.trees[index]))


def embed_tree(grammar: BilexicalGrammar, tree: Dependencies) -> Embedded:
    return Embedded(excerpt(grammar, tree), w_tree(grammar, tree), grammar.log_probability(tree))
