"""What `frames` prints. The text is made from the JSON's figures, so the two cannot disagree."""

from collections.abc import Mapping, Sequence
from math import inf
from typing import Any, TypeAlias

from explorer.cli.output import note, print_table
from explorer.papers.frames.experiments import paper
from explorer.papers.frames.experiments.comparison import TITLES, Comparison
from explorer.papers.frames.experiments.typed import read_verb, under_every_model
from explorer.papers.frames.model.average import Average
from explorer.papers.frames.model.frame import BLANK, FlatRule, FrameModel, written
from explorer.papers.frames.model.transformation.inspection import Verb
from explorer.papers.frames.model.transformation.model import TransformationModel

Figures: TypeAlias = dict[str, Any]


def table(found: Comparison, models: Mapping[str, FrameModel], part: str, half: bool) -> Figures:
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
) -> Figures:
    """About the verb and the typed rules, if any were given."""
    figures: Figures = {} if verb is None else {"verb": _verb(model, read_verb(verb))}
    return figures | {"frames": _typed(rules, models, model)} if rules else figures


def _verb(model: TransformationModel, head: str) -> Figures:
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
) -> list[Figures]:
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


def show(figures: Figures) -> None:
    if "perplexity" in figures:
        _show_table(figures)
    if found := figures.get("verb"):
        print(f"\nTraining rules of “{found['head']}”: {found['tokens']:,}")
        rows = [
            [each["frame"], f"{each['count']:,}", f"{each['probability']:.4f}"]
            for each in found["frames"]
        ]
        print_table(["Frame", "In training", TITLES[found["estimator"]]], rows)
    for found in figures.get("frames", []):
        seen = f"in training: {found['count']:,}" if found["seen_head"] else "for an unseen verb"
        print(f"\n{found['rule']} ({seen})")
        rows = [[TITLES[name], f"{p:.3g}"] for name, p in found["probability"].items()]
        print_table(["Model", "Probability"], rows)


def _show_table(figures: Figures) -> None:
    rows, papers = [], figures["paper"]
    for name, value in figures["perplexity"].items():
        ratio = figures["over_bigram"].get(name)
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
        f"\n{figures['training_rules']:,} training rules; {figures['scored_rules']:,} "
        f"{figures['scored_on']} rules. The paper's treebank differs, so compare the ratios."
    )
    for name, average in figures["averages"].items():
        print(f"{TITLES[name]}: {1 - average['weight']:.0%} is {TITLES[average['rival']]}.")


def _perplexity(value: float | None) -> str:
    return "∞" if value is None else f"{value:,.1f}"


def _finite(perplexities: Mapping[str, float]) -> dict[str, float | None]:
    """JSON has no infinity."""
    return {name: None if value == inf else value for name, value in perplexities.items()}
