from collections import Counter

from explorer.cli.options import Json, TreebankOptions
from explorer.cli.output import print_json, print_table, progress_bar
from explorer.evaluation.growth import rule_growth
from explorer.treebank.treebank import describe


def stats(options: TreebankOptions, as_json: Json = False) -> None:
    """Describe the prepared treebank."""
    split = options.split
    treebank = options.load()
    figures = describe(treebank)
    with progress_bar() as progress:
        growth = rule_growth(treebank.trees, progress)
    parts = {name: len(part) for name, part in split.parts(len(treebank))._asdict().items()}
    if as_json:
        print_json(
            {
                "trees": figures.trees,
                "tokens": figures.tokens,
                "word_types": figures.word_types,
                "mean_length": figures.mean_length,
                "mean_depth": figures.mean_depth,
                "rules": growth[-1].rules,
                "split": parts,
                "lengths": dict(sorted(figures.lengths.items())),
                "depths": dict(sorted(figures.depths.items())),
                "rule_growth": [point._asdict() for point in growth],
                "labels": dict(figures.labels.most_common()),
                "tags": dict(figures.tags.most_common()),
                "passed_over": {kind.name: kind.files for kind in treebank.corpus.passed_over},
                "assumptions": [assumed._asdict() for assumed in treebank.corpus.assumptions],
                "problems": [problem._asdict() for problem in treebank.problems],
            }
        )
        return
    rows = {
        "Trees": f"{figures.trees:,}",
        "Tokens": f"{figures.tokens:,}",
        "Different words": f"{figures.word_types:,}",
        "Mean length": f"{figures.mean_length:.1f}",
        "Longest": f"{max(figures.lengths):,}",
        "Mean depth": f"{figures.mean_depth:.1f}",
        "Deepest": f"{max(figures.depths):,}",
        "Rules": f"{growth[-1].rules:,} ({growth[-1].seen_once:,} seen once)",
        "Train / dev / test": " / ".join(f"{size:,}" for size in parts.values()),
        "Phrase labels": _commonest(figures.labels),
        "Tags": _commonest(figures.tags),
        "Problems": f"{len(treebank.problems):,}",
    }
    print_table(None, list(rows.items()))


def _commonest(counts: Counter[str], shown: int = 5) -> str:
    names = [name for name, _ in counts.most_common(shown)] + ["…"] * (len(counts) > shown)
    return f"{len(counts):,} ({' '.join(names)})" if counts else "0"
