"""The longest step that keeps x and s positive."""

from psipm_core.solver.iterate import Iterate, Point
from psipm_core.solver.step import Move


def step_to_boundary(iterate: Iterate, direction: Point, share: float) -> Move:
    """The given share of the way to where a variable would reach 0, and at most a whole step."""
    point = iterate.point
    primal = length_for(float((direction.x / point.x).min()), share)
    return Move(direction, primal, length_for(float((direction.s / point.s).min()), share))


def length_for(rate: float, share: float) -> float:
    """The step length for a variable that changes by `rate` times its value in a whole step."""
    return share / max(-rate, share)
