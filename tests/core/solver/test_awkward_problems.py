import numpy as np
import pytest

from psipm_core import Problem, Settings, solve
from psipm_core.solver.termination import circulation
from tests.reference import assert_optimal, from_arcs, highs, loaded

INF = np.inf
SOLVERS = ["cholesky", "pcg-ichol", "pcg-approx"]
CASES = {
    "one node": (from_arcs([], [0]), 0),
    "no mass": (from_arcs([(0, 1, 2), (1, 0, 2)], [0, 0]), 0),
    "only loops": (from_arcs([(0, 0, -2), (0, 0, 3)], [0], capacity=[4, 4], lower=[0, 1]), -5),
    "parallel arcs": (from_arcs([(0, 1, 7), (0, 1, 4)], [5, -5], capacity=[INF, 2]), 29),
    "islands": (from_arcs([(0, 1, 3), (3, 4, 5)], [2, -2, 0, 1, -1]), 11),
    "negative arc": (from_arcs([(0, 1, -4), (1, 2, 1), (0, 2, 1)], [1, 0, -1]), -3),
    "capped cycle": (from_arcs([(0, 1, -3), (1, 0, 1)], [0, 0], capacity=[INF, 5]), -10),
    "forced cycle": (from_arcs([(0, 1, 1), (1, 0, 2)], [0, 0], lower=[4, 0]), 12),
    "fixed arc": (from_arcs([(0, 1, 9), (0, 1, 1)], [3, -3], lower=[2, 0], capacity=[2, 9]), 19),
    "negative lower bound": (from_arcs([(0, 1, 2)], [-3, 3], lower=[-5]), -6),
    "no room to spare": (from_arcs([(0, 1, 1), (0, 1, 2)], [3, -3], capacity=[1, 2]), 5),
    "vast capacity": (from_arcs([(0, 1, 0.1), (1, 2, 0.7)], [1, 0, -1], capacity=[1e18] * 2), 0.8),
    "vast unused cost": (from_arcs([(0, 1, 2), (0, 1, 3), (1, 0, 1e40)], [1, -1]), 2),
    "mostly vast costs": (from_arcs([(0, 1, 2), (0, 1, 3), *[(0, 1, 1e12)] * 5], [1, -1]), 2),
    "little mass, costly arc": (
        from_arcs([(0, 1, 1), (1, 2, 1e6)], [1, 1e-10 - 1, -1e-10]),
        1.0001,
    ),
}


@pytest.mark.parametrize("linear_solver", SOLVERS)
@pytest.mark.parametrize("name", CASES)
def test_small_cases_worked_by_hand(name, linear_solver, cholesky):
    problem, cost = CASES[name]
    assert_optimal(problem, solve(problem, Settings(linear_solver=linear_solver)), cost)


@pytest.mark.parametrize("linear_solver", SOLVERS)
@pytest.mark.parametrize("family", ["maze", "delaunay", "preferential"])
def test_costs_and_masses_over_six_orders_of_magnitude(family, linear_solver):
    shape, random = loaded(family, 1000), np.random.default_rng(1)
    costs, flow = np.round(10 ** random.uniform(0, 6, (2, shape.arcs)))
    supply = np.bincount(shape.tails, flow) - np.bincount(shape.heads, flow)
    problem = Problem(shape.tails, shape.heads, costs, supply, capacity=flow + 2)
    assert_optimal(problem, solve(problem, Settings(linear_solver=linear_solver)), highs(problem))


def test_on_a_long_path_a_large_delta_is_lowered():
    ends = np.arange(2999), np.arange(1, 3000)
    costs = np.round(10 ** np.random.default_rng(0).uniform(0, 6, 2999))
    supply = np.r_[1, np.zeros(2998), -1]
    problem = Problem(np.r_[*ends], np.r_[*ends[::-1]], np.r_[costs, costs], supply)
    assert_optimal(problem, solve(problem), costs.sum())
    result = solve(problem, Settings(delta=1e-5))
    assert_optimal(problem, result, costs.sum())
    assert result.history[-1].delta < result.history[0].delta


def test_tied_routes_share_the_mass():
    result = solve(from_arcs([(0, 1, 1), (0, 2, 2), (1, 3, 2), (2, 3, 1)], [1, 0, 0, -1]))
    assert result.flow == pytest.approx([0.5] * 4, abs=0.05)


@pytest.mark.parametrize("compiled_from", [0, 10**9])
def test_no_flow_is_left_going_round_free_cycles(compiled_from, monkeypatch):
    import networkx as nx

    monkeypatch.setattr(circulation, "WORTH_COMPILING", compiled_from)
    shape = loaded("grid", 200)
    costs = np.random.default_rng(0).random(shape.arcs) < 0.3
    problem = Problem(shape.tails, shape.heads, costs, shape.supply)
    result = solve(problem)
    assert_optimal(problem, result, highs(problem))
    used = np.c_[problem.tails, problem.heads][result.flow > 1e-12]
    assert nx.is_directed_acyclic_graph(nx.DiGraph(used.tolist()))


def test_a_dead_end_is_named():
    arcs = [(0, 1, 1), (1, 0, 1), (2, 1, 1), *[(a, b, 1) for a in (2, 3, 4) for b in (3, 4, 5)]]
    result = solve(from_arcs(arcs, [2, 0, 1, -1, -1, -1]))
    assert (result.status, result.cost) == ("infeasible", None)
    assert result.message == "A mass of 2 must leave nodes 0, 1, but no arc leads out."


def test_a_narrow_cut_is_named():
    result = solve(from_arcs([(0, 1, 1), (1, 2, 1)], [5, 0, -5], capacity=[9, 3]))
    assert (result.cut.arcs, result.cut.needed, result.cut.available) == ((1,), 5, 3)


def test_a_negative_cycle_is_named():
    result = solve(from_arcs([(0, 1, 5), (1, 2, -3), (2, 3, 1), (3, 1, 1)], [1, 0, -1, 0]))
    assert (result.status, result.cost) == ("unbounded", None)
    assert (sorted(result.cycle.arcs), result.cycle.cost) == ([1, 2, 3], -1)


def test_a_negative_cycle_does_not_hide_that_there_is_no_flow():
    result = solve(from_arcs([(0, 0, -1), (1, 0, 1)], [1, -1]))
    assert (result.status, result.cycle) == ("infeasible", None)
