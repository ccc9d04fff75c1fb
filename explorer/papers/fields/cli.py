"""The command `field`."""

import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.cli.files import read_text
from explorer.cli.options import Json
from explorer.cli.output import note, print_json, print_table, progress_bar
from explorer.errors import ExplorerError
from explorer.papers.fields.experiments.options import EXAMPLES, Options, example
from explorer.runtime.progress import part

if TYPE_CHECKING:
    from explorer.papers.fields.experiments.induction import Induction, Stage
    from explorer.papers.fields.experiments.stepping import Parse
    from explorer.papers.fields.model.erf import Fit


def field(
    grammar: Annotated[
        Path | None,
        typer.Argument(metavar="[GRAMMAR", help="An attribute-value grammar.", readable=False),
    ] = None,
    corpus: Annotated[
        Path | None, typer.Argument(metavar="CORPUS]", help="Dags with counts.", readable=False)
    ] = None,
    bundled: Annotated[
        str | None, typer.Option("--example", help=f"In place of files: {', '.join(EXAMPLES)}.")
    ] = None,
    options: Options = Options(),
    sentence: Annotated[str | None, typer.Option(help="Also parse this into its dags.")] = None,
    as_json: Json = False,
) -> None:
    """Induce a random field over an attribute-value grammar (Abney 1997); by default, G2."""
    from explorer.papers.fields.experiments.induction import Induction
    from explorer.papers.fields.experiments.stepping import parses
    from explorer.papers.fields.experiments.study import read_study

    if grammar and not corpus:
        raise ExplorerError("Give two files: the grammar, and then its corpus.")
    if grammar and bundled:
        raise ExplorerError("Give either --example or a grammar and a corpus, not both.")
    with progress_bar() as progress:
        if grammar and corpus:
            names = str(grammar), str(corpus)
            study = read_study(read_text(grammar), read_text(corpus), names, part(progress, 0, 0.1))
        else:
            study = read_study(*example(bundled or "g2"))
        induction = Induction(study, options, part(progress, 0.1, 0.5))
        stages = induction.stages((), part(progress, 0.5, 1))
    found = None if sentence is None else parses(study, sentence, stages[-1].field, options.start)
    for warning in stages[-1].warnings:
        note(f"Warning: {warning}")
    if as_json:
        print_json(_as_json(induction, stages, found))
    else:
        _report(induction, stages, found)


def _as_json(
    induction: "Induction", stages: "list[Stage]", found: "list[Parse] | None"
) -> dict[str, object]:
    study, erf, last = induction.study, induction.erf, stages[-1]
    rules = zip(study.grammar.rules, study.rule_counts, study.erf_weights, strict=True)
    columns = study.corpus.counts.tolist(), erf.probabilities, last.fit.probabilities
    return {
        "erf_divergence": erf.divergence,
        "erf_z": math.exp(erf.log_z),
        "divergence": last.fit.divergence,
        "standard_error": last.fit.error,
        "start": induction.options.start,
        "sampled": induction.is_sampled,
        "language": len(study.language) if study.language else None,
        "features": [
            {
                "feature": str(stage.added.feature),
                "weight": weight,
                "gain": stage.added.gain,
                "divergence": stage.fit.divergence,
            }
            for stage, weight in zip(stages[1:], last.field.weights, strict=True)
            if stage.added
        ],
        "rules": [{"rule": str(rule), "uses": uses, "weight": w} for rule, uses, w in rules],
        "dags": [
            {"dag": str(dag), "count": count, "erf": under_erf, "field": under_field}
            for dag, count, under_erf, under_field in zip(study.corpus.dags, *columns, strict=True)
        ],
        "parses": found
        and [{"dag": str(p.dag), "erf": p.under_erf, "field": p.under_field} for p in found],
        "warnings": last.warnings,
    }


def _report(induction: "Induction", stages: "list[Stage]", found: "list[Parse] | None") -> None:
    study, erf, last = induction.study, induction.erf, stages[-1]
    rules = zip(study.grammar.rules, study.rule_counts, study.erf_weights, strict=True)
    print_table(["Rule", "Uses", "ERF"], [[str(r), f"{n:,g}", f"{w:.4f}"] for r, n, w in rules])
    print()
    columns = study.corpus.shares, erf.probabilities, last.fit.probabilities
    rows = [
        [f"x{index + 1}  {study.corpus.sentence(index)}", *(f"{share:.4f}" for share in shares)]
        for index, shares in enumerate(zip(*columns, strict=True))
    ]
    print_table(["Dag", "Corpus", "ERF", "Field"], rows)
    print()
    rows = [[f"none ({induction.options.start})", "", "", _divergence(stages[0].fit)]]
    for stage, weight in zip(stages[1:], last.field.weights, strict=True):
        if added := stage.added:
            numbers = f"{weight:.4g}", f"{added.gain:.4f}", _divergence(stage.fit)
            rows.append([str(added.feature), *numbers])
    print_table(["Feature added", "Final weight", "Gain", "Divergence"], rows)
    how = f"{induction.options.samples:,} samples" if induction.is_sampled else "exact expectations"
    print(f"\nERF: divergence {_divergence(erf)}, Z = {math.exp(erf.log_z):.4f}")
    print(f"Field: divergence {_divergence(last.fit)}, from {how}")
    if found is not None:
        print()
        print("The sentence's dags, with their shares:" if found else "The sentence has no dag.")
        for each in found:
            print(f"ERF {each.under_erf or 0:.4f}  field {each.under_field or 0:.4f}  {each.dag}")


def _divergence(fit: "Fit") -> str:
    return f"{fit.divergence:.4f}" + (f" ± {fit.error:.4f}" if fit.error else "")
