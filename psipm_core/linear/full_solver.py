"""The linear solver of the automatic method, which solves the full system whatever is dropped."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from psipm_core.arrays import Floats, norm
from psipm_core.linear.cg import CGResult, conjugate_gradients
from psipm_core.linear.interface import Factorization, LinearSolveStats, Solution, Tolerance
from psipm_core.linear.laplacian import Laplacian
from psipm_core.linear.normal_matrix import NormalMatrix
from psipm_core.linear.safeguards.diagonal_lift import lift_diagonal
from psipm_core.linear.safeguards.reconnection import reconnect
from psipm_core.linear.safeguards.repair import Repair
from psipm_core.result import Safeguard

CG_LIMIT = 150  # steps, past which an exact factor of the sparsified matrix is no use
REFINEMENT_LIMIT = 30  # for an exact factor of the full matrix, where only rounding is left


class FullSolver:
    """Solves by CG, with a factor of the sparsified matrix as the preconditioner.

    It aims for an error ‖ζ‖ of a tenth of the primal residual, plus a small multiple of μ at each
    node. If CG does not get there, it factorizes the full matrix, by `fallback` if there is one,
    and returns the best solution that it then finds.
    """

    def __init__(
        self,
        factorization: Factorization,
        fallback: Callable[[], Factorization] | None = None,
        *,
        repair: bool = False,
    ) -> None:
        self._factorization, self._fallback, self._repairs = factorization, fallback, repair
        self._first = factorization, fallback

    @property
    def name(self) -> str:
        return self._factorization.name

    def update(self, matrix: NormalMatrix) -> None:
        self._factorization, self._fallback = self._first
        self._matrix, self._sparsified = matrix, matrix.drops_arcs
        self._dy = np.zeros(matrix.full.pattern.nodes)
        self._stats = LinearSolveStats(
            linear_solver=self.name, threshold=matrix.threshold, edges_kept=matrix.edges_kept
        )
        self._repair = Repair(matrix) if self._repairs else None
        if self._repair:
            forest = self._repair.forest
            joined = reconnect(matrix, forest.edges)
            self._factorize(replace(joined, forest=forest, idle_weight=matrix.mu))
        else:
            self._factorize(reconnect(matrix))

    def solve(self, rhs: Floats, tolerance: Tolerance) -> Solution:
        target = self._target(rhs, tolerance)
        found = self._solve_by_pcg(rhs, target)
        if not found.converged and (self._sparsified or self._fallback):
            self._restore()
            found = self._solve_by_pcg(rhs, target)
        dy = self._dy = found.vector
        if tolerance.rough:
            return Solution(dy, self._stats)
        error, repair = self._matrix.full @ dy - rhs, None
        if self._repair:
            repair, error = self._repair.remove(error)
            self._note(Safeguard.REPAIRED)
        return Solution(dy, replace(self._stats, error=norm(error)), repair)

    def _target(self, rhs: Floats, tolerance: Tolerance) -> float:
        slack = 0.01 * self._matrix.mu * np.sqrt(len(rhs))
        target = max(0.1 * min(norm(rhs), tolerance.primal_residual + slack), 1e-16 * norm(rhs))
        if self._repair:
            target = max(target, self._repair.target(rhs, tolerance))
        return float(min(target, tolerance.bound))

    def _solve_by_pcg(self, rhs: Floats, target: float) -> CGResult:
        factorization = self._factorization
        start, limit = self._dy, CG_LIMIT if factorization.exact else 2 * CG_LIMIT
        if self._sparsified:
            self._note(Safeguard.REFINED)
        elif factorization.exact:
            start, limit = factorization.solve(rhs), REFINEMENT_LIMIT
        measure = self._repair.left_over if self._repair else norm
        found = conjugate_gradients(
            self._matrix.full, factorization.solve, rhs, start, target, limit, measure
        )
        self._stats = replace(self._stats, cg_steps=self._stats.cg_steps + found.steps)
        return found

    def _restore(self) -> None:
        """Factorize the full matrix, since CG was too slow."""
        if self._fallback:
            self._factorization, self._fallback = self._fallback(), None
        self._sparsified = False
        self._note(Safeguard.RESTORED)
        self._factorize(self._matrix.full)

    def _factorize(self, matrix: Laplacian) -> None:
        nonzeros = self._factorization.update(lift_diagonal(matrix))
        self._stats = replace(self._stats, linear_solver=self.name, factor_nonzeros=nonzeros)

    def _note(self, safeguard: Safeguard) -> None:
        self._stats = replace(self._stats, safeguards=self._stats.safeguards | {safeguard})
