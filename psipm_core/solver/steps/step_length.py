"""The longest step that keeps x and s positive."""

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.loops import Span, entries, least, loop, range_of
from psipm_core.solver.state.iterate import Iterate
from psipm_core.solver.state.point import Point
from psipm_core.solver.step import Move


def step_to_boundary(iterate: Iterate, direction: Point, share: float) -> Move:
    """The given share of the way to where a variable would reach 0, and at most a whole step."""
    point = iterate.point
    primal, dual = _longest(point.x, direction.x, share), _longest(point.s, direction.s, share)
    return Move(direction, primal, dual)


def _longest(values: Floats, change: Floats, share: float) -> float:
    return length_for(range_of(len(values)).run(_least_rate, values, change)[0], share)


def length_for(rate: float, share: float) -> float:
    """The step length for a variable that changes by `rate` times its value in a whole step."""
    return share / max(-rate, share)


@loop(min)
def _least_rate(span: Span, values: Floats, change: Floats) -> tuple[float]:
    rate = np.inf
    for i in entries(span):
        rate = least(rate, change[i] / values[i])
    return (rate,)
