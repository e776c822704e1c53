import json
from dataclasses import replace

import pytest

from psipm_core import Settings, generate, solve
from psipm_ui.player.stored_runs import Budget, stored_runs
from psipm_ui.workspace.outcome import Outcome

AMPLE = Budget(edges=1000, frame_bytes=10**7, seconds=float("inf"))


def outcome_with(**settings):
    scenario = replace(generate("grid", 16), settings=Settings(max_iterations=30, **settings))
    return Outcome(scenario, solve(scenario.problem(), scenario.settings, snapshots=True))


def header(payload):
    return json.loads(payload[4 : 4 + int.from_bytes(payload[:4], "little")])


def test_every_stop_and_way_back_leads_to_a_real_run():
    outcome = outcome_with(rho=0.02)
    stored = stored_runs(outcome, AMPLE)
    known = [values for values, _ in stored.runs]
    assert known[0] == {"method": "automatic", "rho": 0.02, "delta": 1e-6, "c_t": 0.4}
    assert known[0] | {"method": "manual"} in known
    ways_back = 0
    for values, payload in stored.runs:
        sliders = header(payload)["sliders"]
        start = known[0] | {"method": values["method"]}
        for item in sliders["items"]:
            assert {item["value"], item["defaultValue"]} <= set(item["stops"])
            assert all(start | {item["name"]: stop} in known for stop in item["stops"])
        if sliders["wayBack"]:
            ways_back += 1
            assert start | sliders["wayBack"]["values"] in known
    assert ways_back
    for values, payload in stored.runs[::9]:
        result = solve(outcome.scenario.problem(), Settings(max_iterations=30, **values))
        assert header(payload)["run"]["curves"]["mu"] == [row.mu for row in result.history]


@pytest.mark.parametrize(
    ("limit", "reason"), [({"edges": 10}, "over 10 edges"), ({"seconds": 0}, "too long")]
)
def test_a_large_or_slow_problem_holds_one_run_and_says_so(limit, reason):
    stored = stored_runs(outcome_with(), replace(AMPLE, **limit))
    [(_, payload)] = stored.runs
    assert header(payload)["sliders"] is None
    assert reason in stored.note
    assert "holds one run" in stored.note
