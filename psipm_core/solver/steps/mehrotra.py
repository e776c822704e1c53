"""Mehrotra's predictor-corrector step, which the paper's experiments use."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.loops import Span, entries, loop, range_of
from psipm_core.solver.newton import NewtonSystem
from psipm_core.solver.state.iterate import Iterate
from psipm_core.solver.state.point import Point
from psipm_core.solver.step import Move
from psipm_core.solver.steps.step_length import step_to_boundary

TO_BOUNDARY = 0.995  # the share of the longest possible step that is taken
StepLength = Callable[[Iterate, Point, float], Move]


@dataclass(frozen=True, eq=False)
class Corrector:
    """The second direction of a step, with ξ_μ = σμ - XS - ΔX·ΔS from the predictor's Δx and Δs."""

    system: NewtonSystem
    step_length: StepLength
    target: float  # σμ
    second_order: Floats  # ΔX·ΔS
    predictor_reach: float  # the product of the predictor's two step lengths

    @property
    def point(self) -> Point:
        return self.system.iterate.point

    def xi_mu(self) -> Floats:
        return _xi_mu(self.point, self.target, self.second_order)

    def move(self, xi_mu: Floats | None = None) -> Move:
        """Solve for the direction and find its step lengths. A given `xi_mu` is overwritten."""
        direction = self.system.direction(self.xi_mu() if xi_mu is None else xi_mu)
        return self.step_length(self.system.iterate, direction, TO_BOUNDARY)


Revision = Callable[[Corrector, Move], tuple[Corrector, Move]]


@dataclass(frozen=True, kw_only=True)
class PredictorCorrector:
    """The defaults are the published step. The fields are the places where a safeguard can act."""

    step_length: StepLength = step_to_boundary
    least_target: Callable[[Iterate], float] = lambda _: 0.0  # for σμ
    revisions: tuple[Revision, ...] = ()  # each may replace the corrected move with a better one

    def __call__(self, system: NewtonSystem) -> Move:
        corrector = self._predict(system)
        move = corrector.move()
        for revise in self.revisions:
            corrector, move = revise(corrector, move)
        return move

    def _predict(self, system: NewtonSystem) -> Corrector:
        """Aim for μ = 0. The further that step gets, the smaller σ is."""
        iterate, point = system.iterate, system.iterate.point
        move = self.step_length(iterate, system.direction(_xi_mu(point, 0.0), rough=True), 1.0)
        reached = point.mu_after(move.direction, move.primal, move.dual)
        sigma = min(max(reached / point.mu, 0), 1) ** 3
        target = max(sigma * point.mu, self.least_target(iterate))
        second_order = move.direction.x
        range_of(len(second_order)).run(_multiply, second_order, move.direction.s)
        return Corrector(system, self.step_length, target, second_order, move.primal * move.dual)


def _xi_mu(point: Point, target: float, second_order: Floats | None = None) -> Floats:
    xi_mu = np.empty(len(point.x))
    range_of(len(xi_mu)).run(_shortfall, float(target), point.x, point.s, second_order, xi_mu)
    return xi_mu


@loop()
def _shortfall(
    span: Span, target: float, x: Floats, s: Floats, second_order: Floats | None, xi_mu: Floats
) -> None:
    for i in entries(span):
        shortfall = target - x[i] * s[i]
        xi_mu[i] = shortfall if second_order is None else shortfall - second_order[i]


@loop()
def _multiply(span: Span, dx: Floats, ds: Floats) -> None:
    for i in entries(span):
        dx[i] *= ds[i]
