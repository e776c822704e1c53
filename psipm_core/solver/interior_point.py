"""The inner loop: an inexact, infeasible interior point method on one subproblem."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from psipm_core.arrays import extremes
from psipm_core.linear.laplacian import BreakdownError, Factorization
from psipm_core.settings import Settings
from psipm_core.solver.iterate import Iterate, Point
from psipm_core.solver.newton import LinearSolveStats, NewtonSystem
from psipm_core.solver.steps.mehrotra import predictor_corrector
from psipm_core.solver.steps.path_following import Neighbourhood
from psipm_core.solver.steps.step_length import Move

INNER_LIMIT = 50
RANGE = 1e150  # squares of anything larger overflow


@dataclass(frozen=True, eq=False)
class Step:
    """An iterate, and how it was reached."""

    iterate: Iterate
    work: LinearSolveStats
    primal_length: float = 0.0
    dual_length: float = 0.0


def interior_point(iterate: Iterate, backend: Factorization, settings: Settings) -> Iterator[Step]:
    """Algorithm 2. Yield Newton steps from `iterate`; the caller stops when it has enough."""
    if not iterate.subproblem.k:
        _require_interior(iterate.point)
    rule = predictor_corrector
    if settings.step_rule == "path-following":
        rule = Neighbourhood.around(iterate, settings).step
    for _ in range(INNER_LIMIT):
        step = _step(NewtonSystem(iterate, backend, settings), rule)
        iterate = step.iterate
        yield step


def _step(system: NewtonSystem, rule: Callable[[NewtonSystem], Move]) -> Step:
    move, before = rule(system), system.iterate
    point = before.point.moved(*move, spent=True)
    _require_interior(point)
    return Step(Iterate.at(before.subproblem, point), system.work, move.primal, move.dual)


def _require_interior(point: Point) -> None:
    if not len(point.x):
        raise BreakdownError("no arc is free to change its flow")
    (least_x, most_x), (least_s, most_s) = extremes(point.x), extremes(point.s)
    if not all(most < RANGE for most in (most_x, np.abs(point.y).max(), most_s)):
        raise BreakdownError("the iterates grew beyond the range of floating point")
    if not (least_x > 0 and least_s > 0 and point.mu > 1 / RANGE):
        raise BreakdownError("μ collapsed to zero before the residuals did")
