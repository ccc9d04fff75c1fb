"""What `frames --details` adds: Tables 1 and 3, section 4's check, Figure 2, disambiguation."""

from collections.abc import Mapping

from explorer.cli.output import print_table
from explorer.papers.frames.cli.report import Figures
from explorer.papers.frames.experiments import paper
from explorer.papers.frames.experiments.comparison import AVERAGES, PANELS, TITLES, Comparison
from explorer.papers.frames.experiments.disambiguation import disambiguate
from explorer.papers.frames.experiments.neighbours import check_neighbours
from explorer.papers.frames.experiments.pairs import predictive_pairs
from explorer.papers.frames.experiments.statistics import rows, statistics
from explorer.papers.frames.model.frame import FrameModel, written
from explorer.papers.frames.model.transformation.options import ESTIMATORS
from explorer.runtime.progress import Progress, reporting

_PAIRS_SHOWN = 15


def figures(found: Comparison, models: Mapping[str, FrameModel], progress: Progress) -> Figures:
    data, pairs = found.data, predictive_pairs(found.data)
    check = check_neighbours(data, progress=progress) if data.dev else None
    names = [name for name in ("bigram", "trigram", *ESTIMATORS) if name in models]
    tasks = {
        name: disambiguate(models[name], data, found.scored)
        for name in reporting(names, "Disambiguating", progress)
    }
    return {
        "labels": len(data.labels),
        "statistics": {
            name: part._asdict() | {"novel": part.novel and part.novel._asdict()}
            for name, part in statistics(data).items()
        },
        "predictive_pairs": pairs._asdict()
        | {
            "pairs": [
                pair._asdict() | {"first": written(pair.first), "second": written(pair.second)}
                for pair in pairs.pairs
            ]
        },
        "neighbours": check and check._asdict() | {"observed": len(check.observed)},
        "by_training_count": {
            name: {
                panel.title: {
                    "tokens": panel.tokens,
                    "improved": panel.improved,
                    "gain": panel.gain,
                }
                for panel in found.scatter(name)
            }
            for name in (*ESTIMATORS, *AVERAGES.values())
            if name in models
        },
        "disambiguation": {
            name: {key: getattr(task, key) for key in ("right", "wrong", "tied", "accuracy")}
            for name, task in tasks.items()
        },
    }


def show(found: Comparison, figures: Figures) -> None:
    parts = statistics(found.data)
    print(f"\nThe rules, which have {figures['labels']:,} labels")
    print_table(["", *parts], rows(list(parts.values())))
    _show_pairs(figures["predictive_pairs"])
    if check := figures["neighbours"]:
        print(
            f"\n{check['observed']:,} dev rules are rare neighbours of training rules. The 2-gram "
            f"expects {check['expected']:.1f} (p = {check['p']:.2g}).\nThe paper found "
            f"{paper.RARE_NEIGHBOURS_OBSERVED}, and expected {paper.RARE_NEIGHBOURS_EXPECTED}."
        )

    print("\nProbability over Treebank/2-gram's, by the rule's count in training")
    gains = [
        [TITLES[name], *(_number(panel["gain"], 2) for panel in panels.values())]
        for name, panels in figures["by_training_count"].items()
    ]
    print_table(["Model", *PANELS], gains)

    print("\nWhich new frame goes with which verb? A tie counts as half right.")
    tasks = [
        [
            TITLES[name],
            *(f"{task[key]:,}" for key in ("right", "wrong", "tied")),
            _number(task["accuracy"], 1),
            _number(paper.DISAMBIGUATION.get(name), 1),
        ]
        for name, task in figures["disambiguation"].items()
    ]
    print_table(["Model", "Right", "Wrong", "Tied", "%", "Paper"], tasks)


def _show_pairs(found: Figures) -> None:
    if not found["pairs"]:
        print("\nToo few rules are frequent for one frame to predict another.")
        return
    print("\nA verb that often takes the first frame tends to take the second, by bits × verbs")
    shown = [
        [
            pair["first"],
            pair["second"],
            f"{pair['information']:.2f}",
            str(pair["distance"]),
            str(len(pair["heads"])),
        ]
        for pair in found["pairs"][:_PAIRS_SHOWN]
    ]
    print_table(["First", "Second", "Bits", "Edits", "Verbs"], shown)
    print(
        f"Mean edits over {len(found['pairs'])} pairs: {found['mean_distance']:.2f}. "
        f"By chance: {_number(found['chance_distance'], 2)}."
    )


def _number(value: float | None, decimals: int) -> str:
    return "" if value is None else f"{value:.{decimals}f}"
