"""Scale the corrector back when it overshoots.

The corrector assumes a full predictor step. After a short one, its second-order term is too large.
"""

from dataclasses import replace

from psipm_core.result import Safeguard
from psipm_core.solver.state.point import Point
from psipm_core.solver.step import Move
from psipm_core.solver.steps.mehrotra import Corrector

OVERSHOOT = 10  # a corrector that multiplies μ by more than this has gone wrong


def damp(corrector: Corrector, move: Move) -> tuple[Corrector, Move]:
    """After an overshoot, weigh the second-order term by how far the predictor got."""
    if not overshoots(corrector.point, move):
        return corrector, move
    damped = replace(corrector, second_order=corrector.predictor_reach * corrector.second_order)
    return damped, damped.move().marked(Safeguard.DAMPED)


def overshoots(point: Point, move: Move) -> bool:
    return point.mu_after(move.direction, move.primal, move.dual) > OVERSHOOT * point.mu
