"""What the command `frames` prints. The text is made from the JSON, so the two cannot disagree."""

from collections.abc import Mapping, Sequence
from math import inf
from typing import Any, TypeAlias

from explorer.cli.output import note, print_table
from explorer.papers.frames.experiments import paper
from explorer.papers.frames.experiments.comparison import (
    AVERAGES,
    PANELS,
    TITLES,
    Average,
    Comparison,
)
from explorer.papers.frames.experiments.disambiguation import disambiguate
from explorer.papers.frames.experiments.neighbours import check_neighbours
from explorer.papers.frames.experiments.pairs import predictive_pairs
from explorer.papers.frames.experiments.statistics import rows, statistics
from explorer.papers.frames.experiments.typed import read_verb, under_every_model
from explorer.papers.frames.model.frame import BLANK, FlatRule, FrameModel, written
from explorer.papers.frames.model.options import ESTIMATORS
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.model import TransformationModel
from explorer.runtime.progress import Progress, reporting
from explorer.wording import count

Report: TypeAlias = dict[str, Any]
_PAIRS_SHOWN = 15


def table(found: Comparison, models: Mapping[str, FrameModel], part: str, half: bool) -> Report:
    ratios = {name: found.ratio(name) for name in models}
    names = {id(model): name for name, model in models.items()}
    return {
        "training_rules": len(found.data.train),
        "scored_on": part,
        "scored_rules": len(found.scored),
        "perplexity": _finite(found.perplexities),
        "impossible": {name: found.impossible(name) for name in models if found.impossible(name)},
        "over_bigram": {name: ratio._asdict() for name, ratio in ratios.items() if ratio},
        "averages": {
            name: {"rival": names[id(model.second)], "weight": model.weight}
            for name, model in models.items()
            if isinstance(model, Average)
        },
        "paper": _finite(paper.TABLE_4_HALF if half else paper.TABLE_4),
    }


def answers(
    model: TransformationModel,
    models: Mapping[str, FrameModel],
    verb: str | None,
    rules: Sequence[FlatRule],
) -> Report:
    """Report on the verb and the typed rules, if any were given."""
    report: Report = {} if verb is None else {"verb": _verb(model, read_verb(verb))}
    return report | {"frames": _typed(rules, models, model)} if rules else report


def _verb(model: TransformationModel, head: str) -> Report:
    found = Verb(model, head)
    if not found.seen:
        note(f"“{head}” heads no training rule, so it gets the distribution that all verbs share.")
    return {
        "head": head,
        "estimator": model.options.estimator,
        "tokens": found.tokens,
        "frames": [
            {"frame": written(each.frame), "count": each.tokens, "probability": each.probability}
            for each in found.top_frames()
        ],
    }


def _typed(
    rules: Sequence[FlatRule], models: Mapping[str, FrameModel], model: TransformationModel
) -> list[Report]:
    heads = {rule.head for rule in model.counts}
    return [
        {
            "head": None if rule.head == BLANK else rule.head,
            "frame": written(rule.frame),
            "rule": str(rule),
            "seen_head": rule.head in heads,
            "count": model.counts.get(rule, 0),
            "probability": under_every_model(rule, models),
        }
        for rule in rules
    ]


def show(report: Report) -> None:
    if "perplexity" in report:
        _show_table(report)
    if found := report.get("verb"):
        print(f"\nTraining rules of “{found['head']}”: {found['tokens']:,}")
        rows = [
            [each["frame"], f"{each['count']:,}", f"{each['probability']:.4f}"]
            for each in found["frames"]
        ]
        print_table(["Frame", "In training", TITLES[found["estimator"]]], rows)
    for found in report.get("frames", []):
        seen = f"in training: {found['count']:,}" if found["seen_head"] else "for an unseen verb"
        print(f"\n{found['rule']} ({seen})")
        rows = [[TITLES[name], f"{p:.3g}"] for name, p in found["probability"].items()]
        print_table(["Model", "Probability"], rows)


def _show_table(report: Report) -> None:
    rows, papers = [], report["paper"]
    for name, value in report["perplexity"].items():
        ratio = report["over_bigram"].get(name)
        rows.append(
            [
                TITLES[name],
                _perplexity(value),
                f"{ratio['value']:.2f}" if ratio else "",
                _perplexity(papers[name]) if name in papers else "",
                f"{papers[name] / papers['bigram']:.2f}" if papers.get(name) else "",
            ]
        )
    print_table(["Model", "Perplexity", "÷ 2-gram", "Paper", "÷ 2-gram"], rows)
    print(
        f"\n{count(report['training_rules'], 'training rule')}; "
        f"{count(report['scored_rules'], report['scored_on'] + ' rule')}. "
        "The paper's treebank differs, so compare the ratios."
    )
    for name, average in report["averages"].items():
        print(f"{TITLES[name]}: {1 - average['weight']:.0%} is {TITLES[average['rival']]}.")


def _perplexity(value: float | None) -> str:
    return "∞" if value is None else f"{value:,.1f}"


def _finite(perplexities: Mapping[str, float]) -> dict[str, float | None]:
    """Replace infinity by None, since JSON has no infinity."""
    return {name: None if value == inf else value for name, value in perplexities.items()}


def details(found: Comparison, models: Mapping[str, FrameModel], progress: Progress) -> Report:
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


def show_details(found: Comparison, report: Report) -> None:
    parts = statistics(found.data)
    print(f"\nThe rules, which have {count(report['labels'], 'label')}")
    print_table(["", *parts], rows(list(parts.values())))
    _show_pairs(report["predictive_pairs"])
    if check := report["neighbours"]:
        print(
            f"\nDev has {count(check['observed'], 'rare neighbour')} of training rules. The 2-gram "
            f"expects {check['expected']:.1f} (p = {check['p']:.2g}).\nThe paper found "
            f"{paper.RARE_NEIGHBOURS_OBSERVED}, and expected {paper.RARE_NEIGHBOURS_EXPECTED}."
        )

    print("\nProbability over Treebank/2-gram's, by the rule's count in training")
    gains = [
        [TITLES[name], *(_number(panel["gain"], 2) for panel in panels.values())]
        for name, panels in report["by_training_count"].items()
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
        for name, task in report["disambiguation"].items()
    ]
    print_table(["Model", "Right", "Wrong", "Tied", "%", "Paper"], tasks)


def _show_pairs(found: Report) -> None:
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
        f"Mean edits over {count(len(found['pairs']), 'pair')}: {found['mean_distance']:.2f}. "
        f"By chance: {_number(found['chance_distance'], 2)}."
    )


def _number(value: float | None, decimals: int) -> str:
    return "" if value is None else f"{value:.{decimals}f}"
