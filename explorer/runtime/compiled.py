"""How kernels are compiled: once for an install, and free of the interpreter's lock.

Numba's own cache notices changes to a kernel's file only, though it freezes constants, steps and
the fields of tuples from any file into the machine code. It also outlives an upgrade, and raises on
an entry that it cannot load. So we keep the machine code ourselves, under a digest of all that it
was compiled from. A change to any of that is a miss, and a change to anything else is not.
"""

import hashlib
import marshal
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from enum import Enum
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.caching import CompileResultCacheImpl, NullCache
from numba.core.serialize import dumps
from numba.extending import is_jitted

from explorer.runtime.writing import PARTIAL, write_file

_Function = TypeVar("_Function", bound=Callable[..., object])

MAX_FILES = 100
"""Past this many files of machine code, the oldest go. One version needs fewer than twenty."""
_LIBRARIES = {"numba", "numpy", *sys.stdlib_module_names}
"""Their versions stand for their code."""
_BUILD_SETTINGS = "BOUNDSCHECK", "OPT"
_CHECKSUM_BYTES = 32


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls. Threads run it in parallel."""
    compiled: Any = numba.njit(nogil=True)(function)
    with suppress(RuntimeError):  # no folder is writable, so each run compiles afresh
        compiled._cache = _Cache(compiled)
    return cast(_Function, compiled)


def step(function: _Function) -> _Function:
    """Compile a function that only kernels call, into its callers."""
    unwrapped: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(_Function, numba.njit(forceinline=True, **unwrapped)(function))


unsigned = cast(Callable[[int], int], numba.uint64)
"""An unsigned index needs no check for negative values, which lets a loop be vectorised."""


class _Cache(NullCache):
    """A file for each signature, which holds a checksum and a pickle. No failure raises."""

    def __init__(self, compiled: Any) -> None:
        self._compiled = compiled
        # Numba chooses the folder: beside this file or, if that is read-only, in the user's cache.
        # All kernels share it, so that a module that has moved leaves nothing out of reach.
        self._numba = CompileResultCacheImpl(kernel)
        self._folder = Path(self._numba.locator.get_cache_path(), "kernels")

    def load_overload(self, signature: object, context: Any) -> object | None:
        context.refresh()
        with suppress(Exception):
            content = self._path(signature, context.codegen()).read_bytes()
            checksum, payload = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
            if checksum == hashlib.sha256(payload).digest():  # damaged code would crash, not raise
                return cast(object, self._numba.rebuild(context, pickle.loads(payload)))
        return None

    def save_overload(self, signature: object, result: Any) -> None:
        with suppress(Exception):
            if self._numba.check_cachable(result):
                payload = dumps(self._numba.reduce(result))
                self._folder.mkdir(parents=True, exist_ok=True)
                path = self._path(signature, result.codegen)
                write_file(path, hashlib.sha256(payload).digest() + payload)
                self._drop_the_oldest()

    def _path(self, signature: object, codegen: Any) -> Path:
        versions = sys.version, numba.__version__, np.__version__
        build = codegen.magic_tuple(), [getattr(numba.config, name) for name in _BUILD_SETTINGS]
        sources = list(_sources((self._compiled, signature), (), set()))
        digest = hashlib.sha256(repr([versions, build, sources]).encode()).hexdigest()
        return self._folder / f"{self._compiled.__name__}-{digest[:32]}.nbc"

    def _drop_the_oldest(self) -> None:
        files = self._folder.iterdir()
        ours = [file for file in files if file.suffix == ".nbc" or PARTIAL.fullmatch(file.name)]
        for file in sorted(ours, key=lambda file: file.stat().st_mtime)[:-MAX_FILES]:
            file.unlink()


def _sources(value: Any, names: tuple[str, ...], seen: set[object]) -> Iterator[object]:
    """Yield all that the compiler can read through `value`, from code that mentions `names`.

    It looks at what Python has loaded and not at files, which may have changed since.
    """
    inner: Any = ()
    if is_jitted(value):
        yield sorted(value.targetoptions.items()), value.locals
        inner = [value.py_func]
    elif isinstance(value, tuple | list):
        yield len(value)
        inner = [type(value), *value]
    elif isinstance(value, numba.types.Type):
        yield value.name
        inner = [value.key]  # it leads to the class of a named tuple
    elif isinstance(value, FunctionType | ModuleType | type):
        module = value.__name__ if isinstance(value, ModuleType) else value.__module__
        yield module, value.__name__
        if module.partition(".")[0] in _LIBRARIES or (value, names) in seen:
            return
        seen.add((value, names))
        if isinstance(value, FunctionType):
            yield marshal.dumps(value.__code__, 2)  # later versions vary with reference counts
            names = tuple(_names(value.__code__))
            inner = [value.__defaults__, [cell.cell_contents for cell in value.__closure__ or ()]]
            inner += [value.__globals__[name] for name in names if name in value.__globals__]
        elif hasattr(value, "_fields"):
            inner = [value._fields, value.__new__.__defaults__]
        else:
            inner = [getattr(value, name) for name in names if hasattr(value, name)]
    else:
        yield repr(value) if isinstance(value, Enum) else pickle.dumps(value)
    for one in inner:
        yield from _sources(one, names, seen)


def _names(code: CodeType) -> Iterator[str]:
    """Yield the globals and attributes that a function mentions, in its comprehensions too."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)
