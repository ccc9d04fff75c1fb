"""A result's key in a cache is derived from the call that computes it.

Nobody lists by hand what a result depends on, so a new argument or field cannot leave a stale one.
"""

import hashlib
import inspect
import weakref
from collections.abc import Hashable, Mapping
from dataclasses import fields, is_dataclass
from functools import partial
from typing import Any

_LONGEST_TEXT = 200


def key_of(value: Any) -> Hashable:
    """Return a key that is equal for equal calls and equal values, and holds nothing large.

    A value may name itself by a `cache_key`, as a treebank does by its digest. An object that has
    no equality of its own, such as a trained model, is known by its identity.

    >>> key_of(partial(sorted, [2, 1], reverse=True))
    ('builtins.sorted', ((2, 1),), (('reverse', True),))
    """
    if value is None or isinstance(value, int | float):
        return value
    if isinstance(value, str):
        return value if len(value) <= _LONGEST_TEXT else _digest(value.encode(errors="replace"))
    if isinstance(value, partial):
        return key_of(value.func), key_of(value.args), key_of(dict(sorted(value.keywords.items())))
    if inspect.ismethod(value):
        return key_of(value.__self__), value.__name__
    if inspect.isroutine(value) or inspect.isclass(value):
        return _name_of(value)
    if isinstance(value, weakref.ref):  # it is part of a key already
        return value
    if hasattr(value, "cache_key"):
        return key_of(value.cache_key)
    if type(value).__eq__ is object.__eq__:  # type: ignore[comparison-overlap]
        return weakref.ref(value)  # once the object is gone, no other key equals this
    if is_dataclass(value):
        return _name_of(type(value)), *(key_of(getattr(value, one.name)) for one in fields(value))
    if isinstance(value, Mapping):
        return tuple(map(key_of, value.items()))
    if isinstance(value, list | tuple) and not hasattr(value, "children"):  # a tree may be deep
        return tuple(map(key_of, value))
    if isinstance(value, bytes):
        return _digest(value)
    if hasattr(value, "tobytes"):
        return value.shape, str(value.dtype), _digest(value.tobytes())
    hashable: Hashable = value
    return hashable


def _name_of(function: Any) -> str:
    if "<" in function.__qualname__:
        raise TypeError(f"{function.__qualname__} may depend on more than its arguments.")
    return f"{function.__module__}.{function.__qualname__}"


def _digest(content: bytes) -> tuple[str, str]:
    return "sha256", hashlib.sha256(content).hexdigest()
