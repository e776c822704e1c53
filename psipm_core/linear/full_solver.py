"""The linear solver of the automatic method, which solves the full system whatever is dropped."""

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
from psipm_core.linear.normal_matrix import NormalMatrix
from psipm_core.linear.safeguards.reconnection import reconnect
from psipm_core.linear.safeguards.repair import Repair
from psipm_core.result import Safeguard

CG_LIMIT = 300  # steps in one solve
REFINEMENT_LIMIT = 30  # with an exact factor of the full matrix, where only rounding is left
RELATIVE_ERROR = 0.03  # of the primal residual
# The mass that may stay at a typical node besides, as a share of the flow on an idle arc.
NODE_ERROR, REPAIRED_NODE_ERROR = 0.001, 0.15
ROUGH = 5  # times the error, where a repaired solution follows a rough one


class FullSolver:
    """Solves by CG, with a factor of the sparsified matrix as the preconditioner.

    It aims for an error ‖ζ‖ of 3% of the primal residual, plus a small amount at each node
    that falls with μ. Two remedies are tried in turn when CG is too slow, and each then holds for
    the rest of the run: after `sparsified_steps` the full matrix is factorized, and after
    `CG_LIMIT` the `fallback` replaces the factorization. If neither helps, the best solution found
    is returned. With `sparsified_steps=0`, nothing is ever dropped.
    """

    def __init__(
        self,
        factorization: Factorization,
        fallback: Callable[[], Factorization] | None = None,
        *,
        sparsified_steps: int,
        repair: bool,
    ) -> None:
        self._factorization, self._fallback = factorization, fallback
        self._sparsified_steps, self._repairs = sparsified_steps, repair
        self._restored = False

    @property
    def name(self) -> str:
        return self._factorization.name

    def update(self, matrix: NormalMatrix) -> None:
        self._dy = np.zeros(matrix.full.pattern.nodes)
        self._cg_steps, self._safeguards = 0, set[Safeguard]()
        repairs = self._repairs and not self._factorization.exact  # where CG does the real work
        self._repair = Repair(matrix) if repairs else None
        self._factorize(matrix)

    def solve(self, rhs: Floats, tolerance: Tolerance) -> Solution:
        target = self._target(rhs, tolerance)
        while not self._solve_by_pcg(rhs, target) and self._apply_remedy():
            self._factorize(self._matrix)
        if tolerance.rough:
            return Solution(self._dy, self._stats(error=0.0))
        error, repair = self._matrix.full @ self._dy - rhs, None
        if self._repair:
            repair, error = self._repair.remove(error)
            self._safeguards.add(Safeguard.REPAIRED)
        return Solution(self._dy, self._stats(require_within_bound(norm(error), tolerance)), repair)

    def _factorize(self, matrix: NormalMatrix) -> None:
        if not self._sparsified_steps:
            matrix = matrix.with_all_arcs()
        elif self._restored and matrix.drops_edges:
            matrix = matrix.with_all_arcs()
            self._safeguards.add(Safeguard.RESTORED)
        if self._repair:
            forest = self._repair.forest
            joined = replace(reconnect(matrix, forest.edges), forest=forest, idle_weight=matrix.mu)
        else:
            joined = reconnect(matrix)
        self._matrix, self._nonzeros = matrix, self._factorization.update(joined)

    def _target(self, rhs: Floats, tolerance: Tolerance) -> float:
        size, idle = norm(rhs), self._matrix.idle_flow * np.sqrt(len(rhs))
        node_error = REPAIRED_NODE_ERROR if self._repair else NODE_ERROR
        allowed = RELATIVE_ERROR * tolerance.primal_residual + node_error * idle
        target = min(RELATIVE_ERROR * size, allowed)
        if self._repair and tolerance.rough:
            target *= ROUGH
        return float(min(max(target, 1e-16 * size), tolerance.bound))

    def _solve_by_pcg(self, rhs: Floats, target: float) -> bool:
        """Improve Δy, and say whether it has met the target."""
        precondition, start, limit = self._factorization.solve, self._dy, CG_LIMIT
        if self._matrix.drops_edges:
            limit = self._sparsified_steps
            self._safeguards.add(Safeguard.REFINED)
        elif self._factorization.exact:
            start, limit = precondition(rhs), REFINEMENT_LIMIT
        measure = self._repair.left_over if self._repair else norm
        self._dy, steps, converged = conjugate_gradients(
            self._matrix.full, precondition, rhs, start, target, limit, measure
        )
        self._cg_steps += steps
        return converged

    def _apply_remedy(self) -> bool:
        """Take the next remedy for a slow CG, and say whether there was one."""
        if self._matrix.drops_edges:
            self._restored = True
        elif self._fallback and not self._factorization.exact:
            self._factorization, self._fallback = self._fallback(), None
        else:
            return False
        self._safeguards.add(Safeguard.RESTORED)
        return True

    def _stats(self, error: float) -> LinearSolveStats:
        return LinearSolveStats(
            linear_solver=self.name,
            threshold=self._matrix.threshold,
            edges_kept=self._matrix.edges_kept,
            factor_nonzeros=self._nonzeros,
            cg_steps=self._cg_steps,
            error=error,
            safeguards=frozenset(self._safeguards),
        )
