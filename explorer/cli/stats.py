from collections import Counter

from explorer.cli.options import Json, TreebankOptions
from explorer.cli.output import print_json, print_table, progress_bar
from explorer.evaluation.estimation import rule_growth
from explorer.treebank.treebank import describe


def stats(options: TreebankOptions, as_json: Json = False) -> None:
    """Describe the prepared treebank."""
    split = options.split
    treebank = options.load()
    found = describe(treebank)
    with progress_bar() as progress:
        growth = rule_growth(treebank.trees, progress)
    parts = {name: len(part) for name, part in split.parts(len(treebank))._asdict().items()}
    if as_json:
        print_json(
            {
                "trees": found.trees,
                "tokens": found.tokens,
                "word_types": found.word_types,
                "mean_length": found.mean_length,
                "mean_depth": found.mean_depth,
                "rules": growth[-1].rules,
                "split": parts,
                "lengths": dict(sorted(found.lengths.items())),
                "depths": dict(sorted(found.depths.items())),
                "rule_growth": [point._asdict() for point in growth],
                "labels": dict(found.labels.most_common()),
                "tags": dict(found.tags.most_common()),
                "passed_over": {kind.name: kind.files for kind in treebank.corpus.passed_over},
                "assumptions": [assumed._asdict() for assumed in treebank.corpus.assumptions],
                "problems": [problem._asdict() for problem in treebank.problems],
            }
        )
        return
    rows = {
        "Trees": f"{found.trees:,}",
        "Tokens": f"{found.tokens:,}",
        "Different words": f"{found.word_types:,}",
        "Mean length": f"{found.mean_length:.1f}",
        "Longest": f"{max(found.lengths):,}",
        "Mean depth": f"{found.mean_depth:.1f}",
        "Deepest": f"{max(found.depths):,}",
        "Rules": f"{growth[-1].rules:,} ({growth[-1].seen_once:,} seen once)",
        "Train / dev / test": " / ".join(f"{size:,}" for size in parts.values()),
        "Phrase labels": _commonest(found.labels),
        "Tags": _commonest(found.tags),
        "Problems": f"{len(treebank.problems):,}",
    }
    print_table(None, list(rows.items()))


def _commonest(counts: Counter[str], shown: int = 5) -> str:
    names = [name for name, _ in counts.most_common(shown)]
    if len(counts) > shown:
        names.append("…")
    return f"{len(counts):,} ({' '.join(names)})" if counts else "0"
