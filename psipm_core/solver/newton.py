"""The Newton system at one iterate, solved through the normal equations.

    ρΔx - AᵀΔy - Δs = ξ_d
          AΔx + δΔy = ξ_p + ζ
          SΔx + XΔs = ξ_μ

ζ is the error that the linear solver leaves. With W = (X⁻¹S + ρI)⁻¹ and p = W(X⁻¹ξ_μ + ξ_d):

    (A W Aᵀ + δI) Δy = ξ_p - Ap,    Δx = W AᵀΔy + p,    Δs = X⁻¹(ξ_μ - SΔx)
"""

import math

import numpy as np

from psipm_core.arrays import Floats, norm
from psipm_core.linear.interface import LinearSolver, LinearSolveStats, Tolerance
from psipm_core.parallel import map_blocks
from psipm_core.solver.iterate import Iterate, Point


class NewtonSystem:
    """`linear_solver` has been updated with the normal matrix that has these `weights`."""

    stats: LinearSolveStats  # as of the last direction

    def __init__(self, iterate: Iterate, weights: Floats, linear_solver: LinearSolver) -> None:
        self.iterate, self._weights, self._linear_solver = iterate, weights, linear_solver

    def direction(self, xi_mu: Floats, *, bound: float = math.inf, rough: bool = False) -> Point:
        """(Δx, Δy, Δs), with ‖ζ‖ ≤ `bound`. `xi_mu` may be overwritten.

        Only the matrix is sparsified: the right-hand side and Δx use every arc. A `rough`
        direction only guides the next one, and no step is taken along it.
        """
        iterate, model, weights = self.iterate, self.iterate.subproblem.model, self._weights
        x, s = iterate.point.x, iterate.point.s

        p = model.fold(map_blocks(np.divide, xi_mu, x))
        p = map_blocks(lambda p, xi_d, w: w * (p + xi_d), p, iterate.xi_d, weights, out=p)
        tolerance = Tolerance(norm(iterate.xi_p), bound, rough)
        rhs = iterate.xi_p - model.A.inflows(p)
        dy, self.stats, repair = self._linear_solver.solve(rhs, tolerance)

        dx = model.A.of_rises(lambda rise, w, p: w * rise + p, dy, weights, p, out=p)
        per_pair = xi_mu, s, model.spread(dx), x
        ds = map_blocks(lambda xi, s, dx, x: (xi - s * dx) / x, *per_pair, out=xi_mu)
        if repair is not None:  # after Δs, so that it changes the products x·s and not ξ_d
            dx = self._repaired(dx, repair)
        return Point(model.spread(dx), dy, ds)

    def _repaired(self, dx: Floats, repair: Floats) -> Floats:
        model = self.iterate.subproblem.model
        per_arc = dx, self._weights, model.rising, model.pattern.edge_of_arc
        return map_blocks(lambda dx, w, up, e: repair.take(e) * w * up + dx, *per_arc, out=dx)
