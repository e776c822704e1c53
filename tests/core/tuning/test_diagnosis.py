from dataclasses import replace

import pytest

from psipm_core import Advice, Settings, Status, check_advice, diagnose, load_sample, solve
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


@pytest.mark.parametrize(
    ("problem", "c_t"), [(TERRAIN, 0.4), (MESH, 0.4), (loaded("erdos-renyi", 200), 40)]
)
def test_the_published_method_is_given_a_c_t_that_suits_its_costs_and_is_not_0(problem, c_t):
    settings = Settings(method="published", c_t=c_t, max_iterations=40)
    result = solve(problem, settings)
    checked = check_advice(problem, result, diagnose(result, settings)[0])
    assert 0 < checked.advice.settings.c_t < c_t
    assert (checked.helps, solve(problem, checked.advice.settings).status) == (True, "optimal")
    assert f"{checked.trial.iterations} iterations (was 40)" in checked.message


@pytest.mark.parametrize(
    ("method", "change"),
    [("published", "linear_solver"), ("manual", "c_t"), ("automatic", "linear_solver")],
)
def test_each_method_has_its_own_advice_for_a_dense_factor(method, change):
    problem = loaded("erdos-renyi", 1200)
    settings = Settings(method=method, c_t=0, linear_solver="cholesky", tol=1e-6)
    result = solve(problem, settings)
    (advice,) = diagnose(result, settings)
    trial = check_advice(problem, result, advice).trial
    assert (advice.parameter, trial.settings.method, trial.status) == (change, method, "optimal")
    assert trial.factor_nonzeros < 0.5 * result.history[1].factor_nonzeros


def test_a_check_says_when_advice_does_not_help_or_takes_too_long():
    result, useless = solve(MESH), Advice("tau_1", "", "", Settings(tau_1=1e-5))
    assert not check_advice(MESH, result, useless).helps
    stopped = check_advice(MESH, result, useless, seconds=0)
    assert (stopped.helps, stopped.trial.status) == (False, "cancelled")
