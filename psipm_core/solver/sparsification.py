"""The weights of the normal matrix, and the paper's rule for dropping the light ones."""

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.linear.normal_matrix import NormalMatrix
from psipm_core.loops import Span, entries, loop, second
from psipm_core.solver.state.iterate import Subproblem
from psipm_core.solver.state.point import Point


def normal_matrix(subproblem: Subproblem, point: Point, c_t: float) -> NormalMatrix:
    """A (Θ⁻¹ + ρI)⁻¹ Aᵀ + δI. An arc is kept while its weight is at least Cₜμ/(1 + ρμ)."""
    threshold = c_t * point.mu / (1 + subproblem.rho * point.mu)
    model, weights = subproblem.model, np.empty(subproblem.model.arcs)
    model.each_arc.run(_weigh, float(subproblem.rho), point.x, point.s, weights)
    return NormalMatrix.assemble(model.pattern, weights, subproblem.delta, point.mu, threshold)


@loop()
def _weigh(span: Span, rho: float, x: Floats, s: Floats, weights: Floats) -> None:
    """(Θ⁻¹ + ρI)⁻¹, where Θ⁻¹ = s/x, plus z/(u - x) on an arc with a capacity."""
    for i in entries(span):
        inverse = s[i] / x[i]
        if span.capped:
            inverse += s[second(i, span)] / x[second(i, span)]
        weights[i] = 1 / (inverse + rho)
