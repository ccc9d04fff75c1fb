"""Transforms and models written in a user's own Python."""

import inspect
import re
import sys
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

from explorer.errors import ExplorerError
from explorer.evaluation.model import Model
from explorer.evaluation.registry import MODELS
from explorer.runtime.options import options_of
from explorer.runtime.registry import Registry
from explorer.transforms.base import Transform
from explorer.transforms.guard import blaming, cause_of
from explorer.transforms.registry import NAMED_PIPELINES, PLUGINS, TRANSFORMS

_loaded: dict[Path, None] = {}


def register_transform(name: str, kind: type[Transform]) -> None:
    """Let specs name a subclass of `Transform`. Registering one's own name again replaces it."""
    needs = "A transform needs apply to change a tree, and undo to change a parse back."
    _register(name, kind, Transform, TRANSFORMS, needs)


def register_model(name: str, kind: type[Model]) -> None:
    """Let `evaluate`, `-m` and the app name a subclass of `Model`, as `register_transform` does."""
    _register(name, kind, Model, MODELS, "A model needs train, which returns a parser.")


def _register(name: str, kind: type, base: type, registry: Registry[Any], needs: str) -> None:
    """Transforms and models share their names, since a column of scores may be either."""
    if not (isinstance(name, str) and re.fullmatch(r"\w[\w-]*", name)):
        raise ExplorerError(
            f"A spec cannot spell the name “{name}”. Use letters, digits, _ and - only."
        )
    is_replacing = name in PLUGINS and name in registry
    if not is_replacing and name in (*NAMED_PIPELINES, *TRANSFORMS, *MODELS):
        owner = "your" if name in PLUGINS else "the explorer's"
        others = "models" if name in MODELS else "transforms"
        raise ExplorerError(f"The name “{name}” is taken by one of {owner} own {others}.")
    if not (isinstance(kind, type) and issubclass(kind, base)):
        raise ExplorerError(f"“{name}” must be given a subclass of {base.__name__}, not {kind!r}.")
    if missing := sorted(getattr(kind, "__abstractmethods__", ())):
        raise ExplorerError(f"“{name}” has no {' and no '.join(missing)} method. {needs}")
    with blaming(f"The options of “{name}” cannot be read"):
        options_of(kind)
    for option in inspect.signature(kind).parameters.values():
        is_starred = option.kind in (option.VAR_POSITIONAL, option.VAR_KEYWORD)
        if option.default is option.empty and not is_starred:
            raise ExplorerError(f"The option “{option.name}” of “{name}” needs a default.")
    registry[name] = PLUGINS[name] = kind


def load_plugins(paths: Iterable[Path]) -> None:
    """Run each file, which registers its transforms or models. Only the command line does this."""
    sources: dict[str, Path] = {}
    for path in {path.resolve(): path for path in paths}.values():
        before = dict(PLUGINS)
        _run(path)
        _loaded[path.resolve()] = None
        names = [name for name, kind in PLUGINS.items() if before.get(name) is not kind]
        if not names:
            raise ExplorerError(
                f"{path} registers no transform and no model. Call register_transform or "
                "register_model in it."
            )
        for name in names:
            if sources.setdefault(name, path) != path:
                raise ExplorerError(f"{path}: the name “{name}” is taken by {sources[name]}.")


def plugin_files() -> list[Path]:
    """Return the files that `load_plugins` has run, so that another process can run them too."""
    return list(_loaded)


def _run(path: Path) -> None:
    try:
        code = compile(path.read_bytes(), str(path), "exec", dont_inherit=True)
    except OSError as error:
        raise ExplorerError(f"Cannot read the plugin {path}: {error.strerror}.") from None
    except (SyntaxError, ValueError) as error:
        line = f", line {error.lineno}" if isinstance(error, SyntaxError) and error.lineno else ""
        raise ExplorerError(f"The plugin is not Python: {error.args[0]} ({path}{line}).") from None
    module = ModuleType(f"plugin {path}")
    module.__file__ = str(path)
    vars(module)["print"] = partial(print, file=sys.stderr)  # standard output is for results
    sys.modules[module.__name__] = module  # dataclasses look their annotations up there
    try:
        exec(code, vars(module))
    except (Exception, SystemExit) as error:
        raise ExplorerError(f"The plugin failed to load: {cause_of(error)}") from error
