"""How the transformation model is trained."""

from dataclasses import dataclass

from explorer.errors import ExplorerError

TRANSFORMATION, JOINT, MAP = "transformation", "joint", "map"
ESTIMATORS = {
    TRANSFORMATION: "leave-one-out: each training rule is predicted from all the others",
    JOINT: "leave-one-out, with the word's own trigram model as one more source of frames",
    MAP: "the paper's: the most probable weights and perturbations, given the training rules",
}
LARGEST_CORE = 3000
"""The exact solve takes time in the cube of the core's size."""
VARIANCES = 1e-4, 100.0


@dataclass(frozen=True)
class Options:
    estimator: str = TRANSFORMATION
    variance: float = 0.6
    """Of the Gaussian prior on each edit's weights. Halting's weights get half of it."""
    perturbation_variance: float = 2.0
    """Of the prior on each perturbation, which only `map` has."""
    core_size: int | None = None
    """How many frames a walk can pass through. By default it follows the number of rules."""
    iterations: int | None = None
    """Of L-BFGS. By default 100, or 20 for `map`, which soon overfits."""
    edits: bool = True
    """False is the control: a walk can only halt."""

    def __post_init__(self) -> None:
        if self.estimator not in ESTIMATORS:
            raise ExplorerError(
                f"Unknown estimator “{self.estimator}”. Choose from {', '.join(ESTIMATORS)}."
            )
        least, most = VARIANCES
        for variance in self.variance, self.perturbation_variance:
            if not least <= variance <= most:
                raise ExplorerError(
                    f"The prior's variance must be {least:g} to {most:g}, not {variance:g}."
                )
        if self.core_size is not None and not 1 <= self.core_size <= LARGEST_CORE:
            raise ExplorerError(
                f"The core must hold 1 to {LARGEST_CORE:,} frames, not {self.core_size:,}."
            )
        if self.iterations is not None and self.iterations < 0:
            raise ExplorerError(f"The iterations must be 0 or more, not {self.iterations}.")

    def core_for(self, rule_types: int) -> int:
        usual = min(max(rule_types // 4, 50), 750) if self.edits else 1  # no edits, no walks
        return self.core_size or usual

    @property
    def most_iterations(self) -> int:
        if self.iterations is not None:
            return self.iterations
        return 20 if self.estimator == MAP else 100
