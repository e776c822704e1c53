"""Start ρ and δ small, and adjust them as the run goes on.

A large ρ or δ holds the iterate back. A very small ρ allows weights of up to 1/ρ, which multiply
the rounding errors in Δy.
"""

import math

from psipm_core.arrays import norm
from psipm_core.settings import Settings
from psipm_core.solver.state.iterate import Iterate, Regularization, Size

# The paper's values slow a run down once paths are long or flows are heavy.
FIRST = Regularization(rho=1e-10, delta=1e-12)
FLOOR = 1e-16
NOTICEABLE = 0.01  # as a share of the primal residual
RHO_CEILING = 1e-4  # the paper's value; ρ is never raised above it


def first_regularization(settings: Settings) -> Regularization:
    """A value that the user changed is used as it is."""
    return Regularization(
        FIRST.rho if settings.rho == Settings.rho else settings.rho,
        FIRST.delta if settings.delta == Settings.delta else settings.delta,
    )


def adjust_regularization(before: Iterate, after: Iterate) -> Regularization:
    """ρ and δ after the step from `before` to `after`."""
    rho, delta = after.subproblem.regularization
    if rho < RHO_CEILING and _spoiled_by_rounding(before, after):
        return Regularization(min(100 * rho, RHO_CEILING), delta)
    pace = after.point.mu / before.point.mu

    def lowered(weight: float, shift: float, residual: Size, previous: Size) -> float:
        """Its term is most of the true residual, which has fallen by less than μ has."""
        holds_back = weight > FLOOR and 2 * weight * shift > residual.norm > pace * previous.norm
        return max(weight / 10, FLOOR) if holds_back else weight

    # After a short dual step, δ's term looks small even where it takes up all of the primal step.
    if delta > FIRST.delta and _primal_residual_stays(before, after):
        delta = max(delta / 100, FIRST.delta)
    return Regularization(
        lowered(rho, after.norms.x_shift, after.dual_size, before.dual_size),
        lowered(delta, norm(after.y_shift), after.primal_size, before.primal_size),
    )


def _primal_residual_stays(before: Iterate, after: Iterate) -> bool:
    """It fell by less than half, and δ's term is a noticeable part of it."""
    residual, term = after.primal_size.norm, after.subproblem.delta * norm(after.y_shift)
    return NOTICEABLE * residual < term and 2 * residual > before.primal_size.norm


def _spoiled_by_rounding(before: Iterate, after: Iterate) -> bool:
    """A step should lower ξ_p. This one doubled it, to more than any linear solver aims for."""
    error = norm(after.xi_p)
    allowed = max(2 * norm(before.xi_p), before.point.mu * math.sqrt(len(before.xi_p)))
    return error > allowed and error > 1e-14 * norm(after.point.x)
