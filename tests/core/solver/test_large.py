"""The compiled loops, the second thread and the CG solvers that large problems get."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings

from psipm_core import Problem, Settings, compiling, connectivity, generate, loops, parallel, solve
from psipm_core.linear import incidence, laplacian, selection
from psipm_core.linear.kernels import elimination_order
from psipm_core.linear.preconditioners import forest
from psipm_core.solver.safeguards import trimming
from tests.core.problems import problems
from tests.reference import assert_optimal, highs, loaded


@pytest.fixture
def all_large(monkeypatch):
    for module in (compiling, connectivity, incidence, laplacian):
        monkeypatch.setattr(module, "LARGE", 1)
    monkeypatch.setattr(selection, "WORK_PER_EDGE", 0)
    monkeypatch.setattr(trimming, "OUTLIERS", 0.05)
    monkeypatch.setattr(parallel, "SHARED", 8)
    monkeypatch.setattr(elimination_order, "NARROW", 0.5)
    loops.range_of.cache_clear()
    yield
    loops.range_of.cache_clear()


@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(problem=problems())
def test_awkward_problems_get_the_same_answers(all_large, problem):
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
