"""Read a JSON file that names its format and version, and say what is wrong with a bad one."""

import json
from collections.abc import Callable
from typing import Any, TypeVar

from explorer.errors import ExplorerError

_Thing = TypeVar("_Thing")


def read_stored(
    text: str | bytes,
    name: str,
    title: str,
    format: str,
    version: int,
    build: Callable[[dict[str, Any]], _Thing],
) -> _Thing:
    """Return what `build` makes of the JSON, none of which it may trust.

    Errors call the file `name`, and what it should hold `title`.
    """
    try:
        stored = json.loads(text)
    except (ValueError, RecursionError) as error:
        if format not in str(text[:100]):
            raise ExplorerError(f"{name} is not a saved {title}.") from None
        raise ExplorerError(f"{name} is damaged, perhaps cut short: {error}.") from None
    if not isinstance(stored, dict) or stored.get("format") != format:
        raise ExplorerError(f"{name} is not a saved {title}.")
    found = stored.get("version")
    if isinstance(found, int) and found > version:
        raise ExplorerError(
            f"{name} has version {found} of the format, and this program reads version "
            f"{version}. Upgrade Treebank Explorer, or train the model again."
        )
    try:
        require(found == version, "its version is unknown")
        return build(stored)
    except KeyError as error:
        raise ExplorerError(f"{name} is damaged: it has no {error}.") from None
    except (ExplorerError, ValueError, TypeError, ArithmeticError) as error:
        raise ExplorerError(f"{name} is damaged: {str(error).rstrip('.')}.") from None


def require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)
