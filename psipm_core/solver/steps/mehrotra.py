"""The predictor-corrector step of the paper's experiments."""

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.parallel import map_blocks
from psipm_core.result import Safeguard
from psipm_core.solver.iterate import Point
from psipm_core.solver.newton import NewtonSystem
from psipm_core.solver.steps.step_length import Move, step_to_boundary, trimmed

TO_BOUNDARY = 0.995
RUNAWAY = 100  # a corrector that multiplies μ by more than this has gone wrong
TRIMMING_STEPS = 40  # proximal steps; a run that is still going then takes exact steps only


def predictor_corrector(system: NewtonSystem) -> Move:
    point = system.iterate.point
    sigma, reach, second_order = _predicted(system)

    def corrected(share: float) -> Move:
        aim = sigma * point.mu
        xi_mu = map_blocks(
            lambda x, s, dx_ds: aim - x * s - share * dx_ds, point.x, point.s, second_order
        )
        return _along(system, system.direction(xi_mu), TO_BOUNDARY)

    move = corrected(1.0)
    if system.settings.safeguards and point.mu_after(*move) > RUNAWAY * point.mu:
        # The second-order term is that of a whole predictor step, and this one was tiny.
        system.work.safeguards |= {Safeguard.DAMPED}
        return corrected(reach)
    return move


def _predicted(system: NewtonSystem) -> tuple[float, float, Floats]:
    """Aim for μ = 0. Return σ, the product of the two step lengths, and Δx·Δs."""
    point = system.iterate.point
    xi_mu = map_blocks(lambda x, s: -(x * s), point.x, point.s)
    move = _along(system, system.direction(xi_mu, rough=True), 1.0)
    sigma = min(max(point.mu_after(*move) / point.mu, 0), 1) ** 3
    dx, ds = move.direction.x, move.direction.s
    return sigma, move.primal * move.dual, map_blocks(np.multiply, dx, ds, spare=dx)


def _along(system: NewtonSystem, direction: Point, share: float) -> Move:
    subproblem, point = system.iterate.subproblem, system.iterate.point
    large = subproblem.model.pattern.large
    if not (large and system.settings.safeguards and subproblem.k < TRIMMING_STEPS):
        return step_to_boundary(point, direction, share)
    move, acted = trimmed(system.iterate, direction, share)
    if acted:
        system.work.safeguards |= {Safeguard.TRIMMED}
    return move
