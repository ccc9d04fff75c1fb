"""Two ways to choose among a PCFG's best parses: by verbs' frames, and by a random field."""

from dataclasses import dataclass

from explorer.errors import ExplorerError
from explorer.evaluation.jackknife import FOLDS
from explorer.evaluation.model import Model, Training, Workload
from explorer.evaluation.pcfg import Pcfg
from explorer.papers.collins.trainer import CollinsModel
from explorer.papers.dop.trainer import Dop
from explorer.parsing.parser import Parser
from explorer.runtime.options import check_options, option
from explorer.runtime.progress import Progress

_NONE, _FRAMES = "none", "frames"
_SCORERS: dict[str, type[Model]] = {"collins": CollinsModel, "dop": Dop}
_TOKENS_IN_A_LIST, _CHART_OF_A_LIST = 22, 17_000


@dataclass(frozen=True)
class _Reranking(Model):
    """Each `train` imports its code itself, since Numba is slow to import."""

    k: int = option(50, "How many parses a list holds.", least=1, most=200)

    def __post_init__(self) -> None:
        check_options(self)

    @property
    def decoded_by(self) -> str:
        return f"reranked {self.k}-best"


@dataclass(frozen=True)
class FrameReranker(_Reranking):
    title = "Frame reranker"
    summary = "Among a PCFG's best parses, favours those that give each verb a frame that suits it."
    pipeline = "parent"

    def train(self, training: Training, progress: Progress) -> Parser:
        from explorer.papers.reranking.experiments.frames import train_frame_reranker

        return train_frame_reranker(training, self.k, progress)

    def seconds(self, workload: Workload, transform: str) -> float:
        with_dev = Workload(workload.tokens, 2 * workload.chart)
        scoring = workload.tokens / 50_000 + with_dev.chart * self.k / 100_000_000
        return Pcfg().seconds(with_dev, transform) + scoring


@dataclass(frozen=True)
class FieldReranker(_Reranking):
    title = "Field reranker"
    summary = "A random field of subtrees, words and other models' scores picks a PCFG's parse."
    pipeline = "best"
    training_share = 0.9

    features: int = option(20_000, "The most features chosen.", least=0, most=200_000)
    folds: int = option(FOLDS, "How many folds the jackknife has.", least=2, most=20)
    sentences: int = option(4_000, "The most training sentences given lists.", least=1, most=20_000)
    scores: str = option(
        "collins+dop+frames", "Models whose scores are features too, joined by +; or none."
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in self._scorers:
            if name not in (*_SCORERS, _FRAMES):
                raise ExplorerError(
                    f"“{name}” cannot score parses for field-reranker. Give scores={_NONE}, or "
                    f"join some of these with +: {', '.join([*_SCORERS, _FRAMES])}."
                )

    def train(self, training: Training, progress: Progress) -> Parser:
        from explorer.papers.reranking.experiments.frames import train_frame_scorer
        from explorer.papers.reranking.experiments.lists import ListOptions, scorer_trainer
        from explorer.papers.reranking.experiments.reranker import train_field_reranker

        scorers = {
            name: train_frame_scorer if name == _FRAMES else scorer_trainer(_SCORERS[name]())
            for name in self._scorers
        }
        options = ListOptions(self.k, scorers, self.folds, self.sentences)
        return train_field_reranker(training, options, self.features, progress)

    def seconds(self, workload: Workload, transform: str) -> float:
        tokens = min(workload.tokens, self.sentences * _TOKENS_IN_A_LIST)
        # Lists are as costly as the test set's sentences, which are about an eighth as many.
        listed = min(8 * workload.chart, self.sentences * _CHART_OF_A_LIST)
        whole = Workload((self.folds + 1) * workload.tokens, listed + 2 * workload.chart)
        scoring = len(self._scorers) * (whole.tokens / 100_000 + tokens * self.k / 200_000)
        return Pcfg().seconds(whole, transform) + scoring + tokens * self.k / 150_000

    @property
    def _scorers(self) -> list[str]:
        return [] if self.scores == _NONE else [name.strip() for name in self.scores.split("+")]
