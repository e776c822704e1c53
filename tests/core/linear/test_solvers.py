"""The two linear solvers, through `update` and `solve` alone."""

import numpy as np
import pytest

from psipm_core import Settings
from psipm_core.linear.full_solver import FullSolver
from psipm_core.linear.interface import BreakdownError, Tolerance
from psipm_core.linear.selection import (
    automatic_solver,
    cholesky_backend,
    manual_solver,
    published_solver,
)
from tests.core.linear.matrices import balanced, normal

METHODS = [published_solver, manual_solver, automatic_solver]
RHS = balanced(80)


def updated(new_solver, matrix, **settings):
    solver = new_solver(matrix.full.pattern, Settings(**settings))
    solver.update(matrix)
    return solver


@pytest.mark.parametrize("linear_solver", ["cholesky", "pcg-ichol", "pcg-approx"])
@pytest.mark.parametrize("new_solver", METHODS)
@pytest.mark.parametrize("bound", [1.0, 1e-6])
def test_the_error_is_as_reported_and_within_the_bound(new_solver, linear_solver, bound):
    matrix = normal(threshold=10)
    solver = updated(new_solver, matrix, linear_solver=linear_solver, step_rule="path-following")
    dy, stats, _ = solver.solve(RHS, Tolerance(primal_residual=100.0, bound=bound))
    assert np.linalg.norm(matrix.full @ dy - RHS) == pytest.approx(stats.error)
    assert stats.error <= bound


@pytest.mark.parametrize("new_solver", METHODS)
def test_a_bound_that_rounding_cannot_meet_is_a_breakdown(new_solver):
    with pytest.raises(BreakdownError, match="bound"):
        updated(new_solver, normal(threshold=10)).solve(RHS, Tolerance(1.0, bound=1e-30))


@pytest.mark.parametrize("new_solver", [published_solver, manual_solver])
def test_arcs_are_put_back_only_as_far_as_the_bound_needs(new_solver):
    matrix = normal(threshold=10)
    free, held = (
        updated(new_solver, matrix).solve(RHS, Tolerance(1.0, bound)).stats
        for bound in (1e99, 0.05)
    )
    assert (free.threshold, free.cg_steps, free.error > 0.05) == (10, 0, True)
    assert free.edges_kept < held.edges_kept
    assert matrix.arc_weights.min() < held.threshold < 10


class Useless:
    """A preconditioner with which CG cannot converge."""

    name, exact = "useless", False

    def __init__(self):
        self.updates = 0

    def update(self, matrix):
        self.updates += 1
        return 0

    def solve(self, rhs):
        return rhs * np.logspace(-8, 8, len(rhs))


def test_the_fallback_holds_for_the_rest_of_the_run():
    useless = Useless()
    solver = FullSolver(useless, cholesky_backend, sparsified_steps=150, repair=False)
    for seed in range(3):
        solver.update(normal(threshold=0, seed=seed))
        stats = solver.solve(RHS, Tolerance(1e-6)).stats
        assert stats.error < 0.01
        assert stats.linear_solver == cholesky_backend().name
        assert (stats.cg_steps > 100) == (seed == 0)
    assert useless.updates == 1
