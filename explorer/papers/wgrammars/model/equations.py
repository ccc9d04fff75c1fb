"""The least solution of a system x = P(x) of polynomials with positive coefficients.

The mass of a grammar is one, and so is every sum over derivations that may go round a cycle. The
method is Etessami and Yannakakis's: split the unknowns into strongly connected components, and run
Newton's method from 0 on each, lowest first.
"""

import math
from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array, eye_array
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from explorer.errors import ExplorerError
from explorer.papers.wgrammars.model.grammar import TOLERANCE

Term: TypeAlias = tuple[float, Sequence[int]]
"""A term is the log of a coefficient, and the unknowns that it multiplies."""
System: TypeAlias = Sequence[Sequence[Term]]
"""A system lists the terms of each unknown's equation."""
_Vector: TypeAlias = NDArray[np.float64]
_MAX_STEPS = 200
"""At worst, a step of Newton's method gains one bit."""
_ROUNDING = 1e-13
"""A sum that falls short of 1 by no more than this is taken for 1."""
_CRITICAL = 1 + 1e-11
"""An eigenvalue up to this is taken for 1."""


def least_solution(system: System) -> list[float]:
    """Return the log of each unknown. All must be positive, and one that is 1 gets exactly 0.

    >>> round(math.exp(least_solution([[(math.log(0.6), [0, 0]), (math.log(0.4), [])]])[0]), 9)
    0.666666667
    """
    logs = [0.0] * len(system)
    for members in _components(system):
        places = {unknown: place for place, unknown in enumerate(members)}
        own = [
            [
                (
                    log + sum(logs[factor] for factor in factors if factor not in places),
                    [places[factor] for factor in factors if factor in places],
                )
                for log, factors in system[unknown]
            ]
            for unknown in members
        ]
        for unknown, log in zip(members, _solve_component(own), strict=True):
            logs[unknown] = log
    return logs


def _log_sum(logs: Sequence[float]) -> float:
    largest = max(logs, default=-math.inf)
    if len(logs) == 1 or largest == -math.inf:
        return largest
    return largest + math.log(math.fsum(math.exp(log - largest) for log in logs))


def _components(system: System) -> Iterator[list[int]]:
    """Yield the strongly connected components, each after those that it depends on."""
    arcs = [(x, y) for x, terms in enumerate(system) for _, factors in terms for y in factors]
    ends = np.array(arcs, np.int32).reshape(-1, 2).T
    graph = csc_array((np.ones(len(arcs)), tuple(ends)), (len(system), len(system)))
    labels = connected_components(graph, connection="strong")[1].tolist()
    members: dict[int, list[int]] = {}
    for unknown, label in enumerate(labels):
        members.setdefault(label, []).append(unknown)
    needs: dict[int, set[int]] = {label: set() for label in members}
    for x, y in arcs:
        if labels[x] != labels[y]:
            needs[labels[x]].add(labels[y])
    return (members[label] for label in TopologicalSorter(needs).static_order())


def _solve_component(system: System) -> list[float]:
    degree = max(len(factors) for terms in system for _, factors in terms)
    totals = [_log_sum([log for log, _ in terms]) for terms in system]
    one_solves = all(-_ROUNDING <= total <= 2 * TOLERANCE for total in totals)
    if degree == 0:
        return [0.0] if one_solves and len(system[0]) > 1 else totals
    if one_solves and _dies_out(system):
        return [0.0] * len(system)
    # A linear solution scales with its constants, which may be too small for a float.
    constants = [log for terms in system for log, factors in terms if not factors]
    scale = max(constants) if degree == 1 else 0
    scaled = [[(log if f else log - scale, f) for log, f in terms] for terms in system]
    with np.errstate(divide="ignore"):
        logs: list[float] = (np.log(_newton(scaled, is_linear=degree == 1)) + scale).tolist()
    return logs


def _dies_out(system: System) -> bool:
    """Return whether the solution 1 is the least. It is, if no eigenvalue of P′(1) exceeds 1.

    Near an eigenvalue of 1, Newton's method finds only half the digits, and half of those in a
    component above. This test loses none.
    """
    ones = np.ones(len(system))
    sizes = _solve_linear(_evaluate(system, ones)[1] / _CRITICAL, ones)
    return sizes is not None and bool((sizes > 0).all())


def _newton(system: System, is_linear: bool) -> _Vector:
    x = np.zeros(len(system))
    for _ in range(1 if is_linear else _MAX_STEPS):
        values, slopes = _evaluate(system, x)
        if (values - x <= 1e-16 * values).all():
            break
        step = _solve_linear(slopes, values - x)
        if step is None or step.max() <= 0:  # the steps only rise, until rounding takes over
            break
        x += np.maximum(step, 0)
    if not x.any():
        raise ExplorerError("A cycle of rules has probability 1, so its derivations have no sum.")
    return x


def _evaluate(system: System, at: _Vector) -> tuple[_Vector, csc_array]:
    """Return P(x), and the matrix of its derivatives."""
    x, values = at.tolist(), np.zeros(len(system))
    rows, columns, slopes = [], [], []
    for row, terms in enumerate(system):
        for log, factors in terms:
            coefficient, numbers = math.exp(log), [x[factor] for factor in factors]
            values[row] += coefficient * math.prod(numbers)
            for place, factor in enumerate(factors):
                rows.append(row)
                columns.append(factor)
                slopes.append(coefficient * math.prod(numbers[:place] + numbers[place + 1 :]))
    return values, csc_array((slopes, (rows, columns)), (len(system), len(system)))


def _solve_linear(matrix: csc_array, constants: _Vector) -> _Vector | None:
    """Return the x for which x = matrix · x + constants, if there is just one."""
    try:
        x: _Vector = splu(eye_array(len(constants), format="csc") - matrix).solve(constants)
    except RuntimeError:  # singular
        return None
    return x
