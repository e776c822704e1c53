"""The paper's linear solver, which solves the sparsified system in place of the full one."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from psipm_core.arrays import Floats, norm
from psipm_core.linear.cg import conjugate_gradients
from psipm_core.linear.interface import (
    Factorization,
    LinearSolveStats,
    Solution,
    Tolerance,
    require_within_bound,
)
from psipm_core.linear.laplacian import Laplacian
from psipm_core.linear.normal_matrix import NormalMatrix

CG_LIMIT = 1000


class SparsifiedSolver:
    """Solves directly, or by CG to a relative residual of 0.1 μ.

    The error ζ is mostly that of the dropped arcs, and nothing but `tolerance.bound` limits it.
    To keep that bound, the solver puts arcs back. `stabilize` may alter the sparsified matrix.
    """

    def __init__(
        self,
        factorization: Factorization,
        stabilize: Callable[[NormalMatrix], Laplacian] | None = None,
    ) -> None:
        self._factorization, self._stabilize = factorization, stabilize

    @property
    def name(self) -> str:
        return self._factorization.name

    def update(self, matrix: NormalMatrix) -> None:
        self._cg_steps = 0
        self._factorize(matrix)

    def solve(self, rhs: Floats, tolerance: Tolerance) -> Solution:
        dy = self._solve_sparsified(rhs, tolerance.bound)
        if tolerance.rough:
            return Solution(dy, replace(self._stats, cg_steps=self._cg_steps))
        while (error := self._error(dy, rhs)) > tolerance.bound and self._matrix.drops_arcs:
            self._factorize(self._matrix.with_more_arcs())
            dy = self._solve_sparsified(rhs, tolerance.bound)
        if error > tolerance.bound:  # no arc is dropped, so this is rounding
            dy = self._cg(self._matrix.full, rhs, dy, tolerance.bound)
            error = require_within_bound(self._error(dy, rhs), tolerance)
        return Solution(dy, replace(self._stats, cg_steps=self._cg_steps, error=error))

    def _factorize(self, matrix: NormalMatrix) -> None:
        self._matrix = matrix
        self._system = self._stabilize(matrix) if self._stabilize else matrix.sparsified
        self._stats = LinearSolveStats(
            factor_nonzeros=self._factorization.update(self._system),
            linear_solver=self.name,
            threshold=matrix.threshold,
            edges_kept=matrix.edges_kept,
        )

    def _solve_sparsified(self, rhs: Floats, bound: float) -> Floats:
        if self._factorization.exact:
            return self._factorization.solve(rhs)
        relative = min(max(0.1 * self._matrix.mu, 1e-15), 0.1)
        target = min(relative * norm(rhs), bound / 2)  # half is left for the dropped arcs
        return self._cg(self._system, rhs, np.zeros(len(rhs)), target)

    def _cg(self, matrix: Laplacian, rhs: Floats, start: Floats, target: float) -> Floats:
        found = conjugate_gradients(matrix, self._factorization.solve, rhs, start, target, CG_LIMIT)
        self._cg_steps += found.steps
        return found.vector

    def _error(self, dy: Floats, rhs: Floats) -> float:
        return norm(self._matrix.full @ dy - rhs)
