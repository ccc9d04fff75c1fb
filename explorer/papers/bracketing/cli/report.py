"""What the `brackets` command says about a list of rules."""

from explorer.cli.output import note, print_table
from explorer.papers.bracketing.experiments.learning import Brackets, unknown_tags
from explorer.papers.bracketing.model.notation import RuleList
from explorer.treebank.treebank import Treebank

_RULES_SHOWN = 20
_TAGS_SHOWN = 10


def warn(treebank: Treebank, rules: RuleList, found: Brackets | None) -> None:
    if tags := unknown_tags(treebank, rules.rules):
        more = f" and {len(tags) - _TAGS_SHOWN:,} more" if len(tags) > _TAGS_SHOWN else ""
        shown = " ".join(tags[:_TAGS_SHOWN])
        note(f"Warning: rules name tags that the treebank lacks: {shown}{more}")
    if off := len(rules.entries) - len(rules.rules):
        note(f"Switched off: {off:,} of {len(rules.entries):,} rules.")
    if found and (size := len(found.training_indices)) < (found.setup.train_size or 0):
        note(f"Warning: the length range holds only {size:,} of the training sentences.")


def figures_of(found: Brackets) -> dict[str, object]:
    test = found.test
    return {
        "training_sentences": len(found.training_indices),
        "sentences": len(found.test_indices),
        "brackets": test.brackets,
        "crossing": sum(test.crossings),
        "baseline": found.baseline,
        "accuracy": found.accuracy,
        "training_accuracy": found.training.accuracy,
        "within_crossings": [test.percent_within(most) for most in range(3)],
        "rules": [
            {"text": str(rule), "gain": gain, "fixed": fixed, "broken": broken, "accuracy": after}
            for (rule, gain, fixed, broken), after in zip(found.rules, test.curve[1:], strict=True)
        ],
    }


def print_scores(found: Brackets, scored_on: str) -> None:
    rules, test, start = found.rules, found.test, found.setup.options.start
    rows = [
        [f"{number:>2}. {rule}", *(f"{count:,}" for count in counts), f"{test.curve[number]:.2f}"]
        for number, (rule, *counts) in enumerate(rules[:_RULES_SHOWN], 1)
    ]
    if rows:
        print_table(["Rule", "Gain", "Fixed", "Broken", "Accuracy"], rows)
        more = len(rules) - len(rows)
        print(f"… and {more:,} more, which --json and --save list.\n" if more else "")
    within = " / ".join(f"{test.percent_within(most):.1f}" for most in range(3))
    summary = {
        "Rules": f"{len(rules):,}",
        "Training sentences": f"{len(found.training_indices):,}",
        f"Sentences scored, from {scored_on}": f"{len(found.test_indices):,}",
        f"Non-crossing brackets at the {start} start, %": f"{test.baseline:.2f}",
        "Non-crossing brackets after the rules, %": f"{test.accuracy:.2f}",
        "Sentences with 0 / ≤ 1 / ≤ 2 crossings, %": within,
    }
    print_table(None, list(summary.items()))
