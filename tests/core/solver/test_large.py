"""The compiled loops, the second thread and the CG solvers that large problems get."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings

from psipm_core import Problem, Settings, compiling, connectivity, generate, loops, parallel, solve
from psipm_core.linear import incidence, laplacian, selection
from psipm_core.linear.kernels import elimination_order
from psipm_core.linear.kernels.elimination_order import Orderer
from psipm_core.linear.preconditioners import forest
from psipm_core.solver.safeguards import trimming
from psipm_core.solver.state.model import Model
from psipm_core.solver.termination import early_rounding
from psipm_core.solver.trace import trace
from tests.core.problems import problems
from tests.reference import assert_optimal, highs, loaded


@pytest.fixture
def all_large(monkeypatch):
    """Every problem is large, and gets CG."""
    for module in (compiling, connectivity, incidence, laplacian):
        monkeypatch.setattr(module, "LARGE", 1)
    monkeypatch.setattr(selection, "WORK_PER_EDGE", 0)
    monkeypatch.setattr(trimming, "OUTLIERS", 0.05)
    monkeypatch.setattr(parallel, "SHARED", 8)
    monkeypatch.setattr(elimination_order, "NARROW", 0.5)
    loops.range_of.cache_clear()
    yield
    loops.range_of.cache_clear()


@pytest.mark.parametrize("work_per_edge", [0, 1e9], ids=["CG", "Cholesky"])
@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(problem=problems())
def test_awkward_problems_get_the_same_answers(all_large, monkeypatch, work_per_edge, problem):
    monkeypatch.setattr(selection, "WORK_PER_EDGE", work_per_edge)
    result, expected = solve(problem), highs(problem)
    if isinstance(expected, str):
        assert result.status == expected
    else:
        assert_optimal(problem, result, expected)


@pytest.mark.parametrize("capacity", [None, 12])
def test_a_trimmed_and_repaired_run_is_right_and_repeatable(all_large, capacity):
    free = loaded("delaunay", 600, "random")
    limits = capacity and np.full(free.arcs, capacity)
    problem = Problem(free.tails, free.heads, free.costs, free.supply, capacity=limits)
    result = solve(problem)
    assert_optimal(problem, result, highs(problem))
    assert {"trimmed", "repaired"} <= {act for row in result.history for act in row.safeguards}
    assert solve(problem).history == result.history


def test_one_core_gives_the_same_run_as_two(all_large, monkeypatch):
    problem = loaded("delaunay", 900, "random")
    shared = solve(problem)
    monkeypatch.setattr(parallel, "_helper", lambda process: None)
    alone = solve(problem)
    assert alone.history == shared.history
    assert np.array_equal(alone.flow, shared.flow)


def test_heavy_edges_beside_the_forest_spare_an_expander_many_steps(monkeypatch):
    problem = loaded("degree-1-10", 8000)
    kept = solve(problem)
    monkeypatch.setattr(forest, "HEAVY", 1e300)
    without = solve(problem)
    assert kept.cost == pytest.approx(without.cost, rel=1e-9)
    steps = [sum(row.cg_steps for row in result.history) for result in (kept, without)]
    assert steps[0] < 0.7 * steps[1]


def test_the_published_method_gets_no_safeguard(all_large):
    result = solve(loaded("grid", 200), Settings(safeguards=False, linear_solver="pcg-approx"))
    assert result.cost is not None
    assert not any(row.safeguards for row in result.history)


def test_heaps_of_mass_far_apart_take_few_iterations():
    result = solve(generate("delaunay", 20_000, "random").problem())
    assert (result.status, result.iterations < 36) == ("optimal", True)


@pytest.mark.parametrize(
    ("family", "last"), [("degree-1-10", "spanning forest"), ("delaunay", "approximate Cholesky")]
)
def test_auto_factorizes_only_where_a_forest_is_not_enough(family, last):
    result = solve(loaded(family, 8000))
    assert (result.status, result.history[-1].linear_solver) == ("optimal", last)


def shuffled(problem):
    random = np.random.default_rng(0)
    number, arcs = random.permutation(problem.nodes), random.permutation(problem.arcs)
    ends = number[problem.tails[arcs]], number[problem.heads[arcs]]
    return Problem(*ends, problem.costs[arcs], problem.supply[np.argsort(number)])


def test_a_mesh_that_is_numbered_at_random_is_split_between_the_cores():
    pattern = Model(shuffled(loaded("grid", 40_000))).pattern
    ordering = Orderer(pattern, np.random.default_rng(0), True, 2)
    assert ordering.middle == pattern.nodes // 2
    assert 0 < len(ordering.border) <= 200


def test_early_rounding_saves_iterations_and_tied_routes_still_share(monkeypatch):
    side = 100
    at = np.arange(side * side).reshape(side, side)
    low, high = np.r_[at[:, :-1].ravel(), at[:-1].ravel()], np.r_[at[:, 1:].ravel(), at[1:].ravel()]
    supply = np.zeros(side * side)
    supply[at[:-1:2, :-1:2]], supply[at[1::2, 1::2]] = 1, -1
    problem = Problem(np.r_[low, high], np.r_[high, low], np.ones(2 * len(low)), supply)
    early = solve(problem)
    monkeypatch.setattr(early_rounding, "NEAR", 0)
    late = solve(problem)
    assert early.certificate.holds
    assert early.cost == pytest.approx(side * side / 2, rel=1e-12)
    assert early.iterations <= late.iterations - 2
    assert np.array_equal(early.flow > 0, late.flow > 0)
    assert early.flow == pytest.approx(late.flow, abs=0.01)
    assert early.flow.max() < 0.75


@pytest.mark.parametrize("capacity", [None, 12])
def test_the_history_measures_an_iterate_as_the_certificate_does(all_large, capacity):
    free = shuffled(loaded("delaunay", 200, "random"))
    some = np.arange(free.arcs) % 3 == 0
    bounds = capacity and {"lower": 0.25 * some, "capacity": np.where(some, capacity, np.inf)}
    problem = Problem(free.tails, free.heads, free.costs, free.supply, **bounds or {})
    result = solve(problem, Settings(max_iterations=3), snapshots=True)
    row, certificate = result.history[-1], result.certificate
    assert row.primal_residual == pytest.approx(certificate.conservation)
    assert row.gap == pytest.approx(certificate.gap)
    assert row.primal_objective == pytest.approx(problem.costs @ result.flow)
    assert result.snapshots[-1].potential == pytest.approx(result.potential, rel=1e-6)


def test_a_trace_is_in_the_callers_numbering(all_large):
    problem = shuffled(loaded("delaunay", 50, "random"))
    step = trace(problem, Settings(), 2)[-1]
    ends = np.r_[problem.tails[step.arcs], problem.heads[step.arcs]]
    assert step.full.diagonal == pytest.approx(np.bincount(ends, np.tile(step.weights, 2)))


def test_eliminating_light_nodes_first_spares_cg_steps_on_a_tree_of_shortest_paths(monkeypatch):
    mesh = loaded("delaunay", 6000, "random")
    supply = np.r_[mesh.nodes - 1, -np.ones(mesh.nodes - 1)]
    problem, order = Problem(mesh.tails, mesh.heads, mesh.costs, supply), Orderer.order
    by_weight = solve(problem, Settings(linear_solver="pcg-approx", c_t=0))
    monkeypatch.setattr(Orderer, "order", lambda self, diagonal: order(self, 0 * diagonal + 1))
    by_degree = solve(problem, Settings(linear_solver="pcg-approx", c_t=0))
    steps = [sum(row.cg_steps for row in result.history) for result in (by_weight, by_degree)]
    assert steps[0] < 0.7 * steps[1]
