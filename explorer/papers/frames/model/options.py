"""Which phrases give flat rules, and how the transformation model is trained on them."""

from dataclasses import dataclass

from explorer.errors import ExplorerError
from explorer.runtime.options import check_options, option

TRANSFORMATION, JOINT, MAP = "transformation", "joint", "map"
ESTIMATORS = {
    TRANSFORMATION: "Each training rule is predicted from all the others.",
    JOINT: "The same, with the verb's own trigram model as one more source of frames.",
    MAP: "The paper's: the most probable weights and perturbations, given the training rules.",
}
MAX_CORE_SIZE = 3000
"""Solving for the flow takes time in the cube of the core's size."""


@dataclass(frozen=True)
class Clauses:
    """What a treebank calls its clauses and verbs. The defaults are the Penn Treebank's."""

    clause: str = option("S", "The label of a clause.", title="Clause label")
    verb_phrase: str = option("VP", "The label of a verb phrase.", title="Verb phrase label")
    verb_tags: tuple[str, ...] = option(
        ("VB*",),
        "The tags of verbs, with spaces between. A final `*` stands for any ending.",
        link=None,  # a link has them as one text, which the page splits
    )
    fallback_tags: tuple[str, ...] = option(
        ("MD", "TO"), "The tags that head a clause with no verb.", flag=None, link=None
    )

    def __post_init__(self) -> None:
        if not (self.clause and self.verb_phrase and self.verb_tags and all(self.verb_tags)):
            raise ExplorerError(
                "Flat rules need a clause label, a verb phrase label and a verb tag, such as S, "
                "VP and VB*. None of them can be empty."
            )


@dataclass(frozen=True)
class Options:
    estimator: str = option(
        TRANSFORMATION,
        "How the model is trained. `map` is Eisner's estimator; the other two are ours.",
        choices=tuple(ESTIMATORS),
        flag=None,  # the command takes several
    )
    variance: float = option(
        0.6,
        "The variance of the prior on each weight. A small one keeps all edits alike.",
        title="Variance of the prior on each weight",
        least=1e-4,
        most=100,
    )
    perturbation_variance: float = option(
        2.0,
        "The variance of the prior on each perturbation, which only `map` has.",
        least=1e-4,
        most=100,
        flag=None,
        link=None,
    )
    core_size: int | None = option(
        None,
        "How many frames a walk can pass through. By default it follows the number of rules.",
        least=1,
        most=MAX_CORE_SIZE,
        link=None,
    )
    iterations: int | None = option(
        None,
        "The limit on steps of L-BFGS. By default it is 100, or 20 for `map`, which soon overfits.",
        least=0,
        link=None,
    )
    edits: bool = option(
        True, "Without edits a walk can only halt, which is the control.", flag=None, link=None
    )

    def __post_init__(self) -> None:
        check_options(self)

    def core_for(self, rule_types: int) -> int:
        usual = min(max(rule_types // 4, 50), 750) if self.edits else 1  # no walk needs a core
        return self.core_size or usual

    @property
    def max_iterations(self) -> int:
        if self.iterations is not None:
            return self.iterations
        return 20 if self.estimator == MAP else 100

    most_iterations = max_iterations  # this earlier name keeps working
