"""Scenario files and links. What any version stored must open unchanged in every release."""

import json
from dataclasses import replace
from urllib.parse import parse_qsl

import numpy as np
import pytest

from psipm_core import InputError, Settings, Site, generate, load_sample, read_graph, solve
from psipm_core.files.samples import SAMPLES
from psipm_core.files.stored import serialization
from psipm_core.files.stored.link import from_query, to_query
from psipm_core.files.stored.scenario_file import write_scenario
from psipm_core.graphs.generators import FAMILIES
from psipm_core.graphs.mass import Mass
from psipm_core.messages import as_message
from tests.core.files.helpers import FIXTURES, read

LINKS = json.loads((FIXTURES / "links-v1.json").read_text())
# A link leaves out the settings that had these values.
DEFAULTS_V1 = Settings(
    rho=1e-4,
    delta=1e-6,
    c_t=0.4,
    tol=1e-9,
    max_iterations=200,
    safeguards=True,
    linear_solver="auto",
    step_rule="mehrotra",
    drop_tol=1e-3,
    tau_1=1e-4,
    sigma_r=0.7,
    sigma=0.4,
    sigma_bar=0.95,
    gamma_low=0.01,
    gamma_high=1000,
    c_inexact=0.1,
)


def test_a_version_1_file_opens_whole():
    scenario = read_graph(FIXTURES / "scenario-v1.json")
    assert scenario.settings == replace(DEFAULTS_V1, rho=0.01, c_t=4, linear_solver="cholesky")
    assert solve(scenario.problem()).cost == pytest.approx(0.5 * 1204.5 + 2 * 1.5 + 2.25 + 2.5 + 3)
    stored = json.loads((FIXTURES / "scenario-v1.json").read_text())
    stored["settings"] |= {"method": "automatic", "time_limit": None}
    assert json.loads(write_scenario(scenario)) == stored | {"version": 2}


def test_a_version_2_file_and_link_open_whole():
    expected = replace(DEFAULTS_V1, method="manual", time_limit=2.5, c_t=4)
    scenario = read_graph(FIXTURES / "scenario-v2.json")
    assert scenario == replace(load_sample("four-nodes"), settings=expected)
    assert (
        from_query(dict(parse_qsl((FIXTURES / "scenario-v2.link").read_text().strip()))) == scenario
    )


@pytest.mark.parametrize(("safeguards", "method"), [("true", "automatic"), ("false", "published")])
def test_safeguards_alone_choose_the_method(safeguards, method):
    text = (FIXTURES / "scenario-v1.json").read_text()
    scenario = read(text.replace('"safeguards": true', f'"safeguards": {safeguards}'))
    linked = from_query({"v": "1", "sample": "four-nodes", "safeguards": safeguards})
    assert (scenario.settings.method, linked.settings.method) == (method, method)


def test_a_file_whose_method_and_safeguards_conflict_is_refused():
    text = (FIXTURES / "scenario-v2.json").read_text()
    with pytest.raises(InputError, match="method = manual conflicts with safeguards = false"):
        read(text.replace('"safeguards": true', '"safeguards": false'))


@pytest.mark.parametrize(
    ("settings", "parameters"),
    [
        (Settings(rho=0.01), {"v": "1", "rho": "0.01"}),
        (Settings(safeguards=False), {"v": "2", "method": "published"}),
        (Settings(method="manual"), {"v": "2", "method": "manual"}),
        (Settings(time_limit=0), {"v": "2", "time_limit": "0.0"}),
    ],
)
def test_a_link_has_the_oldest_version_that_can_hold_its_settings(settings, parameters):
    scenario = replace(load_sample("four-nodes"), settings=settings)
    assert to_query(scenario) == parameters | {"sample": "four-nodes", "normalize": "true"}
    assert from_query(to_query(scenario)) == read(write_scenario(scenario)) == scenario


@pytest.mark.parametrize("link", LINKS, ids=[link[4:30] for link in LINKS])
def test_version_1_links_give_the_costs_that_they_gave(link):
    scenario = from_query(dict(parse_qsl(link)))
    assert scenario.settings == DEFAULTS_V1
    assert solve(scenario.problem()).cost == pytest.approx(LINKS[link], rel=1e-7)


def test_samples_and_families_have_distinct_names():
    assert not SAMPLES.keys() & FAMILIES.keys()


@pytest.mark.parametrize("sample", [True, False])
def test_links_and_files_restore_everything(sample):
    start = load_sample("four-nodes") if sample else generate("kleinberg", 30, "random", 9)
    edited = start.with_mass({start.graph.ids[2]: 1 / 3}, {})
    scenario = replace(
        edited, settings=Settings(delta=1e-3, c_t=0, safeguards=False, step_rule="path-following")
    )
    assert from_query(to_query(scenario) | {"utm_source": "mail"}) == scenario
    assert read(write_scenario(scenario)) == scenario


