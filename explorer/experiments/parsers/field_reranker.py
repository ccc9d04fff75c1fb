"""A conditional random field that chooses among a PCFG's best parses."""

from dataclasses import dataclass, field

from explorer.errors import ExplorerError
from explorer.experiments.jackknife import FOLDS
from explorer.experiments.parsers.base import Model, Training, Workload
from explorer.experiments.parsers.pcfg import Pcfg
from explorer.parser import Parser
from explorer.progress import Progress

_NONE = "none"
_LIMITS = {"k": (1, 200), "folds": (2, 20), "features": (0, 200_000), "sentences": (1, 20_000)}
_TOKENS_IN_A_LIST, _CHART_OF_A_LIST = 22, 17_000


@dataclass(frozen=True)
class FieldReranker(Model):
    title = "Field reranker"
    summary = "A random field of subtree and word features chooses among a PCFG's best parses."
    pipeline = "best"
    training_share = 0.9

    k: int = field(default=50, metadata={"help": "How many parses a list holds."})
    features: int = field(default=20_000, metadata={"help": "The most features chosen."})
    folds: int = field(default=FOLDS, metadata={"help": "Of the jackknife."})
    sentences: int = field(
        default=4_000, metadata={"help": "The most training sentences that get lists."}
    )
    scores: str = field(
        default=_NONE, metadata={"help": "Models whose scores are features too, joined by +."}
    )

    def __post_init__(self) -> None:
        for name, (least, most) in _LIMITS.items():
            if not least <= (value := getattr(self, name)) <= most:
                raise ExplorerError(
                    f"The option {name} of field-reranker must be {least} to {most:,}, "
                    f"not {value:,}."
                )
        self._judges()

    def train(self, training: Training, progress: Progress) -> Parser:
        from explorer.experiments.fields.reranking import train_reranker  # Numba is slow to import
        from explorer.experiments.held_out_lists import Listing, judge_of

        judges = {name: judge_of(model) for name, model in self._judges().items()}
        listing = Listing(self.k, judges, self.folds, self.sentences)
        return train_reranker(training, listing, self.features, progress)

    def seconds(self, workload: Workload, transform: str) -> float:
        tokens = min(workload.tokens, self.sentences * _TOKENS_IN_A_LIST)
        # Lists are as costly as the test set's sentences, which are about an eighth as many.
        listed = min(8 * workload.chart, self.sentences * _CHART_OF_A_LIST)
        whole = Workload((self.folds + 1) * workload.tokens, listed + 2 * workload.chart)
        judging = sum(model.seconds(whole, model.pipeline) for model in self._judges().values())
        return Pcfg().seconds(whole, transform) + judging + tokens * self.k / 100_000

    def _judges(self) -> dict[str, Model]:
        if self.scores == _NONE:
            return {}
        from explorer.experiments.parsers.registry import read_model  # which lists this model

        return {name.strip(): read_model(name) for name in self.scores.split("+")}
