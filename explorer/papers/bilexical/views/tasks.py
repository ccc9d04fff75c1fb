"""The experiments that the view Bilexical parser asks for, each run only once."""

from functools import partial

from explorer.app import results, settings
from explorer.app.work import Task, so_far
from explorer.evaluation.decoding import Decoding
from explorer.evaluation.evaluate import Evaluation
from explorer.papers.bilexical import experiments
from explorer.papers.bilexical.experiments import AttachmentScores
from explorer.papers.bilexical.model.learning import LearnedGrammar
from explorer.papers.bilexical.model.parser import parse
from explorer.papers.bilexical.views import settings as link
from explorer.runtime.progress import Progress
from explorer.treebank.dependencies import Dependencies, Word
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank

_WORDS_A_SECOND = 5000
_STEPS_WEIGHING_A_TREE = 50


def _training(treebank: Treebank) -> Task[LearnedGrammar]:
    return Task(
        "Learning the automata",
        partial(experiments.train, treebank, settings.training_split()),
        weigh=lambda result: len(result.counted.heads) // _STEPS_WEIGHING_A_TREE,
        is_stored=True,
    )


def grammar(treebank: Treebank) -> LearnedGrammar:
    return _training(treebank).now()


def parsed(treebank: Treebank, words: tuple[Word, ...]) -> Dependencies:
    call = partial(parse, grammar(treebank), words)
    return Task("Parsing", call, weigh=lambda _: len(words)).now().tree


def scoring(treebank: Treebank) -> dict[str, Task[AttachmentScores]]:
    """Return the task that scores each choice of `link.SYSTEM`, from gold tags."""
    split, training = settings.split(), _training(treebank)
    training.now()  # so the view and the scoring share one grammar
    words = sum(treebank.lengths[index] for index in split.held_out(len(treebank)))
    pcfg = results.evaluation(treebank, experiments.BASELINE_PIPELINE, Decoding())
    return {
        "bilexical": Task(
            "Bilexical grammar",
            partial(_score_bilexical, training, treebank, split),
            seconds=words / _WORDS_A_SECOND,
            is_stored=True,
        ),
        "pcfg": Task(f"{pcfg.title} PCFG", partial(_score_pcfg, pcfg), seconds=pcfg.seconds),
        "next": Task("Next word", partial(experiments.score_next_word, treebank, split)),
    }


def _score_bilexical(
    training: Task[LearnedGrammar], treebank: Treebank, split: Split, progress: Progress
) -> AttachmentScores:
    return experiments.score_bilexical(training.within(progress), treebank, split, progress)


def _score_pcfg(evaluation: Task[Evaluation], progress: Progress) -> AttachmentScores:
    return experiments.score_phrases(evaluation.within(progress))


def chosen_system(treebank: Treebank) -> AttachmentScores | None:
    """Return the chosen system's parses of the held-out sentences, if they are ready."""
    return so_far([scoring(treebank)[link.SYSTEM.value]])[0]
