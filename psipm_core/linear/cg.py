"""Preconditioned conjugate gradients."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats, dot, norm
from psipm_core.linear.laplacian import Laplacian
from psipm_core.loops import Span, entries, loop, plus_product

# Another measure than the norm is costly. It is taken when it could have met the target, were it to
# fall as this power of the norm does, and after so many steps at the latest.
FASTEST_FALL, LONGEST_WAIT = 2, 6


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
    best, least = start, measure(residual)
    size, measured_at, measured_norm = least, 0, norm(residual) or 1.0
    direction, previous, steps = np.zeros(len(rhs)), np.inf, 0
    nodes = matrix.pattern.each_node
    while least > target and steps < limit:
        preconditioned = precondition(residual)
        energy = dot(residual, preconditioned)
        nodes.run(_update_direction, energy / previous, direction, preconditioned)
        image = matrix @ direction
        curvature = dot(direction, image)
        if not (energy > 0 and curvature > 0):
            break
        given = energy / curvature, vector, direction, residual, image
        length = math.sqrt(nodes.run(_update_solution, *given)[0])
        previous, steps = energy, steps + 1
        hopeful = size * min(length / measured_norm, 1) ** FASTEST_FALL <= target
        if measure is norm or hopeful or steps >= min(measured_at + LONGEST_WAIT, limit):
            size = length if measure is norm else measure(residual)
            measured_at, measured_norm = steps, length or 1.0
            if size < least:
                best, least = vector if size <= target else vector.copy(), size
    return CGResult(best, steps, least <= target)


@loop()
def _update_direction(span: Span, share: float, direction: Floats, preconditioned: Floats) -> None:
    for i in entries(span):
        direction[i] = share * direction[i] + preconditioned[i]


@loop(sum)
def _update_solution(
    span: Span, length: float, vector: Floats, direction: Floats, residual: Floats, image: Floats
) -> tuple[float]:
    squares = 0.0
    for i in entries(span):
        vector[i] += length * direction[i]
        residual[i] = left = residual[i] - length * image[i]
        squares = plus_product(squares, left, left)
    return (squares,)
