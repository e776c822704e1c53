import csv
import json
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from psipm_core import InputError, Settings, generate, load_sample, read_graph, solve, write_file
from psipm_core.files.exports.python_script import SCENARIO_FILE, python_script
from psipm_core.graphs.mass import random_tenth
from tests.core.files.helpers import edges

NASTY = ["=1+1", '<b>"x", y</b>', "#tag é", "'@me"]
FOUR = load_sample("four-nodes")
AWKWARD = replace(
    FOUR,
    graph=replace(
        FOUR.graph,
        ids=NASTY,
        labels=["</script>", "**x**", "-2+3", ""],
        directed=np.array([True, False, True, False, False]),
        lower=np.array([0, 0, 0.6, 0, 0]),
        capacity=np.array([0.9, np.inf, 7, np.inf, np.inf]),
    ),
)


@pytest.fixture(params=["awkward", "india-backbone", "bottleneck"])
def solved(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scenario = AWKWARD if request.param == "awkward" else load_sample(request.param)
    return scenario, solve(scenario.problem())


@pytest.mark.parametrize("name", ["flows.csv", "g.graphml", "g.json"])
def test_exports_read_back_as_the_same_graph_and_cost(solved, name):
    scenario, result = solved
    write_file(name, scenario, result)
    options = {}
    if name == "flows.csv":
        write_file("potentials.csv", scenario, result)
        bounds = [
            bound for bound in ("lower", "capacity") if getattr(scenario.graph, bound) is not None
        ]
        options = {"nodes": "potentials.csv"} | {bound: bound for bound in bounds}
    back = read_graph(name, **options)
    assert edges(back) == edges(scenario)
    assert (back.graph.labels, back.graph.geographic) == (
        scenario.graph.labels,
        scenario.graph.geographic,
    )
    assert np.array_equal(back.graph.coordinates, scenario.graph.coordinates)
    assert solve(back.problem()).cost == pytest.approx(result.cost, rel=1e-12)


def test_the_routes_add_up_to_the_cost_and_their_text_is_no_formula(solved):
    write_file("routes.csv", *solved)
    with Path("routes.csv").open(encoding="utf-8-sig") as file:
        routes = list(csv.DictReader(file))
    assert sum(float(route["cost"]) for route in routes) == pytest.approx(solved[1].cost)
    assert all(route["way"].count(" > ") == int(route["edges"]) for route in routes)
    assert not any(cell.startswith("=") for route in routes for cell in route.values())


def test_dimacs_reads_back_with_the_same_cost(solved):
    write_file("p.min", solved[0])
    assert solve(read_graph("p.min").problem()).cost == pytest.approx(solved[1].cost, rel=1e-9)


def test_dimacs_holds_whole_numbers_that_another_solver_takes(solved):
    write_file("p.min", solved[0])
    graph, factor = nx.MultiDiGraph(), 1
    fixed_cost = 0
    for letter, *words in map(str.split, Path("p.min").read_text().splitlines()):
        if letter == "c":
            factor = int(words[5]) * int(words[-1])
        elif letter == "n":
            graph.add_node(int(words[0]), demand=-int(words[1]))
        elif letter == "a":
            tail, head, lower, capacity, cost = map(int, words)
            graph.add_edge(tail, head, capacity=capacity - lower, weight=cost)
            fixed_cost += lower * cost  # NetworkX has no lower bounds
            for node, change in ((tail, lower), (head, -lower)):
                graph.nodes[node]["demand"] = graph.nodes[node].get("demand", 0) + change
    assert (nx.min_cost_flow_cost(graph) + fixed_cost) / factor == pytest.approx(solved[1].cost)


def test_dimacs_that_cannot_be_scaled_exactly_is_written_with_a_warning(tmp_path):
    scenario = generate("geometric", 30, "length")
    with pytest.warns(UserWarning, match="costs cannot be scaled"):
        write_file(tmp_path / "p.min", scenario)
    assert np.array_equal(read_graph(tmp_path / "p.min").graph.costs, scenario.problem().costs)


def test_networkx_and_pandas_read_the_exports_with_the_same_cost(solved):
    for name in ("g.graphml", "flows.csv", "routes.csv", "potentials.csv", "history.csv"):
        write_file(name, *solved)
    links = nx.read_graphml("g.graphml").edges(data=True)
    flows, nodes = pd.read_csv("flows.csv"), pd.read_csv("potentials.csv")
    costs = [
        sum(abs(data["flow"]) * data["cost"] for *_, data in links),
        (flows["flow"].abs() * flows["cost"]).sum(),
        pd.read_csv("routes.csv")["cost"].sum(),
    ]
    assert costs == pytest.approx([solved[1].cost] * 3)
    assert nodes["potential"].to_numpy() == pytest.approx(solved[1].potential)
    assert len(pd.read_csv("history.csv")) == len(solved[1].history)


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def test_csv_holds_the_answer_and_no_formula(tmp_path):
    result = solve(AWKWARD.problem())
    for name in ("flows.csv", "potentials.csv", "history.csv"):
        write_file(tmp_path / name, AWKWARD, result)
    flows, nodes = table(tmp_path / "flows.csv"), table(tmp_path / "potentials.csv")
    assert sum(abs(float(row["flow"])) * float(row["cost"]) for row in flows) == pytest.approx(
        result.cost
    )
    assert [row["id"] for row in nodes] == ["'=1+1", NASTY[1], NASTY[2], "''@me"]
    assert (nodes[2]["label"], flows[0]["source"]) == ("'-2+3", "'=1+1")
    assert [float(row["mu"]) for row in table(tmp_path / "history.csv")] == [
        r.mu for r in result.history
    ]


def test_networkx_reads_our_graphml_and_geojson_is_a_map(tmp_path):
    scenario = load_sample("india-backbone")
    result = solve(scenario.problem())
    write_file(tmp_path / "g.graphml", scenario, result)
    write_file(tmp_path / "g.geojson", scenario, result)
    links = nx.read_graphml(tmp_path / "g.graphml").edges(data=True)
    assert sum(abs(data["flow"]) * data["cost"] for *_, data in links) == pytest.approx(result.cost)
    features = json.loads((tmp_path / "g.geojson").read_text())["features"]
    (mumbai,) = (f for f in features if f["properties"].get("label") == "Mumbai")
    assert mumbai["geometry"]["coordinates"] == pytest.approx([72.9, 19], abs=0.2)
    with pytest.raises(InputError, match="longitude"):
        write_file(tmp_path / "g.geojson", FOUR, solve(FOUR.problem()))


def test_a_failed_run_is_not_written_as_a_plan(tmp_path):
    with pytest.raises(InputError, match="iteration_limit"):
        write_file(tmp_path / "f.csv", FOUR, solve(FOUR.problem(), Settings(max_iterations=1)))
    assert not list(tmp_path.iterdir())


GRID = generate("grid", 2000)


@pytest.mark.parametrize(
    "scenario",
    [
        FOUR,
        AWKWARD,
        FOUR.with_mass({"C": 3}, {"A": 3}),
        generate("maze", 30, "random", 5),
        replace(GRID, mass=random_tenth(GRID.graph)),
    ],
)
def test_the_python_reproduces_the_run(scenario, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    scenario = replace(
        scenario,
        settings=Settings(method="manual", rho=0.1, tol=1e-6, time_limit=600),
        origin=None if scenario is AWKWARD else scenario.origin,
    )
    write_file(SCENARIO_FILE, scenario)
    exec(python_script(scenario), names := {})
    assert names["settings"] == scenario.settings
    assert names["result"].history == solve(scenario.problem(), scenario.settings).history
