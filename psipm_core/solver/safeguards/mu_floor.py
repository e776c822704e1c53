"""Keep μ from falling far below the residuals of the original problem.

With a large ρ or δ, each subproblem is solved long before the original problem is. μ would then
fall to nothing, and the iterate would lie so near its bounds that later steps could not move it.
"""

import math

from psipm_core.solver.state.iterate import Iterate

RATIO = 1e-13  # of μ to a typical entry of the residuals; a little above the rounding error


def mu_floor(iterate: Iterate) -> float:
    """The least μ that a step from `iterate` may aim for."""
    residual = max(iterate.dual_size.norm, iterate.primal_size.norm)
    return min(RATIO * residual / math.sqrt(len(iterate.point.x)), iterate.point.mu)
