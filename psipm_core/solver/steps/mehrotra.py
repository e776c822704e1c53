"""Mehrotra's predictor-corrector step, which the paper's experiments use."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.parallel import map_blocks
from psipm_core.solver.iterate import Iterate, Point
from psipm_core.solver.newton import NewtonSystem
from psipm_core.solver.step import Move
from psipm_core.solver.steps.step_length import step_to_boundary

TO_BOUNDARY = 0.995
Corrector = Callable[[float], Move]  # from the weight of the second-order term


@dataclass(frozen=True)
class PredictorCorrector:
    """A safeguard may replace `step_length`, or `review` the corrected step and take another."""

    step_length: Callable[[Iterate, Point, float], Move] = step_to_boundary
    review: Callable[[Point, Move, Corrector, float], Move] | None = None

    def __call__(self, system: NewtonSystem) -> Move:
        iterate, point = system.iterate, system.iterate.point
        sigma, reach, second_order = self._predict(system)

        def correct(weight: float) -> Move:
            aim, pairs = sigma * point.mu, (point.x, point.s, second_order)
            xi_mu = map_blocks(lambda x, s, dx_ds: aim - x * s - weight * dx_ds, *pairs)
            return self.step_length(iterate, system.direction(xi_mu), TO_BOUNDARY)

        move = correct(1.0)
        return self.review(point, move, correct, reach) if self.review else move

    def _predict(self, system: NewtonSystem) -> tuple[float, float, Floats]:
        """Aim for μ = 0. Return σ, the product of the two step lengths, and Δx·Δs."""
        point = system.iterate.point
        xi_mu = map_blocks(lambda x, s: -(x * s), point.x, point.s)
        move = self.step_length(system.iterate, system.direction(xi_mu, rough=True), 1.0)
        reached = point.mu_after(move.direction, move.primal, move.dual)
        sigma = min(max(reached / point.mu, 0), 1) ** 3
        dx, ds = move.direction.x, move.direction.s
        return sigma, move.primal * move.dual, map_blocks(np.multiply, dx, ds, spare=dx)
