"""The command `frames`. It imports the models only when it runs, so that `--help` is quick."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from explorer.cli.files import check_output
from explorer.cli.options import Json, TreebankOptions, panel_option, warn_of_unused
from explorer.cli.output import note, print_json, progress_bar
from explorer.errors import ExplorerError
from explorer.papers.frames.model.options import ESTIMATORS, Clauses, Options
from explorer.runtime.progress import part
from explorer.runtime.writing import write_file
from explorer.treebank.files import expanded

if TYPE_CHECKING:
    from explorer.papers.frames.experiments.data import FrameData
    from explorer.papers.frames.model.transformation.model import TransformationModel


def frames(
    options: TreebankOptions,
    verb: Annotated[str | None, typer.Option(help="List this verb's likeliest frames.")] = None,
    typed: Annotated[
        list[str] | None,
        typer.Option("--frame", help="Score 'NP put NP PP', or 'NP __ NP PP' for --verb."),
    ] = None,
    details: Annotated[
        bool, typer.Option("--details", help="Run the paper's other experiments too.")
    ] = False,
    estimator: Annotated[
        list[str] | None,
        panel_option(
            "Training",
            "Train only map (Eisner's), transformation or joint (both ours). Repeat it for more.",
        ),
    ] = None,
    half: Annotated[
        bool, panel_option("Training", "Use half of the training rules.", "--half")
    ] = False,
    training: Annotated[Options, "Training"] = Options(),
    save: Annotated[
        Path | None,
        typer.Option(
            help="Write the first estimator's model here.", metavar="FILE", readable=False
        ),
    ] = None,
    model_file: Annotated[
        Path | None,
        typer.Option("--model", help="Use a saved model.", metavar="FILE", readable=False),
    ] = None,
    clauses: Annotated[Clauses, "Clauses"] = Clauses(),
    as_json: Json = False,
) -> None:
    """Compare models of verbs' frames (Eisner 2002), or ask them about a verb or a frame."""
    from explorer.papers.frames import report
    from explorer.papers.frames.experiments.comparison import compare, with_averages
    from explorer.papers.frames.experiments.data import frame_data
    from explorer.papers.frames.experiments.training import train_baselines
    from explorer.papers.frames.experiments.typed import read_rule, read_verb
    from explorer.papers.frames.model.transformation.storage import load, to_json

    if model_file and (estimator or save or training != Options()):
        raise typer.BadParameter("--model trains nothing: no --save, and of Training only --half.")
    wanted = [replace(training, estimator=name) for name in dict.fromkeys(estimator or ESTIMATORS)]
    clauses = replace(clauses, verb_tags=tuple(" ".join(clauses.verb_tags).split()))
    split = options.split
    head, is_question = read_verb(verb), verb is not None or bool(typed)
    # Flat rules have a preparation of their own, and come from sentences of any length.
    warn_of_unused(options.preparation, "on flat rules")
    warn_of_unused(split, "on flat rules", ["max_length"])
    saved = load(expanded(model_file)) if model_file else None

    if saved and is_question and not (options.paths or details):
        rules = [read_rule(text, saved.labels, head) for text in typed or []]
        answers = report.answers(saved, {saved.options.estimator: saved}, verb, rules)
        (print_json if as_json else report.show)(answers)
        return

    treebank = options.load()
    if save:
        check_output(save, options, treebank)
    with progress_bar() as progress:
        data = frame_data(treebank, clauses, split, progress)
    data = data.half() if half else data
    rules = [read_rule(text, data.labels, head) for text in typed or []]
    can_score = bool(data.dev if options.dev else data.test)
    has_table = details or not (is_question or save) or (can_score and (as_json or not is_question))
    if has_table:
        data.held_out(split.score_on)
    if saved:
        _check_comparable(saved, data, str(model_file))

    trained = [saved] if saved else _train(data, wanted if has_table or rules else wanted[:1])
    if save:
        write_file(save, to_json(trained[0]))
        note(f"Wrote the “{trained[0].options.estimator}” model to {save}.")
    facts = {}
    with progress_bar() as progress:
        baselines = train_baselines(data, progress=progress) if has_table or rules else {}
        models = with_averages(data, baselines | {each.options.estimator: each for each in trained})
        if has_table:
            found = compare(data, models, split.score_on, progress)
            facts = report.table(found, models, split.score_on, half)
        if details:
            facts |= report.details(found, models, progress)
    facts |= report.answers(trained[0], models, verb, rules)
    (print_json if as_json else report.show)(facts)
    if details and not as_json:
        report.show_details(found, facts)


def _train(data: "FrameData", wanted: list[Options]) -> "list[TransformationModel]":
    from explorer.papers.frames.experiments.training import train

    with progress_bar() as progress:
        return [train(data, each, part(progress, 0, 1, f"{each.estimator}: ")) for each in wanted]


def _check_comparable(saved: "TransformationModel", data: "FrameData", file: str) -> None:
    if set(saved.labels) != set(data.labels):
        raise ExplorerError(
            f"{file}: its labels are not this treebank's, so the models cannot be compared. "
            "Give the treebank and the options that trained it."
        )
    if saved.counts != data.counts:
        note(f"Warning: {file} was trained on other rules than its baselines.")
