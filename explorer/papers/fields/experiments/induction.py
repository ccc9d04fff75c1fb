"""Induce a field for a grammar and its corpus, and keep every stage for inspection."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.errors import ExplorerError
from explorer.papers.fields.experiments.options import Options
from explorer.papers.fields.experiments.study import Study
from explorer.papers.fields.model.erf import Fit, log_dag_weights
from explorer.papers.fields.model.field import Enumerated, Expectations, Field, Sampled
from explorer.papers.fields.model.induction import Candidate, Inducer, Selection
from explorer.papers.fields.model.sampling import Proposals, Proposer
from explorer.papers.fields.model.weights import MAX_WEIGHT, is_at_bound
from explorer.runtime.progress import Progress, part, quiet

_CANDIDATES_KEPT = 60


class Stage(NamedTuple):
    choices: tuple[int, ...]
    """The rank that each feature had among the candidates when it was taken."""
    field: Field
    fit: Fit
    added: Candidate | None
    """The newest feature, as it stood before all the weights were adjusted."""
    rounds: int
    """How many rounds of iterative scaling the weights took."""
    selection: Selection
    """The best candidates for the next feature."""
    considered: int
    warnings: list[str]


class Induction:
    """Induces a field for a study. Each stage is computed when it is asked for, and kept."""

    def __init__(
        self, study: Study, options: Options = Options(), progress: Progress = quiet
    ) -> None:
        self.study, self.options = study, options
        if options.start == "null" and study.language is None:
            raise ExplorerError(
                "The null field is uniform, which needs a language that can be listed. This one is "
                "infinite or too large, so start from the relative frequencies (ERF)."
            )
        corpus, language = study.corpus, study.language
        self._log_initial = np.zeros(len(corpus))
        listed = np.zeros(len(language or ()))
        if options.start == "erf":
            self._log_initial = log_dag_weights(corpus.derivations, study.erf_weights)
            listed = log_dag_weights((language or {}).values(), study.erf_weights)
        self.exact = Enumerated(list(language), listed) if language else None
        self.is_sampled = options.sample or not self.exact
        source = self.exact if self.exact and not options.sample else None
        self.source: Expectations = source or self.sampled(0, part(progress, 0, 0.5))
        self.evaluator: Expectations = self.exact or self.sampled(1, part(progress, 0.5, 1))
        """This gives Z, from other proposals than those that the weights were fitted to."""
        self.inducer = Inducer(corpus, self.source, options.reach, options.least_count)
        self._stages: dict[tuple[int, ...], Stage] = {}

    def sampled(self, series: int, progress: Progress = quiet) -> Sampled:
        """Draw proposals from the initial distribution. Different series are independent."""
        seed, size = (self.options.seed, series), self.options.samples
        if self.exact and self.options.start == "null":
            dags = list(self.exact.table.dags)
            order = np.random.default_rng([*seed, 1]).integers(len(dags), size=size)
            return Sampled(Proposals(dags, order, Counter()), seed)
        proposer = Proposer(self.study.grammar, self.study.erf_weights, series << 32 | seed[0])
        return Sampled(proposer.draw(size, progress), seed)

    @cached_property
    def erf(self) -> Fit:
        """Return the fit of the relative frequencies alone."""
        return self.fit(Field()) if self.options.start == "erf" else self.study.fit()

    def fit(self, field: Field) -> Fit:
        """Return how well any field fits the corpus."""
        log_weights = self._log_initial + field.log_phi(self.inducer.table)
        corpus, evaluator = self.study.corpus, self.evaluator
        if isinstance(evaluator, Enumerated):
            return Fit(corpus.shares, log_weights, evaluator.log_z(field))
        known = dict(zip(corpus.dags, log_weights, strict=True))
        log_z, error = evaluator.proposals.log_z(known, field.log_phi(evaluator.table))
        return Fit(corpus.shares, log_weights, log_z, error)

    def stages(self, choices: Sequence[int] = (), progress: Progress = quiet) -> list[Stage]:
        """Return the field before any feature and after each, until no candidate gains.

        `choices` are the ranks of the candidates to take at the first stages; 0 is the best.
        """
        path: tuple[int, ...] = ()
        stages = [self._stage(path, None)]
        while len(path) < self.options.features:
            progress(f"Choosing feature {len(path) + 1}", len(path) / self.options.features)
            selection = stages[-1].selection
            if len(path) < len(choices) and choices[len(path)] < len(selection.candidates):
                path += (choices[len(path)],)
            elif selection.can_improve:
                path += (0,)
            else:
                break
            stages.append(self._stage(path, stages[-1]))
        return stages

    def _stage(self, path: tuple[int, ...], before: Stage | None) -> Stage:
        if path in self._stages:
            return self._stages[path]
        field, added, rounds, warnings = Field(), None, 0, []
        if before:
            added = before.selection.candidates[path[-1]]
            features = (*before.field.features, added.feature)
            scaled = self.inducer.adjust(
                Field(features, (*before.field.log_weights, added.log_weight))
            )
            field, rounds = Field(features, tuple(scaled.log_weights.tolist())), scaled.rounds
            warnings = self._warnings(field, scaled.has_settled, rounds)
        fit = self.fit(field)
        found = self.inducer.select(field)
        best = found._replace(candidates=found.candidates[:_CANDIDATES_KEPT])
        stage = Stage(path, field, fit, added, rounds, best, len(found.candidates), warnings)
        return self._stages.setdefault(path, stage)

    def _warnings(self, field: Field, has_settled: bool, rounds: int) -> list[str]:
        dags = "sampled dags" if self.is_sampled else "dags"
        warnings = [
            f"The weight of {feature} has no finite optimum within the bounds, so it is held at "
            f"{'' if log > 0 else '1/'}{MAX_WEIGHT:,}. The field is ruling out {dags} that "
            "are unlike any in the corpus."
            for feature, log in zip(*field, strict=True)
            if is_at_bound(log)
        ]
        if not (has_settled or self.is_sampled):
            warnings.append(
                f"The weights were still moving after {rounds:,} rounds of scaling. Together they "
                "may have no finite optimum, as when they can rule out dags that the corpus lacks."
            )
        return warnings
