"""Two ways to choose among a PCFG's best parses: by verbs' frames, and by a random field."""

from dataclasses import dataclass, field

from explorer.errors import ExplorerError
from explorer.evaluation.jackknife import FOLDS
from explorer.evaluation.model import Model, Training, Workload
from explorer.evaluation.pcfg import Pcfg
from explorer.papers.collins.trainer import CollinsModel
from explorer.papers.dop.trainer import Dop
from explorer.parsing.parser import Parser
from explorer.runtime.progress import Progress

_NONE, _FRAMES = "none", "frames"
_SCORERS: dict[str, type[Model]] = {"collins": CollinsModel, "dop": Dop}
_LIMITS = {"k": (1, 200), "folds": (2, 20), "features": (0, 200_000), "sentences": (1, 20_000)}
_TOKENS_IN_A_LIST, _CHART_OF_A_LIST = 22, 17_000


def _check_limits(model: Model, name: str) -> None:
    for option, (least, most) in _LIMITS.items():
        if not least <= (value := getattr(model, option, least)) <= most:
            raise ExplorerError(
                f"The option {option} of {name} must be {least} to {most:,}, not {value:,}."
            )


@dataclass(frozen=True)
class FrameReranker(Model):
    title = "Frame reranker"
    summary = "Among a PCFG's best parses, favours those that give each verb a frame that it likes."
    pipeline = "parent"

    k: int = field(default=50, metadata={"help": "How many parses a list holds."})

    def __post_init__(self) -> None:
        _check_limits(self, "frame-reranker")

    @property
    def decoded_by(self) -> str:
        return f"reranked {self.k}-best"

    def train(self, training: Training, progress: Progress) -> Parser:
        from explorer.papers.reranking.experiments.frames import (
            train_frame_reranker,  # Numba is slow
        )

        return train_frame_reranker(training, self.k, progress)

    def seconds(self, workload: Workload, transform: str) -> float:
        with_dev = Workload(workload.tokens, 2 * workload.chart)
        judging = workload.tokens / 50_000 + with_dev.chart * self.k / 100_000_000
        return Pcfg().seconds(with_dev, transform) + judging


@dataclass(frozen=True)
class FieldReranker(Model):
    title = "Field reranker"
    summary = "A random field of subtrees, words and other models' scores picks a PCFG's parse."
    pipeline = "best"
    training_share = 0.9

    k: int = field(default=50, metadata={"help": "How many parses a list holds."})
    features: int = field(default=20_000, metadata={"help": "The most features chosen."})
    folds: int = field(default=FOLDS, metadata={"help": "Of the jackknife."})
    sentences: int = field(
        default=4_000, metadata={"help": "The most training sentences that get lists."}
    )
    scores: str = field(
        default="collins+dop+frames",
        metadata={"help": "Models whose scores are features too, joined by +; or none."},
    )

    def __post_init__(self) -> None:
        _check_limits(self, "field-reranker")
        for name in self._judges:
            if name not in (*_SCORERS, _FRAMES):
                raise ExplorerError(
                    f"“{name}” cannot score parses for field-reranker. Give scores={_NONE}, or "
                    f"join some of these with +: {', '.join([*_SCORERS, _FRAMES])}."
                )

    @property
    def decoded_by(self) -> str:
        return f"reranked {self.k}-best"

    def train(self, training: Training, progress: Progress) -> Parser:
        from explorer.papers.reranking.experiments.frames import frame_judge
        from explorer.papers.reranking.experiments.lists import Listing, judge_of
        from explorer.papers.reranking.experiments.reranker import (
            train_field_reranker,  # Numba is slow
        )

        judges = {
            name: frame_judge if name == _FRAMES else judge_of(_SCORERS[name]())
            for name in self._judges
        }
        listing = Listing(self.k, judges, self.folds, self.sentences)
        return train_field_reranker(training, listing, self.features, progress)

    def seconds(self, workload: Workload, transform: str) -> float:
        tokens = min(workload.tokens, self.sentences * _TOKENS_IN_A_LIST)
        # Lists are as costly as the test set's sentences, which are about an eighth as many.
        listed = min(8 * workload.chart, self.sentences * _CHART_OF_A_LIST)
        whole = Workload((self.folds + 1) * workload.tokens, listed + 2 * workload.chart)
        judging = len(self._judges) * (whole.tokens / 100_000 + tokens * self.k / 200_000)
        return Pcfg().seconds(whole, transform) + judging + tokens * self.k / 150_000

    @property
    def _judges(self) -> list[str]:
        return [] if self.scores == _NONE else [name.strip() for name in self.scores.split("+")]
