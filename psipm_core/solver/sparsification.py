"""The weights of the normal matrix, and the paper's rule for dropping the light ones."""

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.linear.normal_matrix import NormalMatrix
from psipm_core.parallel import map_blocks
from psipm_core.solver.iterate import Point, Subproblem


def normal_matrix(subproblem: Subproblem, point: Point, c_t: float) -> NormalMatrix:
    """A (Θ⁻¹ + ρI)⁻¹ Aᵀ + δI. An arc is kept while its weight is at least Cₜμ/(1 + ρμ)."""
    threshold = c_t * point.mu / (1 + subproblem.rho * point.mu)
    weights, pattern = _arc_weights(subproblem, point), subproblem.model.pattern
    return NormalMatrix.assemble(pattern, weights, subproblem.delta, point.mu, threshold)


def _arc_weights(subproblem: Subproblem, point: Point) -> Floats:
    """(Θ⁻¹ + ρI)⁻¹, where Θ⁻¹ = s/x, plus z/(u - x) on an arc with a capacity."""
    inverse = subproblem.model.fold(map_blocks(np.divide, point.s, point.x), sign=1)
    return map_blocks(lambda part: 1 / (part + subproblem.rho), inverse, out=inverse)
