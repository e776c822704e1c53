"""Shorten the few entries of a direction that would otherwise shorten the whole step.

Among many arcs, a handful always reach their bounds early. Shortening them adds to the residuals,
so it goes only as far as leaves the step most of its gain there.
"""

import numpy as np

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.loops import Span, entries, least, loop, range_of
from psipm_core.result import Safeguard
from psipm_core.solver.state.iterate import Iterate, Size
from psipm_core.solver.state.point import Point
from psipm_core.solver.step import Move
from psipm_core.solver.steps.step_length import length_for, step_to_boundary

TRIMMING_STEPS = 40  # proximal steps; a run that is still going then takes exact steps only
OUTLIERS = 0.002  # the share of the variables that may not hold the others back
TRIMMED_TO = 0.9  # of the way to its bound
SETBACK = 0.3  # the most of a step's gain in a residual that trimming may give back
LARGEST_CUT = 10  # of one entry, as a multiple of the residual's largest entry
BACK_OFF = 0.8  # by which a step is shortened until its cuts are small enough
SAMPLE = 10_000  # variables from which the outliers' limit is estimated
GOOD_ENOUGH = 0.9  # a step of this length is not worth the error that trimming brings


def trimmed_step(iterate: Iterate, direction: Point, share: float) -> Move:
    """As `step_to_boundary`, but the entries that block first are shortened in `direction`."""
    if iterate.subproblem.k >= TRIMMING_STEPS:
        return step_to_boundary(iterate, direction, share)
    model, point = iterate.subproblem.model, iterate.point
    primal, held = _past_outliers(point.x, direction.x, share, iterate.primal_size)
    if model.bounded and len(held):  # a flow and the room above it must move together
        rooms, flows = held[held >= model.arcs], held[held < model.bounded]
        direction.x[rooms - model.arcs] = -direction.x[rooms]
        direction.x[flows + model.arcs] = -direction.x[flows]
    dual, also_held = _past_outliers(point.s, direction.s, share, iterate.dual_size)
    acted = [Safeguard.TRIMMED] if len(held) or len(also_held) else []
    return Move(direction, primal, dual, frozenset(acted))


def _past_outliers(
    values: Floats, change: Floats, share: float, residual: Size
) -> tuple[float, Ints]:
    stride = max(1, len(values) // SAMPLE) | 1
    sample = change[::stride] / values[::stride]
    sample, rank = sample[sample < -share], int(OUTLIERS * len(sample))
    length = (
        length_for(float(np.partition(sample, rank)[rank]), share) if rank < len(sample) else 1.0
    )

    blocks = np.empty(len(values), bool)
    (fastest,) = range_of(len(values)).run(_blocking, -TRIMMED_TO / length, values, change, blocks)
    if (safe := length_for(fastest, share)) >= GOOD_ENOUGH:
        return safe, np.zeros(0, np.intp)
    held = blocks.nonzero()[0]
    sizes, changes = values[held], change[held]
    while length > safe:
        cuts = -TRIMMED_TO / length * sizes - changes
        still = cuts > 0
        held, sizes, changes, cuts = held[still], sizes[still], changes[still], cuts[still]
        small = cuts.max(initial=0) <= LARGEST_CUT * residual.largest
        if small and cuts.sum() <= SETBACK * residual.total:
            change[held] = -TRIMMED_TO / length * sizes
            return length, held
        length *= BACK_OFF
    return safe, held[:0]


@loop(min)
def _blocking(
    span: Span, limit: float, values: Floats, change: Floats, blocks: Bools
) -> tuple[float]:
    """Mark the variables that fall at a rate beyond `limit`, and find the fastest rate."""
    fastest = np.inf
    for i in entries(span):
        rate = change[i] / values[i]
        blocks[i], fastest = rate < limit, least(fastest, rate)
    return (fastest,)
