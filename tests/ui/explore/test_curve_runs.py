import time
from dataclasses import replace

import pytest

from psipm_core import generate, load_sample, solve
from psipm_ui.explore import curve_runs
from psipm_ui.explore.curve_runs import CurveRuns, SummaryStore
from psipm_ui.sliders.stops import SLIDERS, stops
from psipm_ui.workspace import activity
from psipm_ui.workspace.limits import ROOM_VARIABLE
from psipm_ui.workspace.state import Workspace, with_method

FOUR = with_method(load_sample("four-nodes"), "manual")
FOUR = replace(FOUR, settings=replace(FOUR.settings, max_iterations=15))


@pytest.fixture(autouse=True)
def visitors(monkeypatch):
    monkeypatch.setattr(curve_runs, "ACTIVITY", own := activity.Activity())
    return own


def ignore(curves):
    pass


def update(runs, workspace):
    while (outcome := workspace.outcome()).task:
        outcome.task.done(60)
    return runs.update(workspace, outcome)


def finished(runs, workspace):
    while (curves := update(runs, workspace))["state"] == "filling":
        time.sleep(0.02)
    return curves


def test_every_point_is_a_real_run_and_a_second_visitor_gets_them_at_once():
    store, published = SummaryStore(), []
    curves = finished(CurveRuns(published.append, store), Workspace(FOUR))
    assert (published[0]["state"], published[-1]) == ("filling", curves)
    assert curves["state"] == "complete"
    for name in SLIDERS:
        points = curves["points"][name]
        assert [point["value"] for point in points] == stops(name, FOUR.settings)
        for point in points[::5]:
            run = solve(FOUR.problem(), replace(FOUR.settings, **{name: point["value"]}))
            assert point["iterations"] == run.iterations
            assert bool(point["failure"]) == (run.status != "optimal")
    assert curves["points"]["delta"][-1]["failure"] == "iteration limit"
    assert update(CurveRuns(ignore, store), Workspace(FOUR))["points"] == curves["points"]
    assert (
        update(CurveRuns(ignore, store), Workspace(FOUR.edited(("cost", 0, 2))))["state"]
        == "filling"
    )


def test_no_run_starts_while_a_visitor_is_active_and_a_new_problem_ends_the_work(
    visitors, monkeypatch
):
    monkeypatch.setattr(activity, "QUIET_SECONDS", 1e6)
    runs, workspace = CurveRuns(ignore, SummaryStore()), Workspace(FOUR)
    visitors.note(workspace)
    update(runs, workspace)
    task = runs._task
    assert not task.done(0.3)
    assert len(update(runs, workspace)["points"]["rho"]) == 1  # the visitor's own run
    workspace.change(mass=FOUR.mass.swapped())
    assert task.done(60)


def test_a_large_graph_waits_to_be_asked_for_each_problem():
    runs, workspace = CurveRuns(ignore, SummaryStore()), Workspace(generate("grid", 2500))
    assert update(runs, workspace)["state"] == "waiting"
    runs.ask()
    assert update(runs, workspace)["state"] == "filling"
    workspace.change(mass=workspace.scenario.mass.swapped())
    assert update(runs, workspace)["state"] == "waiting"


def test_a_busy_room_waits_to_be_asked(visitors, monkeypatch):
    monkeypatch.setenv(ROOM_VARIABLE, "1")
    runs, room = (
        CurveRuns(ignore, SummaryStore()),
        [Workspace(FOUR) for _ in range(activity.BUSY_VISITORS)],
    )
    for workspace in room:
        visitors.note(workspace)
    assert update(runs, room[0])["state"] == "waiting"
    runs.ask()
    assert finished(runs, room[0])["state"] == "complete"


def test_a_problem_with_no_solution_has_no_curves():
    shut = Workspace(FOUR.edited(("close", 0), ("close", 1)))
    assert update(CurveRuns(ignore, SummaryStore()), shut)["state"] == "none"
