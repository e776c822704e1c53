"""Start ρ and δ small, and lower either one when its proximal term holds the iterate back."""

from psipm_core.arrays import Floats, norm
from psipm_core.settings import Settings
from psipm_core.solver.iterate import Iterate, Regularization

# The paper's values slow a run down once paths are long or flows are heavy.
FIRST = Regularization(rho=1e-10, delta=1e-12)
FLOOR = 1e-16


def first_regularization(settings: Settings) -> Regularization:
    """A value that the user changed is used as it is."""
    return Regularization(
        FIRST.rho if settings.rho == Settings.rho else settings.rho,
        FIRST.delta if settings.delta == Settings.delta else settings.delta,
    )


def lower_regularization(before: Iterate, after: Iterate) -> Regularization:
    """ρ and δ after the step from `before` to `after`.

    One is divided by 10 when its proximal term is most of the true residual, and that residual
    has fallen by less than μ has.
    """
    pace = after.point.mu / before.point.mu

    def lowered(weight: float, shift: float, residual: Floats, previous: Floats) -> float:
        holds_back = weight > FLOOR and 2 * weight * shift > norm(residual) > pace * norm(previous)
        return max(weight / 10, FLOOR) if holds_back else weight

    rho, delta = after.subproblem.regularization
    return Regularization(
        lowered(rho, after.norms.x_shift, after.true_dual, before.true_dual),
        lowered(delta, norm(after.y_shift), after.true_primal, before.true_primal),
    )
