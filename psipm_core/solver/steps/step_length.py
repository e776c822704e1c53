"""How far to go along a direction."""

from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats, Ints, dot, total_size
from psipm_core.parallel import blockwise
from psipm_core.solver.iterate import Iterate, Point

OUTLIERS = 0.002  # the share of the variables that may not hold the others back
TRIMMED_TO = 0.98  # of the way to its bound
SETBACK = 0.1  # the most of a step's gain in a residual that trimming may give back
SAMPLE = 10_000  # variables from which the outliers' limit is estimated
GOOD_ENOUGH = 0.9  # a step of this length is not worth the error that trimming brings


class Move(NamedTuple):
    direction: Point
    primal: float
    dual: float


def step_to_boundary(point: Point, direction: Point, share: float) -> Move:
    """The given share of the way to where a variable would reach 0, and at most a whole step."""
    primal = _length(float((direction.x / point.x).min()), share)
    return Move(direction, primal, _length(float((direction.s / point.s).min()), share))


def trimmed(iterate: Iterate, direction: Point, share: float) -> tuple[Move, bool]:
    """As `step_to_boundary`, but the few variables that would stop the step soonest are cut in
    `direction` instead. Also say whether any was.

    Among very many arcs, a handful always block early. Cutting them short adds to the residuals,
    so it goes only as far as leaves the step most of its gain there.
    """
    model, point = iterate.subproblem.model, iterate.point
    primal, held = _past_outliers(point.x, direction.x, share, iterate.true_primal)
    if len(model.bounded) and len(held):  # a flow and the room above it must move together
        rooms, flows = held[held >= model.arcs], direction.x[: model.arcs]
        flows[model.bounded[rooms - model.arcs]] = -direction.x[rooms]
        direction.x[model.arcs :] = -flows[model.bounded]
    dual, also_held = _past_outliers(point.s, direction.s, share, iterate.true_dual)
    return Move(direction, primal, dual), bool(len(held) or len(also_held))


def _past_outliers(
    values: Floats, change: Floats, share: float, residual: Floats
) -> tuple[float, Ints]:
    stride = max(1, len(values) // SAMPLE) | 1
    sample = change[::stride] / values[::stride]
    length = _length(_ranked(sample, int(OUTLIERS * len(sample))), share)

    def blocking(block: slice) -> tuple[float, Ints, Floats, Floats]:
        rates = change[block] / values[block]
        held = np.flatnonzero(rates < -TRIMMED_TO / length)
        return rates.min(), block.start + held, rates[held], values[block][held]

    fastest, *found = zip(*blockwise(blocking, len(values)), strict=True)
    if (safe := _length(float(np.min(fastest)), share)) >= GOOD_ENOUGH:
        return safe, np.zeros(0, np.intp)
    held, rates, sizes = (np.concatenate(parts) for parts in found)
    budget = SETBACK * total_size(residual)
    while length > safe and dot(sizes, -TRIMMED_TO / length - rates) > budget:
        length *= 0.8
        still = np.flatnonzero(rates < -TRIMMED_TO / length)
        held, rates, sizes = held[still], rates[still], sizes[still]
    if length <= safe:
        return safe, held[:0]
    change[held] = -TRIMMED_TO / length * sizes
    return length, held


def _ranked(values: Floats, rank: int) -> float:
    """`sorted(values)[rank]` for a low rank, at a tenth of the time that a sort takes."""
    groups = min(4 * rank + 1, len(values))
    minima = values[: len(values) // groups * groups].reshape(-1, groups).min(axis=0)
    bound = np.sort(minima)[rank]
    below = np.sort(values[values < bound])
    return float(below[rank] if rank < len(below) else bound)


def _length(fastest: float, share: float) -> float:
    return share / max(-fastest, share)