def test_a_file_whose_graph_was_edited_keeps_the_edit_and_gets_no_link():
    data = json.loads(write_scenario(load_sample("four-nodes")))
    data["graph"]["costs"][0] = 9
    scenario = read(json.dumps(data))
    assert scenario.graph.costs[0] == 9
    with pytest.raises(InputError, match="cannot hold a graph of your own"):
        to_query(scenario)


def test_a_small_file_with_a_vast_origin_generates_nothing(monkeypatch):
    data = json.loads(write_scenario(generate("grid", 12)))
    data["origin"]["size"] = 300_000
    monkeypatch.setattr(serialization, "generate", lambda *_: pytest.fail("it was generated"))
    assert read(json.dumps(data)).origin is None


def test_too_much_mass_gets_no_link():
    scenario = generate("grid", 2000)
    amounts = np.random.default_rng(0).random((2, scenario.graph.nodes))
    with pytest.raises(InputError, match="too much mass"):
        to_query(replace(scenario, mass=Mass(*amounts)))


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("v=3&sample=terrain", "newer psipm"),
        ("sample=terrain&method=fast", "method must be one of"),
        ("sample=terrain&method=published&safeguards=true", "conflicts with safeguards"),
        ("sample=terrain&time_limit=-1", "time_limit must be at least 0"),
        ("sample=../requirements", "no sample called"),
        ("family=grid&size=900000000", "at most 350,000"),
        ("family=grid&seed=x", "seed must be"),
        ("v=1", "no family"),
        ("sample=terrain&rho=-1", "rho must be above 0"),
        ("sample=terrain&rho=NaN", "rho must be above 0"),
        ("sample=terrain&max_iterations=999999", "runs from 1 to 500"),
        ("sample=terrain&normalize=perhaps", "true or false"),
        ("sample=terrain&mass=eNqrVg", "cut short"),
        (
            "sample=four-nodes&mass=" + to_query(generate("grid"))["mass"],
            "whole numbers from 0 to 3",
        ),
    ],
)
def test_links_pass_the_widgets_validation(query, message):
    with pytest.raises(InputError, match=message):
        from_query(dict(parse_qsl(query)))


@pytest.mark.parametrize("junk", [None, "x", -1, [], [[]], {"a": 1}, [1e999] * 6])
def test_any_damaged_part_of_a_file_is_refused_or_harmless(junk):
    text = (FIXTURES / "scenario-v1.json").read_text()
    refused = 0
    for section in (None, "graph", "mass", "settings"):
        for key in json.loads(text).get(section) or json.loads(text):
            data = json.loads(text)
            (data[section] if section else data)[key] = junk
            try:
                read(json.dumps(data)).problem()
            except InputError:
                refused += 1
    assert refused > 25


def with_sites_and_baseline():
    sites = [Site("Mühle", 0, "source", 6), Site("Shop", 3, "sink", 2), Site("Cafe", 3, "sink", 1)]
    baseline = load_sample("four-nodes").with_sites(sites, partial=True)
    return replace(baseline.edited(("close", 0)), baseline=baseline)


def test_a_version_2_file_and_link_with_sites_and_a_baseline_open_whole():
    expected = with_sites_and_baseline()
    link = dict(parse_qsl((FIXTURES / "sites-v2.link").read_text().strip()))
    assert to_query(expected)["v"] == "2"
    stored = (read_graph(FIXTURES / "sites-v2.json"), from_query(link))
    for scenario in (*stored, read(write_scenario(expected)), from_query(to_query(expected))):
        assert replace(scenario, graph=expected.graph) == expected
        assert scenario.graph.closed.tolist() == expected.graph.closed.tolist()


def test_a_file_keeps_the_guesses_made_in_reading_a_graph():
    scenario = read("from,to,km\na,b,2\n")
    assert scenario.notes
    assert read(write_scenario(scenario)).notes == tuple(
        as_message(note).statement for note in scenario.notes
    )


@pytest.mark.parametrize("junk", ["x", -1, [[]], {"a": 1}, [["a", 9, "sink", 1]]])
@pytest.mark.parametrize("key", ["partial", "sites", "baseline"])
def test_damaged_sites_or_a_damaged_baseline_are_refused(key, junk):
    with pytest.raises(InputError):
        read(json.dumps(json.loads(write_scenario(with_sites_and_baseline())) | {key: junk}))
