"""Make the cycle collector run less often while many trees are built."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


@contextmanager
def building_trees() -> Iterator[None]:
    """Slow the cycle collector, which would search a growing treebank for cycles that it lacks.

    The collector belongs to the whole process, so it is never switched off: a server's other
    threads go on making garbage. The first thread to enter puts the usual pace back.
    """
    usual = gc.get_threshold()
    is_first = 0 < usual[0] < _OBJECTS_BETWEEN_COLLECTIONS
    if is_first:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        if is_first:
            gc.set_threshold(*usual)
