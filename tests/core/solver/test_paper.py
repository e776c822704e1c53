"""The paper's claims, on the iterates of real runs."""

from itertools import pairwise

import numpy as np
import pytest

from psipm_core import Settings, solve
from psipm_core.solver.method import resolve
from psipm_core.solver.newton import NewtonSystem
from psipm_core.solver.sparsification import normal_matrix
from psipm_core.solver.state.iterate import Iterate
from psipm_core.solver.steps.path_following import Neighbourhood
from psipm_core.solver.trace import first_steps
from tests.reference import highs, incidence, loaded

PROBLEM = loaded("delaunay", 40, "random")
A = incidence(PROBLEM).toarray()
MAX_DEGREE = np.abs(A).sum(axis=1).max()
SETTINGS = Settings(rho=1e-2, delta=1e-3, c_t=4)


def iterates(settings, count):
    return [s.iterate for s in first_steps(resolve(PROBLEM, settings), count)]


def dense(matrix):
    return np.column_stack([matrix @ column for column in np.eye(PROBLEM.nodes)])


@pytest.fixture(params=[0, 3, 6])
def iterate(request):
    return iterates(SETTINGS, 7)[request.param]


@pytest.fixture
def normal(iterate):
    return normal_matrix(iterate.subproblem, iterate.point, SETTINGS.c_t)


def test_the_normal_matrix_is_a_shifted_laplacian(iterate, normal):
    point, sub, matrix = iterate.point, iterate.subproblem, dense(normal.full)
    laplacian = A @ np.diag(1 / (point.s / point.x + sub.rho)) @ A.T
    assert matrix == pytest.approx(laplacian + sub.delta * np.eye(len(A)))
    assert matrix.sum(axis=1) == pytest.approx(sub.delta)
    assert np.all(matrix[~np.eye(len(A), dtype=bool)] <= 0)


def test_it_is_strictly_diagonally_dominant_and_within_its_eigenvalue_bounds(iterate, normal):
    sub = iterate.subproblem
    for matrix in (dense(normal.full), dense(normal.sparsified)):
        assert np.all(2 * np.diag(matrix) > np.abs(matrix).sum(axis=1))
        spectrum = np.linalg.eigvalsh(matrix)
        assert sub.delta * (1 - 1e-6) <= spectrum[0]
        assert spectrum[-1] < sub.delta + 2 * MAX_DEGREE / sub.rho


def test_the_sparsification_error_is_within_its_bound(iterate, normal):
    mu, rho = iterate.point.mu, iterate.subproblem.rho
    error = np.linalg.norm(dense(normal.full) - dense(normal.sparsified), 2)
    assert 0 < error <= 2 * MAX_DEGREE * SETTINGS.c_t * mu / (1 + rho * mu)


def test_a_direction_solves_the_newton_system_up_to_zeta(iterate, normal):
    linear_solver = resolve(PROBLEM, SETTINGS).new_linear_solver()
    linear_solver.update(normal)
    system = NewtonSystem(iterate, normal.arc_weights, linear_solver)
    point, sub = iterate.point, iterate.subproblem
    xi_mu = 0.3 * point.mu - point.x * point.s
    d = system.direction(xi_mu.copy())
    assert sub.rho * d.x - A.T @ d.y - d.s == pytest.approx(iterate.xi_d, abs=1e-9)
    assert point.s * d.x + point.x * d.s == pytest.approx(xi_mu)
    zeta = A @ d.x + sub.delta * d.y - iterate.xi_p
    assert np.linalg.norm(zeta) == pytest.approx(system.stats.error, rel=1e-4, abs=1e-12)


def test_the_natural_residual_follows_its_definition(iterate):
    sub = iterate.subproblem
    x, y = iterate.point.x, iterate.point.y
    primal = x - np.maximum(x - (sub.rho * (x - sub.anchor.x) + sub.model.c - A.T @ y), 0)
    dual = A @ x - sub.model.b + sub.delta * (y - sub.anchor.y)
    assert iterate.norms.natural_residual == pytest.approx(np.linalg.norm(np.r_[primal, dual]))


