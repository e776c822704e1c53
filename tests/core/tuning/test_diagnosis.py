from dataclasses import replace

import pytest

from psipm_core import Settings, Status, diagnose, load_sample, solve
from tests.reference import from_arcs, loaded

TERRAIN, MESH = load_sample("terrain").problem(), loaded("delaunay", 200, "random")
MAZE = load_sample("hedge-maze").problem()  # its long paths suffer most from a large δ
PUBLISHED = {"method": "published", "c_t": 0, "max_iterations": 100}
MANUAL = {"method": "manual", "max_iterations": 100}


def badness(result):
    """Having no answer is worst, then an uncertified one, and then the work."""
    work = result.iterations + sum(row.cg_steps for row in result.history) / 10
    return result.cost is None, result.status != "optimal", work


@pytest.mark.parametrize(
    ("problem", "given", "parameter"),
    [
        (TERRAIN, PUBLISHED | {"c_t": 0.4}, "c_t"),
        (TERRAIN, {"c_t": 1000}, "c_t"),
        (TERRAIN, {"rho": 10}, "rho"),
        (MAZE, {"delta": 10}, "delta"),
        (MESH, PUBLISHED | {"rho": 10}, "rho"),
        (MESH, PUBLISHED | {"delta": 1}, "delta"),
        (MESH, PUBLISHED | {"rho": 1e-10, "delta": 1e-14}, "delta"),
        (MESH, PUBLISHED | {"tau_1": 100, "delta": 0.01}, "tau_1"),
        (TERRAIN, {"drop_tol": 0.1, "linear_solver": "pcg-ichol"}, "drop_tol"),
        (TERRAIN, {"step_rule": "path-following"}, "step_rule"),
        (TERRAIN, {"max_iterations": 4}, "max_iterations"),
        (loaded("degree-1-10", 300), PUBLISHED, "safeguards"),
        (TERRAIN, {"tol": 1e-20}, "tol"),
        (TERRAIN, {"time_limit": 0}, "time_limit"),
        (TERRAIN, MANUAL | {"rho": 0.01}, "rho"),
        (MESH, MANUAL | {"rho": 10}, "rho"),
        (TERRAIN, MANUAL | {"delta": 1}, "delta"),
        (TERRAIN, MANUAL | {"c_t": 1000}, "c_t"),
        (TERRAIN, MANUAL | {"max_iterations": 4}, "max_iterations"),
        (TERRAIN, MANUAL | {"tol": 1e-20}, "tol"),
    ],
)
def test_following_the_first_advice_helps(problem, given, parameter):
    settings = Settings(**given)
    result = solve(problem, settings)
    advice = diagnose(result, settings)[0]
    assert advice.parameter == parameter
    *failures, work = badness(result)
    assert badness(solve(problem, advice.settings)) < (*failures, 0.8 * work)


@pytest.mark.parametrize("problem", [TERRAIN, MESH, from_arcs([1, 0, 1], [1, -1])])
def test_a_healthy_run_and_an_infeasible_problem_get_no_advice(problem):
    assert diagnose(solve(problem), Settings()) == []


@pytest.mark.parametrize("problem", [TERRAIN, MESH])
@pytest.mark.parametrize("given", [{"method": "manual"}, {"tau_1": 100}])
def test_settings_that_do_no_harm_get_no_advice(problem, given):
    settings = Settings(**given)
    assert diagnose(solve(problem, settings), settings) == []


def test_a_failed_manual_run_is_also_offered_the_automatic_method():
    settings = Settings(**MANUAL, delta=10)
    cause, other = diagnose(solve(TERRAIN, settings), settings)
    assert (cause.parameter, cause.settings.method) == ("delta", "manual")
    assert (other.parameter, solve(TERRAIN, other.settings).status) == ("method", "optimal")


@pytest.mark.parametrize(
    ("given", "parameters"),
    [
        ({"max_iterations": 8}, ["time_limit"]),
        (MANUAL | {"max_iterations": 8}, ["time_limit"]),
        (MANUAL | {"rho": 0.01, "max_iterations": 60}, ["rho", "method", "time_limit"]),
    ],
)
def test_a_time_limit_is_named_after_any_cause_of_slowness(given, parameters):
    settings = Settings(**given, time_limit=600)
    result = replace(solve(TERRAIN, settings), status=Status.TIME_LIMIT)
    assert [advice.parameter for advice in diagnose(result, settings)] == parameters
