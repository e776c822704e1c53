"""Shorten the few entries of a direction that would otherwise shorten the whole step.

Among many arcs, a handful always reach their bounds early. Shortening them adds to the residuals,
so it goes only as far as leaves the step most of its gain there.
"""

import numpy as np

from psipm_core.arrays import Floats, Ints, total_size
from psipm_core.parallel import blockwise
from psipm_core.result import Safeguard
from psipm_core.solver.iterate import Iterate, Point
from psipm_core.solver.step import Move
from psipm_core.solver.steps.step_length import length_for, step_to_boundary

TRIMMING_STEPS = 40  # proximal steps; a run that is still going then takes exact steps only
OUTLIERS = 0.002  # the share of the variables that may not hold the others back
TRIMMED_TO = 0.9  # of the way to its bound
SETBACK = 0.1  # the most of a step's gain in a residual that trimming may give back
LARGEST_CUT = 10  # of one entry, as a multiple of the residual's largest entry
SAMPLE = 10_000  # variables from which the outliers' limit is estimated
GOOD_ENOUGH = 0.9  # a step of this length is not worth the error that trimming brings


def trimmed_step(iterate: Iterate, direction: Point, share: float) -> Move:
    """As `step_to_boundary`, but the entries that block first are shortened in `direction`."""
    if iterate.subproblem.k >= TRIMMING_STEPS:
        return step_to_boundary(iterate, direction, share)
    model, point = iterate.subproblem.model, iterate.point
    primal, held = _past_outliers(point.x, direction.x, share, iterate.true_primal)
    if len(model.bounded) and len(held):  # a flow and the room above it must move together
        rooms, flows = held[held >= model.arcs], direction.x[: model.arcs]
        flows[model.bounded[rooms - model.arcs]] = -direction.x[rooms]
        direction.x[model.arcs :] = -flows[model.bounded]
    dual, also_held = _past_outliers(point.s, direction.s, share, iterate.true_dual)
    acted = [Safeguard.TRIMMED] if len(held) or len(also_held) else []
    return Move(direction, primal, dual, frozenset(acted))


def _past_outliers(
    values: Floats, change: Floats, share: float, residual: Floats
) -> tuple[float, Ints]:
    stride = max(1, len(values) // SAMPLE) | 1
    sample = change[::stride] / values[::stride]
    length = length_for(_ranked(sample, int(OUTLIERS * len(sample))), share)

    def blocking(block: slice) -> tuple[float, Ints, Floats, Floats]:
        rates = change[block] / values[block]
        held = np.flatnonzero(rates < -TRIMMED_TO / length)
        return rates.min(), block.start + held, rates[held], values[block][held]

    fastest, *found = zip(*blockwise(blocking, len(values)), strict=True)
    if (safe := length_for(float(np.min(fastest)), share)) >= GOOD_ENOUGH:
        return safe, np.zeros(0, np.intp)
    held, rates, sizes = (np.concatenate(parts) for parts in found)
    budget, largest = SETBACK * total_size(residual), LARGEST_CUT * np.abs(residual).max()
    while length > safe:
        cuts = sizes * (-TRIMMED_TO / length - rates)
        if cuts.sum() <= budget and cuts.max(initial=0) <= largest:
            break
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
