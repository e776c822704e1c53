"""The paper's linear solver, which solves the sparsified system in place of the full one."""

from dataclasses import replace

import numpy as np

from psipm_core.arrays import Floats, norm
from psipm_core.linear.cg import conjugate_gradients
from psipm_core.linear.interface import Factorization, LinearSolveStats, Solution, Tolerance
from psipm_core.linear.normal_matrix import NormalMatrix

CG_LIMIT = 1000


class SparsifiedSolver:
    """Solves directly, or by CG to a relative residual of 0.1 μ.

    The error ζ is that of the dropped arcs. Nothing but `tolerance.bound` limits it.
    """

    def __init__(self, factorization: Factorization) -> None:
        self._factorization = factorization

    @property
    def name(self) -> str:
        return self._factorization.name

    def update(self, matrix: NormalMatrix) -> None:
        self._matrix = matrix
        self._stats = LinearSolveStats(
            factor_nonzeros=self._factorization.update(matrix.sparsified),
            linear_solver=self.name,
            threshold=matrix.threshold,
            edges_kept=matrix.edges_kept,
        )

    def solve(self, rhs: Floats, tolerance: Tolerance) -> Solution:
        dy = self._solve_sparsified(rhs, tolerance.bound)
        if not tolerance.rough:
            self._stats = replace(self._stats, error=norm(self._matrix.full @ dy - rhs))
        return Solution(dy, self._stats)

    def _solve_sparsified(self, rhs: Floats, bound: float) -> Floats:
        if self._factorization.exact:
            return self._factorization.solve(rhs)
        target = min(min(max(0.1 * self._matrix.mu, 1e-15), 0.1) * norm(rhs), bound)
        matrix, start = self._matrix.sparsified, np.zeros(len(rhs))
        found = conjugate_gradients(matrix, self._factorization.solve, rhs, start, target, CG_LIMIT)
        self._stats = replace(self._stats, cg_steps=self._stats.cg_steps + found.steps)
        return found.vector