@pytest.mark.parametrize("gammas", [(0.01, 1000), (0.5, 2)])
def test_algorithm_2_takes_the_longest_step_that_stays_in_the_neighbourhood(gammas):
    low, high = gammas
    settings = Settings(
        step_rule="path-following", gamma_low=low, gamma_high=high, sigma=0.1, tau_1=1e30
    )
    start, *steps = first_steps(resolve(PROBLEM, settings), 7)
    before = start.iterate
    hood = Neighbourhood.around(before, settings)
    assert hood.gamma_p * settings.c_inexact < settings.sigma

    def allowed(iterate, alpha):
        products, gap = iterate.point.x * iterate.point.s, iterate.point.complementarity
        return (
            low <= products.min() / products.mean()
            and products.max() / products.mean() <= high
            and gap >= hood.gamma_p * np.linalg.norm(iterate.xi_p)
            and gap >= hood.gamma_d * np.linalg.norm(iterate.xi_d)
            and gap <= (1 - (1 - settings.sigma_bar) * alpha) * before.point.complementarity
        )

    lengths = []
    for step in steps:
        alpha, after = step.primal_length, step.iterate
        assert alpha == step.dual_length
        assert after.xi_d == pytest.approx((1 - alpha) * before.xi_d, abs=1e-10)
        assert step.stats.error <= settings.c_inexact * before.point.complementarity
        change = after.point.moved(before.point, -1, -1)
        for share in (0.3, 0.7, 1, 1.001):
            trial = Iterate.at(before.subproblem, before.point.moved(change, share, share))
            assert allowed(trial, share * alpha) == (share <= 1) or (share > 1 and alpha == 1)
        before = after
        lengths.append(alpha)
    assert min(lengths) < 1


@pytest.mark.parametrize("step_rule", ["mehrotra", "path-following"])
@pytest.mark.parametrize(
    "strategy",
    [
        {"linear_solver": "cholesky", "c_t": 0},
        {"linear_solver": "cholesky"},
        {"linear_solver": "pcg-ichol"},
    ],
)
def test_the_published_strategies_solve_the_papers_kind_of_problem(strategy, step_rule):
    problem = loaded("degree-1-10", 500)
    result = solve(problem, Settings(safeguards=False, tol=1e-10, step_rule=step_rule, **strategy))
    assert result.cost == pytest.approx(highs(problem), rel=1e-7)
    assert (result.status == "optimal") == result.certificate.holds
    assert {(r.rho, r.delta, r.safeguards) for r in result.history} == {(1e-4, 1e-6, ())}
    assert any(r.cg_steps for r in result.history) == (strategy["linear_solver"] == "pcg-ichol")
    assert (result.history[-1].arcs_kept == problem.arcs) == ("c_t" in strategy)


@pytest.mark.parametrize("method", ["published", "manual", "automatic"])
@pytest.mark.parametrize("linear_solver", ["cholesky", "pcg-ichol", "pcg-approx"])
@pytest.mark.parametrize("c_t", [4, 1000])
def test_every_step_of_algorithm_2_keeps_zeta_within_its_bound(method, linear_solver, c_t):
    """ζ is worked out from the two ends of each step, and not taken from the solver."""
    problem = loaded("delaunay", 60, "random")
    settings = Settings(
        method=method, step_rule="path-following", linear_solver=linear_solver, c_t=c_t
    )
    result, matrix = solve(problem, settings), incidence(problem)
    if method != "published":  # which may drop whole nodes, and then takes tiny steps
        assert result.cost == pytest.approx(highs(problem), rel=1e-8)
    steps = first_steps(resolve(problem, settings), len(result.history))
    for earlier, step in pairwise(steps):
        sub = step.iterate.subproblem
        before = Iterate.at(sub, earlier.iterate.point)
        change = step.iterate.point.moved(before.point, -1, -1)
        zeta = (matrix @ change.x + sub.delta * change.y) / step.primal_length - before.xi_p
        assert np.linalg.norm(zeta) <= settings.c_inexact * before.point.complementarity + 1e-13
    assert min(row.arcs_kept for row in result.history) < problem.arcs


def test_a_large_threshold_costs_automatic_cg_steps_and_published_the_answer():
    problem = loaded("delaunay", 300)
    mild, harsh = (solve(problem, Settings(c_t=c_t)) for c_t in (0.4, 100))
    assert harsh.cost == pytest.approx(mild.cost)
    assert harsh.history[-1].edges_kept < mild.history[-1].edges_kept == mild.history[0].edges_kept
    assert sum(r.cg_steps for r in harsh.history) > 2 * sum(r.cg_steps for r in mild.history)
    assert solve(problem, Settings(c_t=100, safeguards=False)).cost is None


def test_a_proximal_step_ends_just_when_the_natural_residual_test_passes():
    settings = Settings(tau_1=1, safeguards=False, c_t=0)
    endings = []
    for now, following in pairwise(iterates(settings, 11)[1:]):
        limit = 0.7**now.subproblem.k * min(1, now.distance_from_anchor)
        endings.append(following.subproblem.k > now.subproblem.k)
        assert endings[-1] == (now.norms.natural_residual < limit)
    assert set(endings) == {True, False}
