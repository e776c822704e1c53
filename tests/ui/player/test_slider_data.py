from dataclasses import replace

import pytest

from psipm_core import Settings, load_sample
from psipm_ui.player.slider_data import slider_data
from psipm_ui.workspace.outcome import start_outcome

TERRAIN = replace(load_sample("terrain"), settings=Settings(method="manual", max_iterations=60))


def changed(**values):
    return replace(TERRAIN, settings=replace(TERRAIN.settings, **values))


@pytest.mark.parametrize(("name", "symbol"), [("rho", "ρ"), ("delta", "δ")])
def test_a_failure_at_the_far_end_names_its_cause_and_the_way_back(name, symbol):
    before = start_outcome(changed(**{name: 1e-5})).wait(60)
    data = slider_data(before.followed_by(changed(**{name: 10})).wait(60))
    assert data["failed"]
    assert f"{symbol} is too large" in data["whatChanged"]
    assert data["wayBack"] == {"label": f"Back to {symbol} = 1e-5", "values": {name: 1e-5}}


@pytest.mark.parametrize(
    ("values", "label"),
    [
        ({"rho": 10, "c_t": 1}, "Back to ρ = 1e-4, Cₜ = 0.4"),
        ({"method": "published"}, "Try the automatic method"),
        ({"time_limit": 0}, "Back to no time limit"),
    ],
)
def test_a_link_to_a_failure_also_has_a_way_out(values, label):
    data = slider_data(start_outcome(changed(**values)).wait(60))
    assert data["whatChanged"].startswith("With these settings, the run ")
    assert data["wayBack"]["label"] == label


def test_a_value_between_the_stops_becomes_a_stop():
    rho = slider_data(start_outcome(changed(rho=2.5e-4)).wait(60))["items"][0]
    assert rho["labels"][rho["stops"].index(2.5e-4)] == "2.5e-4"


@pytest.mark.parametrize("method", ["automatic", "manual"])
def test_a_slider_shows_the_value_that_the_run_starts_with_or_auto(method):
    outcome = start_outcome(changed(method=method, max_iterations=1)).wait(60)
    for item in slider_data(outcome)["items"][:2]:
        replaced = getattr(outcome.result.history[0], item["name"]) != item["value"]
        assert (item["labels"][item["stops"].index(item["value"])] == "auto") == replaced
        assert replaced == (method == "automatic")
