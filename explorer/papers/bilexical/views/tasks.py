"""The experiments that the view Bilexical asks for, each run only once."""

from collections.abc import Hashable

from explorer.app import results, settings
from explorer.app.work import Task, so_far
from explorer.evaluation.decoding import Decoding
from explorer.papers.bilexical import experiments
from explorer.papers.bilexical.experiments import Attachments, train
from explorer.papers.bilexical.model.learning import LearnedGrammar
from explorer.papers.bilexical.model.parser import parse
from explorer.papers.bilexical.views import settings as link
from explorer.treebank.dependencies import Dependencies, Word
from explorer.treebank.treebank import Treebank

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


def scoring(treebank: Treebank) -> dict[str, Task[Attachments]]:
    """For each choice of `link.SYSTEM`. All of them are given gold tags."""
    split, learned = settings.split(), grammar(treebank)
    key = "attachments", treebank.key, split
    words = sum(treebank.lengths[index] for index in split.held_out(len(treebank)))
    pcfg = results.evaluation(treebank, experiments.RIVAL_PIPELINE, Decoding())
    return {
        "bilexical": Task(
            "Bilexical grammar",
            (*key, "bilexical"),
            lambda progress: experiments.score_bilexical(learned, treebank, split, progress),
            seconds=words / _WORDS_A_SECOND,
            is_stored=True,
        ),
        "pcfg": Task(
            f"{experiments.RIVAL_PIPELINE} PCFG",
            (*key, "pcfg"),
            lambda progress: experiments.score_phrases(pcfg.within(progress)),
            seconds=pcfg.seconds,
        ),
        "next": Task(
            "Next word", (*key, "next"), lambda _: experiments.score_next_word(treebank, split)
        ),
    }


def chosen_system(treebank: Treebank) -> Attachments | None:
    """Its parses of the held-out sentences, if they are ready."""
    return so_far([scoring(treebank)[link.SYSTEM.value]])[0]
