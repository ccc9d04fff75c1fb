"""The options that several commands share, and how a dataclass's fields become flags."""

import functools
import inspect
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, is_dataclass
from pathlib import Path
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import typer
from typer.models import OptionInfo

from explorer.cli.output import note, progress_bar, report_reading
from explorer.errors import ExplorerError
from explorer.evaluation.plugins import load_plugins
from explorer.runtime.options import Option, OptionError, options_of
from explorer.transforms.registry import TRANSFORMS
from explorer.transforms.spec import pipeline
from explorer.treebank.prepare import Preparation
from explorer.treebank.reading import Reading
from explorer.treebank.split import Split
from explorer.treebank.treebank import Treebank, load
from explorer.wording import count, one_of


def panel_option(panel: str, help_text: str, *names: str, **more: Any) -> OptionInfo:
    """Declare a flag that belongs to no dataclass, under a heading of the help."""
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
        help="Run a Python file that registers your own transforms or models.",
        readable=False,
    ),
]
Threads = Annotated[int | None, typer.Option(min=1, help="The most cores to use. By default, all.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, with unrounded numbers.")]


def spec_of(steps: Steps) -> str:
    """Join the -t options into a spec. A misspelt name fails here, before any file is read."""
    spec = "+".join(steps or ["id"])
    pipeline(spec)
    return spec


@dataclass(frozen=True)
class TreebankOptions:
    """A command with a parameter of this type takes a treebank."""

    paths: Paths = None
    reading: Annotated[Reading, "Reading"] = Reading()
    preparation: Annotated[Preparation, "Preparation"] = Preparation()
    split: Annotated[Split, "Split"] = Split()
    plugins: Plugins = None

    @property
    def dev(self) -> bool:
        return self.split.score_on == "dev"

    def load(self) -> Treebank:
        """Load with a progress bar, and warn of whatever was skipped."""
        with progress_bar() as progress:
            treebank = load(
                *self.paths or [],
                preparation=self.preparation,
                reading=self.reading,
                progress=progress,
            )
        report_reading(treebank, is_sample=not self.paths)
        return treebank


def warn_of_unused(options: object, where: str, names: Iterable[str] = ()) -> None:
    """Warn of each flag that changed a dataclass's fields, or those of them that are named."""
    known = options_of(type(options))
    for name in names or known:
        if (value := getattr(options, name)) != known[name].default:
            flag = _flag_of(known[name])
            flag = f"--no-{flag[2:]}" if value is False else flag
            note(f"Warning: {flag} has no effect {where}.")


def with_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer a flag for each field, in place of each parameter whose type is a dataclass.

    `Annotated[Options, "Learning"]` puts the flags under that heading of the help. Two fields of
    one name, in different dataclasses, share a flag.
    """
    shown: dict[str, inspect.Parameter] = {}
    for parameter in _parameters(command, None):
        shown.setdefault(parameter.name, parameter)

    @functools.wraps(command)
    def run(**given: Any) -> None:
        load_plugins(given.get("plugins") or [])
        try:
            command(**_arguments(command, given))
        except OptionError as error:
            if error.name not in shown:
                raise
            names = [one for one in _declared(shown[error.name]) if one.startswith("--")]
            flag = names[0].partition("/")[0] if names else f"--{error.name.replace('_', '-')}"
            raise ExplorerError(f"{flag} {error.complaint}") from None

    # Typer takes arguments in this order, and a required one must come before the PATHs.
    ordered = sorted(shown.values(), key=lambda one: one.default is not one.empty)
    run.__dict__["__signature__"] = inspect.Signature(ordered)
    run.__annotations__ = {one.name: one.annotation for one in ordered}
    return run


def _declared(parameter: inspect.Parameter) -> list[str]:
    """Inside `Annotated`, Typer holds an option's first name where a default would be."""
    info = get_args(parameter.annotation)[1]
    names = info.default, *(info.param_decls or ())
    return [name for name in names if isinstance(name, str)]


def _hints(function: Any) -> Iterator[tuple[inspect.Parameter, Any, Any]]:
    """Yield each parameter with its type, and with what `Annotated` adds to that, or None."""
    hints = get_type_hints(function, include_extras=True)
    for name, parameter in inspect.signature(function).parameters.items():
        kind, added = get_args(hints[name]) if get_origin(hints[name]) is Annotated else (None,) * 2
        yield parameter.replace(annotation=hints[name]), kind or hints[name], added


def _parameters(function: Any, panel: str | None) -> Iterator[inspect.Parameter]:
    for parameter, kind, added in _hints(function):
        if is_dataclass(kind):
            yield from _parameters(kind, added or panel)
        elif added or not is_dataclass(function):  # it is written for Typer already
            yield parameter
        elif (option := options_of(function)[parameter.name]).flag:
            yield _as_parameter(option, panel)


def _flag_of(option: Option) -> str:
    return (option.flag or "").partition("/")[0]


def _picked(option: Option) -> str | None:
    """A flag that is named after a choice, as --dev is, takes no value and picks that choice."""
    return name if (name := _flag_of(option)[2:]) in option.choices else None


def _as_parameter(option: Option, panel: str | None) -> inspect.Parameter:
    kind: Any = option.kind | None if option.may_be_none else option.kind
    default, flag, meaning = option.default, option.flag or "", option.meaning.replace("`", "")
    if _picked(option):
        kind, default = bool, False
    elif option.choices:
        meaning += f" It takes {one_of(option.choices)}."
    if option.kind is tuple:
        kind, default = list[str] | None, list(default) or None  # type: ignore[call-overload]
    if default is True and "/" not in flag:
        flag += f"/--no-{flag[2:]}"
    info = typer.Option(flag, help=meaning, rich_help_panel=panel)
    return inspect.Parameter(
        option.name,
        inspect.Parameter.POSITIONAL_OR_KEYWORD,
        default=default,
        annotation=Annotated[kind, info],
    )


def _arguments(function: Any, given: dict[str, Any]) -> dict[str, Any]:
    """Gather what Typer read into the arguments of a command, or of a dataclass."""
    arguments: dict[str, Any] = {}
    for parameter, kind, added in _hints(function):
        name = parameter.name
        if is_dataclass(kind) and isinstance(kind, type):
            arguments[name] = kind(**_arguments(kind, given))
        elif added or not is_dataclass(function):
            arguments[name] = given[name]
        elif (option := options_of(function)[name]).flag:
            arguments[name] = tuple(given[name] or ()) if option.kind is tuple else given[name]
            if choice := _picked(option):
                arguments[name] = choice if given[name] else option.default
    return arguments


def scored_sentences(number: int, split: Split) -> str:
    """Say which sentences a table's scores are for."""
    sentences = count(number, f"{split.score_on} sentence")
    return f"{sentences} of at most {count(split.max_length, 'token')}"
