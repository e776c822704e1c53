"""The compiled loops and the further safeguards that large problems get."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings

from psipm_core import Problem, Settings, connectivity, generate, parallel, solve
from psipm_core.linear import incidence, laplacian
from psipm_core.linear.kernels import elimination_order
from psipm_core.linear.kernels.spanning_forest import SpanningForest
from psipm_core.linear.preconditioners import forest
from psipm_core.solver.safeguards import trimming
from tests.core.problems import problems
from tests.reference import assert_optimal, highs, loaded


@pytest.fixture
def all_large(monkeypatch):
    for module in (connectivity, incidence, laplacian):
        monkeypatch.setattr(module, "LARGE", 1)
    monkeypatch.setattr(trimming, "OUTLIERS", 0.05)
    monkeypatch.setattr(parallel, "BLOCK", 1000)
    monkeypatch.setattr(parallel, "SHARED", 8)
    monkeypatch.setattr(elimination_order, "NARROW", 0.5)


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


def test_the_published_method_gets_none_of_them(all_large):
    result = solve(loaded("grid", 200), Settings(safeguards=False, linear_solver="pcg-approx"))
    assert result.cost is not None
    assert not any(row.safeguards for row in result.history)


def test_heaps_of_mass_far_apart_take_few_iterations():
    result = solve(generate("delaunay", 20_000, "random").problem())
    assert (result.status, result.iterations < 36) == ("optimal", True)


@pytest.mark.parametrize(
    ("family", "last"), [("degree-1-10", "spanning forest"), ("grid", "approximate Cholesky")]
)
def test_auto_factorizes_only_where_a_forest_is_not_enough(family, last):
    result = solve(loaded(family, 8000))
    assert (result.status, result.history[-1].linear_solver) == ("optimal", last)


def test_the_backbone_spans_and_carries_a_balanced_surplus_away():
    problem, random = loaded("erdos-renyi", 80), np.random.default_rng(0)
    pattern = laplacian.Pattern(problem.tails, problem.heads, 80)
    weights = 2.0 ** random.permutation(pattern.edges)
    backbone = SpanningForest(pattern.incidence.ends, weights, 80)
    heaviest = connectivity.heaviest_forest(pattern.low, pattern.high, weights, 80)
    assert sorted(backbone.edges) == sorted(heaviest)
    left, carried = backbone.carry(problem.supply.copy(), 1e9)
    flow = weights * backbone.potential_differences(carried, pattern.edges)
    assert left == pytest.approx(0)
    assert pattern.incidence.inflows(flow) == pytest.approx(-problem.supply)
    assert backbone.carry(problem.supply.copy(), 0)[0] == pytest.approx(problem.supply)


@pytest.mark.parametrize(("size", "rank"), [(1, 0), (30, 1), (9000, 18), (9001, 450)])
def test_the_limit_for_outliers_is_the_value_of_that_rank(size, rank):
    random = np.random.default_rng(size)
    for values in (random.normal(size=size), random.integers(0, 40, size).astype(float)):
        assert trimming._ranked(values, rank) == sorted(values)[rank]
