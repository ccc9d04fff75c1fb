"""The options that several commands share, and the treebank that they describe."""

import functools
import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.models import OptionInfo

from explorer.cli.output import note, progress_bar, report_reading
from explorer.transforms.plugins import load_plugins
from explorer.transforms.registry import TRANSFORMS
from explorer.transforms.spec import pipeline
from explorer.treebank.corpus import Reading
from explorer.treebank.formats.cleanups import CLEANUPS
from explorer.treebank.formats.notation import NOTATIONS
from explorer.treebank.prepare import Preparation
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank, load

PREPARATION = "root", "drop_empties", "cut_labels", "merge_unaries", "aux"
"""The fields of `TreebankOptions` that make a `Preparation`, in its order."""


def _option(panel: str, help_text: str, *names: str, **more: Any) -> OptionInfo:
    option: OptionInfo = typer.Option(*names, help=help_text, rich_help_panel=panel, **more)
    return option


def file_option(help_text: str, *names: str) -> OptionInfo:
    """Typer does not check the file, since our own errors say more."""
    option: OptionInfo = typer.Option(*names, help=help_text, metavar="FILE", readable=False)
    return option


Paths = Annotated[
    list[Path] | None,
    typer.Argument(
        metavar="PATH",
        help="Files, folders or zips of bracketed trees. With none, the model-labelled sample.",
        readable=False,
    ),
]
Encoding = Annotated[str | None, _option("Reading", "The files' encoding, if it is not detected.")]
Kinds = Annotated[
    list[str] | None,
    _option("Reading", "In a folder or zip, read files with this extension.", "--kind"),
]
Notation = Annotated[
    str | None, _option("Reading", f"{', '.join(NOTATIONS)}, if it is not detected.")
]
Always = Annotated[
    list[str] | None,
    _option("Reading", f"Run a clean-up step: {', '.join(CLEANUPS)}.", "--cleanup", metavar="STEP"),
]
Never = Annotated[
    list[str] | None,
    _option("Reading", "Do not run a clean-up step.", "--no-cleanup", metavar="STEP"),
]
Steps = Annotated[
    list[str] | None,
    typer.Option(
        "--transform",
        "-t",
        metavar="SPEC",
        help=f"{', '.join(TRANSFORMS)}, or several joined by +. Repeating -t also joins them.",
    ),
]
Plugins = Annotated[
    list[Path] | None,
    typer.Option(
        "--plugin",
        metavar="FILE.py",
        help="Run a Python file that registers your own transforms.",
        readable=False,
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, with unrounded figures.")]


def spec_of(steps: Steps) -> str:
    """The spec that the -t options spell. A misspelt name fails before any file is read."""
    spec = "+".join(steps or ["id"])
    pipeline(spec)
    return spec


def reading_of(
    encoding: Encoding, kinds: Kinds, notation: Notation, always: Always, never: Never
) -> Reading:
    return Reading(encoding, tuple(kinds or ()), notation, tuple(always or ()), tuple(never or ()))


@dataclass(frozen=True)
class TreebankOptions:
    paths: Paths = None
    encoding: Encoding = None
    kinds: Kinds = None
    notation: Notation = None
    always: Always = None
    never: Never = None
    root: Annotated[bool, _option("Preparation", "Put ROOT at the top of each tree.")] = True
    drop_empties: Annotated[bool, _option("Preparation", "Drop -NONE- elements.")] = True
    cut_labels: Annotated[bool, _option("Preparation", "Cut phrase labels at -, = or |.")] = True
    merge_unaries: Annotated[bool, _option("Preparation", "Merge X over X.")] = True
    aux: Annotated[bool, _option("Preparation", "Retag be, have and do as AUX.")] = False
    train_percent: Annotated[int, _option("Split", "The share that trains.")] = Split.train_percent
    dev_percent: Annotated[int, _option("Split", "The share for tuning.")] = Split.dev_percent
    dev: Annotated[bool, _option("Split", "Score the dev set, not the test set.", "--dev")] = False
    max_length: Annotated[int, _option("Split", "The longest sentence scored.")] = Split.max_length
    plugins: Plugins = None

    def split(self) -> Split:
        score_on: Any = "dev" if self.dev else "test"
        return Split(self.train_percent, self.dev_percent, score_on, self.max_length)

    def reading(self) -> Reading:
        return reading_of(self.encoding, self.kinds, self.notation, self.always, self.never)

    def warn_of_unused(self, names: Iterable[str], where: str) -> None:
        for name in names:
            if (value := getattr(self, name)) != getattr(TreebankOptions, name):
                flag = ("no-" if value is False else "") + name.replace("_", "-")
                note(f"Warning: --{flag} has no effect {where}.")

    def load(self) -> Treebank:
        """Load with a progress bar, and warn of whatever was skipped."""
        steps = [getattr(self, name) for name in PREPARATION]
        reading = self.reading()
        with progress_bar() as progress:
            treebank = load(
                *self.paths or [],
                preparation=Preparation(*steps),
                reading=reading,
                progress=progress,
            )
        report_reading(treebank, is_sample=not self.paths)
        return treebank


def with_treebank(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the fields of `TreebankOptions` in place of a command's first parameter."""
    shared = inspect.signature(TreebankOptions).parameters
    _, *own = inspect.signature(command).parameters.values()

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        options = TreebankOptions(**{name: arguments.pop(name) for name in shared})
        load_plugins(options.plugins or [])
        command(options, **arguments)

    # Typer takes arguments in this order, and a required one must come before the PATHs.
    required = [parameter for parameter in own if parameter.default is parameter.empty]
    optional = [parameter for parameter in own if parameter not in required]
    run.__dict__["__signature__"] = inspect.Signature([*required, *shared.values(), *optional])
    return run
