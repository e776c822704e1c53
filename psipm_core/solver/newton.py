"""The Newton system at one iterate: factorized once, solved for one or two right-hand sides."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from psipm_core.arrays import Bools, Floats, norm
from psipm_core.linear.cg import conjugate_gradients
from psipm_core.linear.laplacian import Factorization, Laplacian
from psipm_core.linear.selection import sturdier_backend
from psipm_core.parallel import map_blocks, run_parallel
from psipm_core.result import Safeguard
from psipm_core.settings import Settings
from psipm_core.solver.iterate import Iterate, Point
from psipm_core.solver.safeguards.repair import Repair
from psipm_core.solver.sparsification import arc_weights, normal_matrix, reconnected, threshold

CG_LIMIT = 1000  # for the published method, which has nothing to fall back on
PATIENCE = 150  # CG steps, past which a factor is no use as a preconditioner
REFINEMENT_LIMIT = 30  # for an exact factor of the whole matrix, where only rounding is left
DIAGONAL_LIFT = 1e-14  # keeps pivots positive when δ is lost in rounding


@dataclass
class LinearSolveStats:
    """What solving a Newton system took."""

    kept: Bools
    edges_kept: int
    linear_solver: str
    factor_nonzeros: int = 0
    cg_steps: int = 0
    error: float = 0.0  # ‖ζ‖ of the last solve
    safeguards: frozenset[Safeguard] = frozenset()


class NewtonSystem:
    def __init__(self, iterate: Iterate, backend: Factorization, settings: Settings) -> None:
        self.iterate, self._backend, self.settings = iterate, backend, settings
        subproblem = iterate.subproblem
        self._weights = arc_weights(subproblem, iterate.point)
        least = threshold(iterate.point.mu, subproblem.rho, settings.c_t)
        kept = self._weights >= least
        self._sparsified = not kept.all()
        wanted = (0.0, least) if self._sparsified else (0.0,)
        matrices = [partial(normal_matrix, subproblem, self._weights, cut) for cut in wanted]
        built = run_parallel(matrices, len(kept))
        self.full, self.sparse = built[0], built[-1]
        self.work = LinearSolveStats(kept, int(np.count_nonzero(self.sparse.weights)), backend.name)
        self._repair: Repair | None = None
        self._prepare()
        self._dy = np.zeros(subproblem.model.nodes)

    def direction(self, xi_mu: Floats, *, rough: bool = False) -> Point:
        """Solve for (Δx, Δy, Δs), given the right-hand side of SΔx + XΔs = ξ_μ.

        Only the matrix is sparsified: the right-hand side and Δx use every arc. A `rough`
        direction only guides the next, and is never stepped along. `xi_mu` may be overwritten.
        """
        iterate, model = self.iterate, self.iterate.subproblem.model
        x, s, weights = iterate.point.x, iterate.point.s, self._weights
        push = model.fold(map_blocks(np.divide, xi_mu, x))
        push = map_blocks(
            lambda p, xi_d, w: w * (p + xi_d), push, iterate.xi_d, weights, spare=push
        )
        rhs = iterate.xi_p - model.A.inflows(push)
        self._dy = (
            self._solve_by_pcg(rhs, rough) if self.settings.safeguards else self._published(rhs)
        )
        dx = model.A.of_rises(lambda rise, w, p: w * rise + p, self._dy, weights, push, spare=push)
        ds = map_blocks(
            lambda xi, s, dx, x: (xi - s * dx) / x, xi_mu, s, model.spread(dx), x, spare=xi_mu
        )
        if not rough:
            error = self.full @ self._dy - rhs
            if self._repair:  # after Δs, so that it shows in the products and not the dual residual
                dx, error = self._repair.apply(dx, weights, error)
                self.work.safeguards |= {Safeguard.REPAIRED}
            self.work.error = norm(error)
        return Point(model.spread(dx), self._dy, ds)

    def _prepare(self) -> None:
        if not self.settings.safeguards:
            self._factorize(self.sparse)
        elif self._backend.exact or self.settings.step_rule != "mehrotra":
            # Repair is for where CG does the real work. Algorithm 2 has its own bound on the error.
            self._factorize(reconnected(self.sparse, self.full, None))
        else:
            self._repair = Repair(self.iterate, self.full)
            matrix = reconnected(self.sparse, self.full, self._repair.backbone.edges)
            typical = self.iterate.point.mu  # x/s is μ/s², and s is then about a cost
            self._factorize(replace(matrix, backbone=self._repair.backbone, typical=typical))

    def _factorize(self, matrix: Laplacian) -> None:
        if self.settings.safeguards:
            matrix = replace(matrix, shift=matrix.shift + DIAGONAL_LIFT * matrix.diagonal)
        self.work.factor_nonzeros = self._backend.update(matrix)
        self.work.linear_solver = self._backend.name

    def _published(self, rhs: Floats) -> Floats:
        """Solve the sparsified system itself: directly, or by CG to a relative 0.1 μ."""
        if self._backend.exact:
            return self._backend.solve(rhs)
        relative = min(max(0.1 * self.iterate.point.mu, 1e-15), 0.1)
        return self._cg(self.sparse, rhs, np.zeros(len(rhs)), relative * norm(rhs), CG_LIMIT)[0]

    def _solve_by_pcg(self, rhs: Floats, rough: bool) -> Floats:
        """Solve the unsparsified system by CG, with the factor as its preconditioner."""
        slack = 0.01 * self.iterate.point.mu * np.sqrt(len(rhs))
        target = max(0.1 * min(norm(rhs), norm(self.iterate.xi_p) + slack), 1e-16 * norm(rhs))
        if self._repair:
            target = max(target, self._repair.target(rhs, rough=rough))
        dy, converged = self._refine(rhs, target)
        sturdier = sturdier_backend(self._backend)
        if converged or (sturdier is self._backend and not self._sparsified):
            return dy
        self.work.safeguards |= {Safeguard.RESTORED}
        self._sparsified, self._backend = False, sturdier
        self._factorize(self.full)
        return self._refine(rhs, target)[0]

    def _refine(self, rhs: Floats, target: float) -> tuple[Floats, bool]:
        exact = self._backend.exact
        if self._sparsified:
            self.work.safeguards |= {Safeguard.REFINED}
        elif exact:
            return self._cg(self.full, rhs, self._backend.solve(rhs), target, REFINEMENT_LIMIT)
        return self._cg(self.full, rhs, self._dy, target, PATIENCE if exact else 2 * PATIENCE)

    def _cg(
        self, matrix: Laplacian, rhs: Floats, start: Floats, target: float, limit: int
    ) -> tuple[Floats, bool]:
        if self.settings.step_rule == "path-following":
            target = min(target, self.settings.c_inexact * self.iterate.point.complementarity)
        measure = self._repair.left_over if self._repair else norm
        solution = conjugate_gradients(
            matrix, self._backend.solve, rhs, start, target, limit, measure
        )
        self.work.cg_steps += solution.steps
        return solution.vector, solution.converged
