"""Gondzio's centrality correctors, which lengthen a short step.

A step is short because a few products xᵢsᵢ reach 0 long before the others. A corrector looks at a
somewhat longer step, and asks the Newton system to bring its outlying products back towards μ.
It reuses the factor, so it costs one more solve.
"""

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.loops import Span, entries, loop, range_of
from psipm_core.result import Safeguard
from psipm_core.solver.safeguards.damping import overshoots
from psipm_core.solver.step import Move
from psipm_core.solver.steps.mehrotra import Corrector

MOST_CORRECTORS = 3
LONG_ENOUGH = 0.45  # a step of this length needs no corrector
EXTENSION = 0.3  # how much longer the step is that a corrector aims for
LOW, HIGH = 0.1, 10  # products between these multiples of μ are left alone
LEAST_GAIN = 1.03  # in the product of the two step lengths, for a corrector to be accepted


def recentre(corrector: Corrector, move: Move) -> tuple[Corrector, Move]:
    """Add correctors to a short `move`, for as long as each makes it longer."""
    xi_mu = None
    for _ in range(MOST_CORRECTORS):
        if min(move.primal, move.dual) >= LONG_ENOUGH:
            break
        xi_mu = _corrected(corrector.xi_mu() if xi_mu is None else xi_mu, corrector, move)
        trial = corrector.move(xi_mu.copy())
        longer = trial.primal * trial.dual >= LEAST_GAIN * move.primal * move.dual
        if not longer or overshoots(corrector.point, trial):
            break
        move = trial.marked(Safeguard.RECENTRED, *move.safeguards)
    return corrector, move


def _corrected(xi_mu: Floats, corrector: Corrector, move: Move) -> Floats:
    point, direction = corrector.point, move.direction
    primal, dual = min(move.primal + EXTENSION, 1), min(move.dual + EXTENSION, 1)
    mu = max(point.mu_after(direction, primal, dual), corrector.target)
    given = float(primal), float(dual), mu, point.x, point.s, direction.x, direction.s
    range_of(len(xi_mu)).run(_correct, *given, xi_mu)
    return xi_mu


@loop()
def _correct(
    span: Span,
    primal: float,
    dual: float,
    mu: float,
    x: Floats,
    s: Floats,
    dx: Floats,
    ds: Floats,
    xi_mu: Floats,
) -> None:
    for i in entries(span):
        product = (x[i] + primal * dx[i]) * (s[i] + dual * ds[i])
        wanted = np.minimum(np.maximum(product, LOW * mu), HIGH * mu)
        xi_mu[i] += np.maximum(wanted - product, -HIGH * mu)
