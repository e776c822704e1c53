"""Preconditioned conjugate gradients."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats, dot, norm
from psipm_core.linear.laplacian import Laplacian
from psipm_core.loops import Span, entries, loop, range_of

LONGEST_WAIT = 6  # steps between two measurements of the residual


class CGResult(NamedTuple):
    vector: Floats
    steps: int
    converged: bool


def conjugate_gradients(
    matrix: Laplacian,
    precondition: Callable[[Floats], Floats],
    rhs: Floats,
    start: Floats,
    target: float,
    limit: int,
    measure: Callable[[Floats], float] = norm,
) -> CGResult:
    """Improve `start` until the residual's `measure` is at most `target`.

    After `limit` steps, or once rounding breaks the recurrence, the iterate with the least
    measured residual is returned. SciPy's `cg` returns the last one, which may then be NaN.
    """
    vector, residual = start.copy(), rhs - matrix @ start if start.any() else rhs.copy()
    best, first = start, measure(residual)
    least, due = first, 1
    direction, previous, steps = np.zeros(len(rhs)), np.inf, 0
    nodes = range_of(len(rhs))
    while least > target and steps < limit:
        preconditioned = precondition(residual)
        energy = dot(residual, preconditioned)
        nodes.run(_update_direction, energy / previous, direction, preconditioned)
        image = matrix @ direction
        curvature = dot(direction, image)
        if not (energy > 0 and curvature > 0):
            break
        nodes.run(_update_solution, energy / curvature, vector, direction, residual, image)
        previous, steps = energy, steps + 1
        if steps >= min(due, limit):
            if (size := measure(residual)) < least:
                best, least = vector.copy(), size
            if measure is not norm:  # another measure is costly, so it is taken less often
                due = steps + _steps_to_wait(steps, first, least, target)
    return CGResult(best, steps, least <= target)


def _steps_to_wait(steps: int, first: float, least: float, target: float) -> int:
    """Half of the steps that are left, at the pace so far."""
    if not 0 < target < least < first:
        return 1
    return int(min(steps * np.log(least / target) / np.log(first / least) / 2, steps, LONGEST_WAIT))


@loop()
def _update_direction(span: Span, share: float, direction: Floats, preconditioned: Floats) -> None:
    for i in entries(span):
        direction[i] = share * direction[i] + preconditioned[i]


@loop()
def _update_solution(
    span: Span, length: float, vector: Floats, direction: Floats, residual: Floats, image: Floats
) -> None:
    for i in entries(span):
        vector[i] += length * direction[i]
        residual[i] -= length * image[i]
