from pathlib import Path
from typing import Annotated

import typer

from explorer.cli.options import Json
from explorer.cli.output import note, print_json, print_table, progress_bar, report_problems
from explorer.errors import ExplorerError
from explorer.evaluation import file_scores
from explorer.evaluation.marking import COLUMNS, MarkedOutput, each_file, mark
from explorer.export.tables import to_csv
from explorer.scoring.brackets import Score
from explorer.scoring.measures import Group, Measures
from explorer.treebank.files import from_path
from explorer.treebank.reading import Reading
from explorer.wording import count, some

_LABELS_SHOWN, _CONFUSIONS_SHOWN = 30, 10
_COLUMNS = ["Matched", "Gold", "Test", "Precision", "Recall", "F1"]


def score(
    gold: Annotated[
        Path, typer.Argument(help="The right trees: a file, a folder or a zip.", readable=False)
    ],
    test: Annotated[
        list[Path],
        typer.Argument(
            help="A parser's trees for the same sentences. Several make one table.", readable=False
        ),
    ],
    each: Annotated[
        bool, typer.Option("--each", help="Take every file in a folder or zip as one output.")
    ] = False,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print that table as CSV.")] = False,
    evalb: Annotated[
        bool, typer.Option("--evalb", help="Score and print as EVALB does with COLLINS.prm.")
    ] = False,
    parameters: Annotated[
        Path | None,
        typer.Option(
            "--parameters",
            "-p",
            metavar="FILE",
            help="An EVALB parameter file. Implies --evalb.",
            readable=False,
        ),
    ] = None,
    reading: Annotated[Reading, "Reading"] = Reading(),
    as_json: Json = False,
) -> None:
    """Score any parser's output against gold trees, or mark a whole class's."""
    if as_csv and as_json:
        raise typer.BadParameter("Choose one of --csv and --json.")
    if each or as_csv or len(test) > 1:
        outputs = each_file(map(from_path, test)) if each else list(map(from_path, test))
        chosen = file_scores.evalb_parameters(parameters or evalb)
        with progress_bar() as progress:
            marked = mark(from_path(gold), outputs, reading, chosen, progress)
        _print_marks(marked, as_json, as_csv)
        return
    with progress_bar() as progress:
        result = file_scores.score(
            gold, test[0], evalb=parameters or evalb, reading=reading, progress=progress
        )
    if as_json:
        print_json(result.summary())
    elif result.evalb:
        print(result.evalb.text(), end="")
    else:
        _print_measures(result.measures)
    # Warnings come last, where a long report cannot push them off the screen.
    report_problems(result.problems, "--json")
    for warning in result.warnings:
        note(f"Warning: {warning}")


def _print_marks(marked: list[MarkedOutput], as_json: bool, as_csv: bool) -> None:
    header = ["File", *COLUMNS.values()]
    if as_json:
        print_json([output.summary() for output in marked])
    elif as_csv:
        rows = [[one.file, *map(one.scores.get, COLUMNS), one.remark] for one in marked]
        print(to_csv([*header, "First difference"], rows), end="")
    else:
        cells = [[one.file, *one.cells(), one.remark] for one in marked]
        print_table([*header, "First difference"], cells, ends_in_text=True)
    if failed := [output.file for output in marked if not output.scores]:
        message = f"{count(len(failed), 'file')} could not be scored: {some(failed)}."
        if len(failed) == len(marked):
            raise ExplorerError(message)
        note(f"Warning: {message}")


def _print_measures(measures: Measures) -> None:
    scores = {"Labelled": measures.labelled, "Unlabelled": measures.unlabelled}
    print_table(["Brackets", *_COLUMNS], [[name, *_cells(each)] for name, each in scores.items()])
    rows = {
        "Sentences": f"{measures.sentences:,}",
        "Unparsed": f"{measures.unparsed:,}",
        "Complete match, %": f"{measures.complete_match:.2f}",
        "No crossing, %": f"{measures.no_crossing:.2f}",
        "Two or fewer crossing, %": f"{measures.two_or_less_crossing:.2f}",
        "Mean crossing": f"{measures.mean_crossing:.2f}",
        "Tagging accuracy, %": f"{measures.tagging_accuracy:.2f}" if measures.tagged_words else "–",
    }
    print()
    print_table(None, list(rows.items()))
    _print_groups("Label", list(measures.by_label.items())[:_LABELS_SHOWN])
    if (more := len(measures.by_label) - _LABELS_SHOWN) > 0:
        print(f" And {count(more, 'rarer label')}; --json lists them all.")
    _print_groups("Length", list(measures.by_length.items()))
    confusions = [
        [*("(none)" if label is None else label for label in cell), f"{len(found):,}"]
        for cell, found in list(measures.confused.items())[:_CONFUSIONS_SHOWN]
    ]
    if confusions:
        print("\nThe commonest confusions over the same words:")
        print_table(["Gold", "Test", "Brackets"], confusions)
    print("\nPunctuation counts and the root does not. For EVALB's scores, add --evalb.")


def _print_groups(title: str, groups: list[tuple[str, Group]]) -> None:
    rows = [[name, f"{len(group.sentences):,}", *_cells(group.score)] for name, group in groups]
    if rows:
        print()
        print_table([title, "Sentences", *_COLUMNS], rows)


def _cells(score: Score) -> list[str]:
    counts = [f"{number:,}" for number in (score.matched, score.gold, score.test)]
    return counts + [f"{share:.2f}" for share in (score.precision, score.recall, score.f1)]
