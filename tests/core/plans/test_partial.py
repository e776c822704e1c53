"""Unequal totals and named sites, against a linear program that has no helper node."""

import csv
import io
import json
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import linprog

from psipm_core import (
    InputError,
    Site,
    analyse,
    load_sample,
    read_graph,
    shipments,
    solve,
    tree_plan,
)
from psipm_core.files.exports.python_script import python_script
from psipm_core.files.exports.registry import export_bytes
from psipm_core.plans.helper_node import without_helper
from tests.core.plans.scenarios import random_scenario
from tests.reference import incidence

FOUR = load_sample("four-nodes")
SITES = [
    Site("Mill", 0, "source", 6),
    Site("Store", 0, "source", 4),
    Site("Shop", 3, "sink", 2),
    Site("=Cafe", 3, "sink", 5),
]
TOWN = FOUR.with_sites(SITES, partial=True)


def cost_with_inequalities(scenario):
    """Each node's net inflow lies in the range that the larger side's upper limits allow."""
    mass, arcs = scenario.mass, scenario.graph.problem(np.zeros(scenario.graph.nodes))
    net = mass.sink - mass.source
    low, high = (net, mass.sink) if net.sum() < 0 else (-mass.source, net)
    matrix = incidence(arcs).toarray()
    bounds = np.c_[arcs.lower, arcs.capacity]
    return linprog(arcs.costs, np.r_[matrix, -matrix], np.r_[high, -low], bounds=bounds).fun


@pytest.mark.parametrize("seed", range(40))
def test_all_of_the_smaller_side_moves_at_least_cost(seed):
    scenario = random_scenario(seed, partial=True)
    result, expected = solve(scenario.problem()), cost_with_inequalities(scenario)
    if expected is None:
        cut = without_helper(scenario, result).cut
        assert max(cut.nodes) < scenario.graph.nodes
        assert all(arc < len(scenario.graph.edge_of_arc) for arc in cut.arcs)
        assert cut.needed > cut.available
        return
    assert result.cost == pytest.approx(expected, abs=1e-7)
    plan, mass = analyse(scenario, result), scenario.mass
    shipped = shipments(scenario, plan)
    assert plan.coupling.sum(axis=1) + plan.unused == pytest.approx(mass.source)
    assert plan.coupling.sum(axis=0) + plan.unmet == pytest.approx(mass.sink)
    assert shipped.amounts.sum() == pytest.approx(min(mass.source.sum(), mass.sink.sum()))
    by_site = np.bincount(
        np.r_[shipped.sources, shipped.sinks], np.tile(shipped.amounts, 2), len(shipped.sites)
    )
    assert by_site + shipped.left == pytest.approx([site.amount for site in shipped.sites])
    circulating = plan.cycles.amounts @ plan.cycles.lengths
    assert shipped.costs.sum() + circulating == pytest.approx(expected, abs=1e-7)


def test_the_error_for_unequal_totals_names_the_option():
    with pytest.raises(InputError, match="partial=True"):
        FOUR.with_sites(SITES).problem()
    with pytest.raises(InputError, match="cannot both be true"):
        replace(TOWN, normalize=True)


def test_files_can_be_read_with_unequal_totals():
    files = io.BytesIO(b"from,to,cost\na,b,2\n"), io.BytesIO(b"node,supply\na,9\nb,-4\n")
    scenario = read_graph(files[0], mass=files[1], partial=True)
    assert solve(scenario.problem()).cost == pytest.approx(8)


def test_a_small_difference_in_large_totals_is_left_and_not_rounded_away():
    scenario = FOUR.with_mass({"A": 10_000_001}, {"D": 10_000_000}, partial=True)
    problem = scenario.problem()
    assert analyse(scenario, tree_plan(problem, solve(problem))).unused[0] == pytest.approx(1)


def test_exports_name_the_sites_and_have_no_helper_node():
    result = tree_plan(TOWN.problem(), solve(TOWN.problem()))

    def rows(kind):
        return list(csv.reader(io.StringIO(export_bytes(kind, TOWN, result).decode())))[1:]

    assert [row[:3] for row in rows("shipments")] == [
        ["Mill", "'=Cafe", "4.0"],
        ["Mill", "Shop", "2.0"],
        ["Store", "'=Cafe", "1.0"],
    ]
    assert rows("sites")[1] == ["Store", "A", "source", "4.0", "1.0", "3.0", "0.0"]
    assert (len(rows("potentials")), len(rows("flows"))) == (4, 5)
    assert {tuple(row[:4]) for row in rows("routes")} == {
        ("A", "D", "Mill + Store", "Shop + =Cafe")
    }
    assert export_bytes("graphml", TOWN, result).count(b"<node ") == 4
    assert json.loads(export_bytes("scenario", TOWN, result))["partial"] is True
    with pytest.raises(InputError, match="DIMACS file needs equal totals"):
        export_bytes("dimacs", TOWN, result)


def test_an_exported_script_keeps_unequal_totals(capsys):
    exec(python_script(FOUR.with_mass({"A": 9}, {"B": 2}, partial=True)), {})
    status, cost = capsys.readouterr().out.split()
    assert (status, float(cost)) == ("optimal", pytest.approx(2 * FOUR.graph.costs[0]))


def test_sites_follow_changes_of_the_mass_and_the_graph():
    def listed(scenario):
        return [(site.name, site.node, site.role, site.amount) for site in scenario.sites]

    painted = replace(TOWN, mass=TOWN.mass.painted("sink", [1]).painted("erase", [3]))
    assert listed(painted)[2:] == [
        ("Shop", 3, "sink", 0),
        ("=Cafe", 3, "sink", 0),
        ("B", 1, "sink", 1),
    ]
    assert listed(replace(TOWN, mass=TOWN.mass.swapped()))[0] == ("Mill", 0, "sink", 6)
    assert listed(TOWN.edited(("delete_node", 0))) == [
        ("Shop", 2, "sink", 2),
        ("=Cafe", 2, "sink", 5),
    ]


@pytest.mark.parametrize(
    ("site", "message"),
    [
        ((1, 0, "sink", 1), "name must be text"),
        (("a", 4, "sink", 1), "the graph has 4 nodes"),
        (("a", -1, "sink", 1), "node's number"),
        (("a", 0, "depot", 1), "source or sink"),
        (("a", 0, "sink", float("nan")), "must be from 0"),
    ],
)
def test_a_bad_site_is_refused(site, message):
    with pytest.raises(InputError, match=message):
        FOUR.with_sites([Site(*site)])
