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
from psipm_core.linear.incidence import Ends, Index, unsigned
from psipm_core.linear.interface import LinearSolver, LinearSolveStats, Tolerance
from psipm_core.loops import Span, add_at, entries, loop, second, subtract_at
from psipm_core.solver.state.iterate import Iterate
from psipm_core.solver.state.point import Point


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
        iterate, model = self.iterate, self.iterate.subproblem.model
        arcs = *model.A.indices, self._weights
        x, s = iterate.point.x, iterate.point.s
        dx, ds = np.empty(len(x)), xi_mu

        inflow, _ = model.each_arc.gather(
            _eliminate, model.nodes, *arcs, x, iterate.xi_d, xi_mu, dx
        )
        tolerance = Tolerance(norm(iterate.xi_p), bound, rough)
        dy, self.stats, repair = self._linear_solver.solve(iterate.xi_p - inflow, tolerance)

        model.each_arc.run(_recover, *arcs, x, s, dy, dx, ds)
        if repair is not None:  # after Δs, so that it changes the products x·s and not ξ_d
            model.each_arc.run(_add_repair, *arcs, unsigned(model.pattern.edge_of_arc), repair, dx)
        return Point(dx, dy, ds)


@loop()
def _eliminate(
    span: Span,
    inflow: Floats,
    tails: Index,
    heads: Index,
    w: Floats,
    x: Floats,
    xi_d: Floats,
    xi_mu: Floats,
    p: Floats,
) -> None:
    """p = W(X⁻¹ξ_μ + ξ_d), and its `inflow` Ap."""
    for i in entries(span):
        pull = xi_mu[i] / x[i]
        if span.capped:
            pull -= xi_mu[second(i, span)] / x[second(i, span)]
        p[i] = flow = w[i] * (pull + xi_d[i])
        add_at(inflow, heads[i], flow)
        subtract_at(inflow, tails[i], flow)


@loop()
def _recover(
    span: Span,
    tails: Index,
    heads: Index,
    w: Floats,
    x: Floats,
    s: Floats,
    dy: Floats,
    dx: Floats,
    ds: Floats,
) -> None:
    """Δx and Δs, which hold p and ξ_μ on entry."""
    for i in entries(span):
        dx[i] = change = w[i] * (dy[heads[i]] - dy[tails[i]]) + dx[i]
        ds[i] = (ds[i] - s[i] * change) / x[i]
        if span.capped:
            j = second(i, span)
            dx[j], ds[j] = -change, (ds[j] + s[j] * change) / x[j]


@loop()
def _add_repair(
    span: Span, tails: Index, heads: Index, w: Floats, edges: Ends, repair: Floats, dx: Floats
) -> None:
    """`repair` is each edge's rise from its lower end to its higher."""
    for i in entries(span):
        dx[i] += w[i] * repair[edges[i]] * (2.0 * (tails[i] < heads[i]) - 1)
        if span.capped:
            dx[second(i, span)] = -dx[i]
