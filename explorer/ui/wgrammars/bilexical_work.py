"""The experiments that the view Bilexical asks for, each run only once."""

from collections.abc import Hashable

from explorer.experiments.decoding import Decoding
from explorer.experiments.wgrammars import dependency_scores as scores
from explorer.experiments.wgrammars.bilexical import embed_tree, train
from explorer.experiments.wgrammars.dependency_scores import Attachments
from explorer.experiments.wgrammars.embedded import Embedded
from explorer.models.wgrammars.bilexical.dependencies import Dependencies, Word
from explorer.models.wgrammars.bilexical.learning import LearnedGrammar
from explorer.models.wgrammars.bilexical.parser import parse
from explorer.treebank.treebank import Treebank
from explorer.ui import results, settings
from explorer.ui.settings import bilexical as link
from explorer.ui.work import Task, so_far

_WORDS_A_SECOND = 5000
_STEPS_WEIGHING_A_TREE = 50


def _key(treebank: Treebank) -> tuple[Hashable, ...]:
    split = settings.split()
    return "bilexical", treebank.key, split.train_percent, split.dev_percent


def grammar(treebank: Treebank) -> LearnedGrammar:
    split = settings.split()
    return Task(
        "Learning the automata",
        _key(treebank),
        lambda progress: train(treebank, split, progress),
        weigh=lambda result: len(result.counted.heads) // _STEPS_WEIGHING_A_TREE,
        is_stored=True,
    ).now()


def parsed(treebank: Treebank, words: tuple[Word, ...]) -> Dependencies:
    learned = grammar(treebank)
    key = *_key(treebank), "parse", words
    return Task("Parsing", key, lambda _: parse(learned, words).tree, lambda _: len(words)).now()


def embedded(treebank: Treebank, tree: Dependencies) -> Embedded:
    learned = grammar(treebank)
    key = *_key(treebank), "rules", tree
    return Task("Finding the rules", key, lambda _: embed_tree(learned, tree).solved()).now()


def scoring(treebank: Treebank) -> dict[str, Task[Attachments]]:
    """For each choice of `link.SYSTEM`. All of them are given gold tags."""
    split, learned = settings.split(), grammar(treebank)
    key = "attachments", treebank.key, split
    words = sum(treebank.lengths[index] for index in split.held_out(len(treebank)))
    pcfg = results.evaluation(treebank, scores.RIVAL_PIPELINE, Decoding())
    return {
        "bilexical": Task(
            "Bilexical grammar",
            (*key, "bilexical"),
            lambda progress: scores.score_bilexical(learned, treebank, split, progress),
            seconds=words / _WORDS_A_SECOND,
            is_stored=True,
        ),
        "pcfg": Task(
            f"{scores.RIVAL_PIPELINE} PCFG",
            (*key, "pcfg"),
            lambda progress: scores.score_phrases(pcfg.within(progress)),
            seconds=pcfg.seconds,
        ),
        "next": Task(
            "Next word", (*key, "next"), lambda _: scores.score_next_word(treebank, split)
        ),
    }


def chosen_system(treebank: Treebank) -> Attachments | None:
    """Its parses of the held-out sentences, if they are ready."""
    return so_far([scoring(treebank)[link.SYSTEM.value]])[0]
