import time
from dataclasses import asdict
from itertools import pairwise

import numpy as np
import pytest

from psipm_core import Problem, Settings, solve
from psipm_core.solver.termination.certificate import CertificateChecker
from tests.reference import from_arcs, loaded

PROBLEM = loaded("delaunay", 200, "random")


@pytest.mark.parametrize("limit", [0, 2])
def test_the_iteration_limit_is_exact(limit):
    result = solve(PROBLEM, Settings(max_iterations=limit))
    assert (result.status, result.cost) == ("iteration_limit", None)
    assert [row.iteration for row in result.history] == list(range(limit + 1))


@pytest.mark.parametrize("method", ["automatic", "manual", "published"])
def test_a_run_stops_at_the_first_row_past_its_time_limit(method, monkeypatch):
    clock = [0.0]
    monkeypatch.setattr(time, "perf_counter", lambda: clock[0])
    result = solve(
        PROBLEM,
        Settings(method=method, time_limit=2.5),
        lambda _: clock.__setitem__(0, clock[0] + 1),
    )
    assert (result.status, result.iterations, result.cost) == ("time_limit", 3, None)
    assert "time limit of 2.5 s" in result.message


def test_the_solve_that_confirms_an_unbounded_problem_can_be_cancelled():
    ends = np.r_[PROBLEM.tails, 0], np.r_[PROBLEM.heads, 0]
    problem, seen = Problem(*ends, np.r_[PROBLEM.costs, -1], PROBLEM.supply), []
    whole = solve(problem, on_iteration=seen.append)
    assert whole.status == "unbounded"
    assert [row.iteration for row in seen] == list(range(len(seen)))
    assert len(seen) > len(whole.history) + 2
    cancelled = solve(problem, on_iteration=lambda row: row.iteration == whole.iterations + 2)
    assert (cancelled.status, cancelled.cycle) == ("cancelled", None)


def test_the_callback_sees_every_row_and_cancels_only_with_true():
    seen = []
    assert solve(PROBLEM, on_iteration=lambda row: seen.append(row) or 1).history == tuple(seen)
    assert len(seen) > 5
    cancelled = solve(PROBLEM, on_iteration=lambda row: row.iteration == 3)
    assert (cancelled.status, cancelled.iterations, cancelled.cost) == ("cancelled", 3, None)


@pytest.mark.parametrize("linear_solver", ["cholesky", "pcg-ichol", "pcg-approx"])
def test_the_same_input_gives_the_same_result(linear_solver):
    first, second = (solve(PROBLEM, Settings(linear_solver=linear_solver)) for _ in range(2))
    assert first.history == second.history
    assert np.array_equal(first.flow, second.flow)


def test_snapshots_come_on_request_and_match_the_history():
    assert solve(PROBLEM).snapshots == ()
    result = solve(PROBLEM, snapshots=True)
    for row, snapshot in zip(result.history, result.snapshots, strict=True):
        assert snapshot.kept.sum() == row.arcs_kept
        assert PROBLEM.costs @ snapshot.flow == pytest.approx(row.primal_objective, rel=1e-5)


def test_snapshots_keep_to_a_budget_and_hold_the_first_and_the_last():
    size = 5 * PROBLEM.arcs + 4 * PROBLEM.nodes
    result = solve(PROBLEM, Settings(max_iterations=9), snapshots=True, snapshot_bytes=4 * size)
    assert [snapshot.iteration for snapshot in result.snapshots] == [0, 4, 8, 9]


def test_every_change_of_rho_and_delta_is_recorded():
    history = solve(PROBLEM, Settings(rho=1, delta=1)).history
    for name in ("rho", "delta"):
        changed = [getattr(a, name) != getattr(b, name) for a, b in pairwise(history)]
        assert changed == [f"{name}_released" in row.safeguards for row in history[1:]]
        assert getattr(history[-1], name) <= 1.001 * 10.0 ** -sum(changed) < 1


def test_passing_only_the_papers_test_is_inaccurate():
    result = solve(from_arcs([(0, 1, 1), (0, 1, 2)], [1e-10, -1e-10]), Settings(safeguards=False))
    assert result.status == "inaccurate"
    assert not result.certificate.holds


@pytest.mark.parametrize(
    ("flow", "potential", "failing"),
    [
        ([2, 1], [0, 3], set()),
        ([1, 2], [0, 3], {"gap"}),
        ([3, 0], [0, 3], {"bounds", "gap"}),
        ([2, 1], [0, 4], {"reduced_costs", "gap"}),
        ([2, 0], [0, 3], {"conservation", "gap", "stray_cost"}),
    ],
)
def test_the_certificate_catches_each_kind_of_fault(flow, potential, failing):
    problem = from_arcs([(0, 1, 1), (0, 1, 3)], [3, -3], capacity=[2, np.inf])
    answer = CertificateChecker(problem, 1e-9).check(
        np.array(flow, float), np.array(potential, float)
    )
    assert {name for name, error in asdict(answer.certificate).items() if error > 1e-9} == failing
    assert answer.certificate.holds == (not failing)
