"""What lessons quote of the papers on finer labels, and why a treebank may disagree."""

from functools import partial

from explorer.app import results, settings
from explorer.app.lessons.findings import Finding
from explorer.app.lessons.numbers import Numbers
from explorer.evaluation.evaluate import Evaluation
from explorer.scoring.brackets import Score
from explorer.treebank.treebank import Treebank
from explorer.wording import count


def why_no_gain(finer: Evaluation, coarser: Evaluation, training_trees: int) -> str | None:
    """Say why the grammar with finer labels is no better, or return None if it is."""
    if round(finer.f1 - coarser.f1, 1) > 0:
        return None
    both = [
        (ours.score, theirs.score)
        for ours, theirs in zip(finer.outcomes, coarser.outcomes, strict=True)
        if all(one.parse and not one.is_fallback for one in (ours, theirs))
    ]
    ours, theirs = (sum((pair[side] for pair in both), Score()).f1 for side in (0, 1))
    trees = count(training_trees, "training tree")
    if finer.unparsed > coarser.unparsed and ours > theirs:
        return (
            f"finer rules need more than its {trees}, so more sentences get no parse. Where both "
            f"grammars have one, the finer still wins, by {ours:.1f} to {theirs:.1f}."
        )
    if not both:
        return f"with {trees}, there is no sentence that both grammars can parse."
    return (
        f"even on the {count(len(both), 'sentence')} that both grammars parse, the finer has "
        f"{ours:.1f} against {theirs:.1f}. The new labels tell too little here to pay for "
        f"dividing the counts of {trees}."
    )


def _objection(finer: str, coarser: str, treebank: Treebank, numbers: Numbers) -> str | None:
    ours, theirs = (numbers.result(results.evaluation(treebank, spec)) for spec in (finer, coarser))
    return why_no_gain(ours, theirs, len(settings.split().training(treebank)))


PARENTS = Finding(
    "On newspaper text, Johnson found that parents gain about 8 points.",
    partial(_objection, "parent", "id"),
)
SPLITS = Finding(
    "Klein and Manning found that such steps go well beyond parents alone.",
    partial(_objection, "best", "parent"),
)
