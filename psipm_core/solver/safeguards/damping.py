"""Scale the corrector back when it overshoots.

The corrector assumes a full predictor step. After a short one, its second-order term is too large.
"""

from psipm_core.result import Safeguard
from psipm_core.solver.iterate import Point
from psipm_core.solver.step import Move
from psipm_core.solver.steps.mehrotra import Corrector

OVERSHOOT = 100  # a corrector that multiplies μ by more than this has gone wrong


def damp(point: Point, move: Move, correct: Corrector, reach: float) -> Move:
    """`reach` is the product of the predictor's two step lengths."""
    if not point.mu_after(move.direction, move.primal, move.dual) > OVERSHOOT * point.mu:
        return move
    damped = correct(reach)
    return damped._replace(safeguards=damped.safeguards | {Safeguard.DAMPED})
