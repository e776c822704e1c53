"""The safeguard that lets go of the anchor when the proximal terms hold the iterate back."""

from dataclasses import replace

from psipm_core.arrays import Floats, norm
from psipm_core.result import Safeguard
from psipm_core.settings import Settings
from psipm_core.solver.iterate import Iterate, Subproblem

FLOOR = 1e-12


def releases(before: Iterate, after: Iterate, settings: Settings) -> frozenset[Safeguard]:
    """Which of ρ and δ to lower after the step from `before` to `after`.

    One is lowered when its proximal term is most of the true residual, and that residual has
    fallen by less than μ has.
    """
    if not settings.safeguards:
        return frozenset()
    pace = after.point.mu / before.point.mu

    def holds_back(weight: float, shift: float, residual: Floats, previous: Floats) -> bool:
        size = norm(residual)
        return weight > FLOOR and 2 * weight * shift > size > pace * norm(previous)

    acts = set()
    if holds_back(after.subproblem.rho, after.norms.x_shift, after.true_dual, before.true_dual):
        acts.add(Safeguard.RHO_RELEASED)
    if holds_back(
        after.subproblem.delta, norm(after.y_shift), after.true_primal, before.true_primal
    ):
        acts.add(Safeguard.DELTA_RELEASED)
    return frozenset(acts)


def next_subproblem(iterate: Iterate, acts: frozenset[Safeguard]) -> Iterate:
    """Move the anchor to `iterate`, which starts the next proximal step."""
    old, point = iterate.subproblem, iterate.point
    rho = max(old.rho / 10, FLOOR) if Safeguard.RHO_RELEASED in acts else old.rho
    delta = max(old.delta / 10, FLOOR) if Safeguard.DELTA_RELEASED in acts else old.delta
    return replace(iterate, subproblem=Subproblem(old.model, point, rho, delta, old.k + 1))
