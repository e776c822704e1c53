from dataclasses import replace

import pytest

from psipm_core import InputError, Settings, load_sample, recommend, solve
from psipm_core.tuning.search import compare_times, search
from psipm_core.tuning.strategies import highs_check, strategies
from psipm_core.tuning.trial import TrialRunner
from tests.reference import from_arcs, highs, loaded

FOUR = load_sample("four-nodes").problem()


def timed_by(seconds):
    """Real solves on a made-up clock, so that no test depends on the machine's speed."""
    return TrialRunner(FOUR, lambda p, s, _: replace(solve(p, s), seconds=seconds(s)))


def test_a_real_gain_is_found_and_confirmed():
    found = search(
        timed_by(lambda s: 1 - 0.3 * (s.c_t == 4) - 0.1 * (s.rho == 1e-6)), Settings(), 999
    )
    assert (found.confirmed, found.settings) == (True, Settings(c_t=4, rho=1e-6))
    assert "40% less time" in found.message


def test_a_lucky_run_is_called_noise():
    lucky = [0.5]
    runner = timed_by(lambda s: lucky.pop() if s.c_t == 40 and lucky else 1)
    found = search(runner, Settings(), 999)
    assert (found.confirmed, found.settings, found.candidate.c_t) == (False, Settings(), 40)
    assert "only noise" in found.message


def test_a_gain_must_be_steady_large_enough_and_repeated():
    old = (1.0, 1.1, 0.9, 1.0, 1.2, 1.0, 0.95)
    assert compare_times(old, tuple(0.8 * t for t in old))[0]
    assert not compare_times(old, tuple(0.98 * t for t in old))[0]
    assert not compare_times(old, (0.5, 2.1, 0.6, 1.9, 0.7, 0.8, 2.0))[0]
    assert not compare_times(old[:3], (0.1, 0.1, 0.1))[0]


def test_it_finds_settings_that_certify_where_the_published_defaults_fail():
    problem = loaded("delaunay", 40, "random")
    found = recommend(problem, Settings(safeguards=False, max_iterations=30), budget=999)
    assert solve(problem, found.defaults).status != "optimal"
    assert (solve(problem, found.settings).status, found.settings.safeguards) == ("optimal", False)


def test_it_says_when_nothing_certifies_or_time_is_short():
    assert "none gave a certified" in recommend(from_arcs([1, 0, 1], [1, -1]), budget=99).message
    assert "budget ran out" in recommend(FOUR, budget=1e-9).message
    with pytest.raises(InputError, match="budget"):
        recommend(FOUR, budget=0)


def test_the_strategies_and_the_cross_check_agree_on_the_papers_kind_of_problem():
    problem = loaded("degree-1-10", 200)
    results = [solve(problem, settings) for settings in strategies(Settings()).values()]
    assert [result.cost for result in results] == pytest.approx([highs(problem)] * 4, rel=1e-6)
    assert results[2].history[1].linear_solver == "incomplete Cholesky"
    assert highs_check(problem, 60).cost == pytest.approx(highs(problem))


@pytest.mark.parametrize("method", ["automatic", "manual", "published"])
def test_the_strategies_do_not_depend_on_the_given_method(method):
    methods = [settings.method for settings in strategies(Settings(method=method)).values()]
    assert methods == ["published"] * 3 + ["automatic"]


def test_the_search_keeps_the_method_and_the_time_limit():
    tried = []
    runner = timed_by(lambda s: tried.append(s) or 1 - 0.3 * (s.c_t == 4))
    found = search(runner, Settings(method="manual", time_limit=600), 999)
    assert found.settings == Settings(method="manual", time_limit=600, c_t=4)
    assert {(s.method, s.time_limit) for s in tried if s.max_iterations > 1} == {("manual", 600)}


def test_the_search_does_not_offer_the_rho_that_the_automatic_method_chooses_anyway():
    chosen = solve(FOUR).history[0].rho
    found = search(timed_by(lambda s: 1 - 0.3 * (s.rho == chosen)), Settings(), 999)
    assert found.candidate == Settings()


def test_each_method_is_warmed_up_once_and_without_a_time_limit():
    runs = []
    runner = TrialRunner(loaded("grid", 17), lambda p, s, _: runs.append(s) or solve(p, s))
    for method in ("automatic", "manual", "manual"):
        runner.warm_up(Settings(method=method, time_limit=0))
    assert runs == [Settings(method=m, max_iterations=1) for m in ("automatic", "manual")]
