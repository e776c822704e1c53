"""What the Plan page computes before it draws."""

from dataclasses import replace

import numpy as np
import pytest

from psipm_core import InputError, Settings, Site, generate, load_sample
from psipm_ui.plan.player import route_particles
from psipm_ui.plan.selection import describe_selection, find_node, find_site_or_node
from psipm_ui.plan.state import PlanState
from psipm_ui.plan.tables import formatted
from psipm_ui.plan.tabs.bottlenecks import why_no_bottleneck
from psipm_ui.plan.tabs.network import draw_network
from psipm_ui.plan.tabs.routes import path_text
from psipm_ui.plan.tabs.shipments import summarize_coupling
from psipm_ui.workspace.outcome import start_outcome
from psipm_ui.workspace.state import GraphItem
from tests.core.files.helpers import read

FOUR = load_sample("four-nodes")


def analysis_of(scenario):
    return PlanState().analysis_of(start_outcome(scenario).wait(60))


def test_a_large_coupling_shows_its_biggest_parts_and_totals_the_rest():
    analysis = analysis_of(generate("grid", 2000))
    rows, columns, amounts, left_out = summarize_coupling(analysis)
    sources = np.count_nonzero(analysis.scenario.mass.source)
    assert (rows[-1], len(columns)) == (f"{sources - 12} other sources", 13)
    assert amounts.sum() + left_out == pytest.approx(1)
    assert (amounts[-1, -1], left_out > 0.5) == (0, True)
    moving = route_particles(analysis, analysis.plan.routes)
    assert len(moving["parcelAmounts"]) < len(analysis.plan.routes)
    assert moving["parcelAmounts"].sum() == pytest.approx(1, rel=1e-5)
    assert "the 200 edges with the most flow" in draw_network(analysis).caption


@pytest.mark.parametrize(
    ("selection", "heading", "fact"),
    [
        (GraphItem("node", 0), "Source A", "It sends 1 to 2 sinks, by 2 routes."),
        (GraphItem("node", 2), "Node C", "0.5 passes through, by 1 route."),
        (GraphItem("edge", 0), "Edge A → B", "Flow 1, on 2 routes."),
        (
            GraphItem("edge", 1),
            "Edge A – C",
            "Reduced cost 1: its cost must fall by at least this much before it is used.",
        ),
    ],
)
def test_a_selection_is_described(selection, heading, fact):
    analysis = analysis_of(FOUR)
    said = describe_selection(
        analysis, selection, analysis.routes_for(analysis.plan.routes, selection)
    )
    assert said[0] == heading
    assert fact in said[1]


def test_a_node_is_found_by_part_of_its_name():
    graph = load_sample("minnesota").graph
    assert graph.node_name(find_node(graph, "dulu")) == "Duluth"
    with pytest.raises(InputError, match="2 nodes match 'mo'"):
        find_node(graph, "mo")


def test_plan_gets_the_answer_whatever_settings_another_page_left():
    hopeless = replace(FOUR, settings=Settings(method="published", max_iterations=1, time_limit=0))
    assert PlanState().solver.outcome(hopeless).wait(60).result.cost == pytest.approx(2.5)


def test_a_full_edge_is_described_by_its_true_saving():
    analysis = analysis_of(FOUR.with_mass({"A": 5}, {"D": 5}).edited(("capacity", 0, 2)))
    _, facts = describe_selection(analysis, GraphItem("edge", 0), analysis.plan.routes)
    assert facts[-1] == "It is full. Each unit of added capacity saves 1, for at least 3 units."


def test_sites_are_found_and_counted_by_name_even_if_they_share_a_node():
    sites = [
        Site("Mill", 0, "source", 9),
        Site("Big shop", 3, "sink", 2),
        Site("Cafe", 3, "sink", 1),
    ]
    town = FOUR.with_sites(sites, partial=True)
    assert [find_site_or_node(town, text) for text in ("MILL", "shop", "C")] == [0, 3, 2]
    analysis = analysis_of(town)
    _, facts = describe_selection(analysis, None, analysis.plan.routes)
    assert facts[:2] == [
        "A mass of 3 goes from 1 source to 2 sinks by 1 route.",
        "Unused supply: 6.",
    ]


def test_tables_write_large_costs_in_full_and_keep_small_ones():
    table = formatted({"Site": ["007", "b", "c"], "Cost": [1_234_567.8, 0.00025, None]})
    assert table.to_string().split()[2:] == ["0", "007", "1,234,568", "1", "b", "0.00025", "2", "c"]


@pytest.mark.parametrize(
    ("names", "expected"),
    [(("", "", ""), "a → b → c → d"), (("Quay", "Quay", ""), "Quay → (no name)")],
)
def test_a_path_is_given_by_its_streets_if_they_have_names(names, expected):
    line = read(b"from,to,cost\na,b,1\nb,c,1\nc,d,1").with_mass({"a": 1}, {"d": 1})
    (route,) = analysis_of(line).plan.routes
    assert path_text(replace(line.graph, edge_names=names), route) == expected


def test_an_unused_capacity_column_is_given_as_the_reason_for_no_bottleneck():
    assert "is not used" in why_no_bottleneck(read(b"from,to,cost,capacity\na,b,2,1"))
    assert "the Edit tool" in why_no_bottleneck(FOUR)
    assert "No edge is full" in why_no_bottleneck(FOUR.edited(("capacity", 0, 9)))
