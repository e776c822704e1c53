"""Taking a step, and the record of it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Bools, Floats
from psipm_core.linear.interface import BreakdownError, LinearSolveStats
from psipm_core.result import Safeguard
from psipm_core.solver.state.iterate import Iterate
from psipm_core.solver.state.point import Point

RANGE = 1e150  # squares of anything larger overflow


class Move(NamedTuple):
    """What a step rule decides: a direction, and the primal and dual step lengths."""

    direction: Point
    primal: float
    dual: float
    safeguards: frozenset[Safeguard] = frozenset()

    def marked(self, *safeguards: Safeguard) -> "Move":
        return self._replace(safeguards=self.safeguards | set(safeguards))


@dataclass(frozen=True, eq=False)
class Step:
    """An iterate, and how it was reached."""

    iterate: Iterate
    kept: Bools  # the arcs in the factorized matrix
    stats: LinearSolveStats
    primal_length: float = 0.0
    dual_length: float = 0.0
    safeguards: frozenset[Safeguard] = frozenset()  # those of the step rule

    @classmethod
    def at_start(cls, iterate: Iterate, linear_solver: str) -> "Step":
        model = iterate.subproblem.model
        stats = LinearSolveStats(linear_solver=linear_solver, edges_kept=model.pattern.edges)
        return cls(iterate, np.ones(model.arcs, bool), stats)


def take_step(iterate: Iterate, move: Move, weights: Floats, stats: LinearSolveStats) -> Step:
    """The direction of `move` is overwritten."""
    point = iterate.point.moved(move.direction, move.primal, move.dual, overwrite=True)
    require_interior(point)
    reached = Iterate.at(iterate.subproblem, point)
    kept = weights >= stats.threshold if stats.threshold else np.ones(len(weights), bool)
    return Step(reached, kept, stats, move.primal, move.dual, move.safeguards)


def require_interior(point: Point) -> None:
    """Raise `BreakdownError` unless x and s are positive, and small enough to compute with."""
    if not len(point.x):
        raise BreakdownError("no arc is free to change its flow")
    sizes = point.extent.greatest_entry, float(np.abs(point.y).max()), abs(point.mu) ** 0.5
    if not all(size < RANGE for size in sizes):
        raise BreakdownError("the iterates became too large to compute with")
    if not (point.extent.least_entry > 0 and point.mu > 1 / RANGE):
        raise BreakdownError("μ fell to zero while the residuals were still large")
