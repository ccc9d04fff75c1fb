"""Train the models of Table 4 on a treebank's flat rules: the baselines, and Eisner's model."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from explorer.errors import ExplorerError
from explorer.papers.frames.experiments.data import FrameData, rules_of
from explorer.papers.frames.model.backoff import Tunable
from explorer.papers.frames.model.collins import Collins, RuleWithArguments
from explorer.papers.frames.model.frame import FlatRule, FrameModel
from explorer.papers.frames.model.markov import Markov
from explorer.papers.frames.model.nonflat import HeadChildren, NonFlat, subrules
from explorer.papers.frames.model.options import Options
from explorer.papers.frames.model.treebank import Katz, OneCount, TreebankModel
from explorer.runtime.progress import Progress, quiet

if TYPE_CHECKING:
    from explorer.papers.frames.model.transformation.model import TransformationModel

BASES = {
    "treebank": "Treebank",
    "unigram": "1-gram",
    "bigram": "2-gram",
    "trigram": "3-gram",
    "collins": "Collins",
    "trigram-kn": "Kneser-Ney 3-gram",
}
"""The rows of Table 4. The last is not the paper's. It is here because it is stronger."""
_ORDERS = {"unigram": 1, "bigram": 2, "trigram": 3, "trigram-kn": 3}


class Baseline(NamedTuple):
    base: str
    backoff: Literal["Katz", "one-count"] | None = None
    """How a Treebank model backs off to the base, if there is one in front of it."""
    flat: bool = True

    @property
    def name(self) -> str:
        prefix = {None: "", "Katz": "katz-", "one-count": "treebank-"}[self.backoff]
        return f"{prefix}{self.base}{'' if self.flat else '-nonflat'}"

    @property
    def title(self) -> str:
        title = f"Treebank/{BASES[self.base]}" if self.backoff else BASES[self.base]
        title += ", Katz" if self.backoff == "Katz" else ""
        return title if self.flat else f"{title}, non-flat"


COLUMNS: dict[str, tuple[Literal["Katz", "one-count"] | None, bool]] = {
    "Flat": (None, True),
    "Non-flat": (None, False),
    "Katz, flat": ("Katz", True),
    "One-count, flat": ("one-count", True),
    "One-count, non-flat": ("one-count", False),
}
"""The columns of Table 4, each as a baseline's `backoff` and `flat`."""

BASELINES = {
    baseline.name: baseline
    for baseline in (
        Baseline("treebank"),
        Baseline("treebank", flat=False),
        *(
            Baseline(base, *column)
            for base in ("unigram", "bigram", "trigram", "collins")
            for column in COLUMNS.values()
        ),
        Baseline("trigram-kn", "one-count"),
    )
}


def train_baselines(
    data: FrameData, names: Iterable[str] = BASELINES, progress: Progress = quiet
) -> dict[str, FrameModel]:
    """Train the baselines with these names, and tune them on dev. By default, train them all."""
    names = list(names)
    if unknown := [name for name in names if name not in BASELINES]:
        raise ExplorerError(
            f"No baseline is called “{unknown[0]}”. Choose from {', '.join(BASELINES)}."
        )
    marked = [RuleWithArguments(found.rule, found.arguments) for found in data.train]
    flat = _Trainer(marked, rules_of(data.dev), data.labels)
    if not all(BASELINES[name].flat for name in names):
        # Each kind of phrase in a spine has its own model, tuned on the true spines of dev.
        training, dev = subrules(data.train), subrules(data.dev)
        head_children = HeadChildren(training, dev)
        trainers = {
            kind: _Trainer(rules, [rule for rule, _ in dev.get(kind, ())], data.labels)
            for kind, rules in training.items()
        }
    models: dict[str, FrameModel] = {}
    for done, name in enumerate(names):
        baseline = BASELINES[name]
        progress(f"Tuning {baseline.title}", done / len(names))
        if baseline.flat:
            models[name] = flat.model(baseline)
        else:
            parts = {kind: trainer.model(baseline) for kind, trainer in trainers.items()}
            models[name] = NonFlat(parts, head_children)
    return models


class _Trainer:
    """This trains models of one set of rules. Those that back off to one base model share it."""

    def __init__(
        self, training: Sequence[RuleWithArguments], dev: Sequence[FlatRule], labels: Sequence[str]
    ) -> None:
        self._training, self._dev, self._labels = training, dev, labels
        self._counts = Counter(rule for rule, _ in training)
        self._bases: dict[str, Tunable] = {}

    def model(self, baseline: Baseline) -> FrameModel:
        if baseline.base == "treebank":
            return TreebankModel(self._counts)
        base = self._base(baseline.base)
        if not baseline.backoff:
            return base
        whole_rules = Katz if baseline.backoff == "Katz" else OneCount
        return whole_rules(self._counts, base).tuned(self._dev)

    def _base(self, name: str) -> Tunable:
        if name not in self._bases:
            model = (
                Markov(self._counts, self._labels, _ORDERS[name], kneser_ney=name == "trigram-kn")
                if name in _ORDERS
                else Collins(self._training, self._labels)
            )
            self._bases[name] = model.tuned(self._dev)
        return self._bases[name]


def train(
    data: FrameData, options: Options = Options(), progress: Progress = quiet
) -> TransformationModel:
    """Train the transformation model. `progress` is called at every step, and may raise to stop."""
    from explorer.papers.frames.model.transformation.training import fit  # SciPy is slow to load

    return fit(data.counts, data.labels, options, rules_of(data.dev), progress)
