"""What the Tune and Plan pages work out before they draw it."""

from dataclasses import replace

import numpy as np
import pytest

from psipm_core import InputError, Settings, generate, load_sample, sweep
from psipm_ui.plan.analysis import Desk
from psipm_ui.plan.network import draw_network
from psipm_ui.plan.player import parcels
from psipm_ui.plan.selection import describe, find_node
from psipm_ui.plan.shipments import summary
from psipm_ui.player.captions import ending
from psipm_ui.player.frames import frames_of
from psipm_ui.player.geometry import twins
from psipm_ui.tune.compare import comparison_table
from psipm_ui.tune.state import Request
from psipm_ui.tune.sweep_charts import heat_map
from psipm_ui.workspace.outcome import begin
from psipm_ui.workspace.state import Thing

FOUR = load_sample("four-nodes")


def analysis_of(scenario):
    return Desk().analysis_of(begin(scenario).awaited(60))


def test_a_failed_run_is_named_and_takes_no_part_in_the_colours():
    request = Request(across="delta", down=None, points=3)
    trials = sweep(load_sample("terrain").problem(), request.axes, Settings(max_iterations=13))
    cells = heat_map(request, {t.settings: t for t in trials}, trials[0].settings)["cells"]
    assert [cell["state"] for cell in cells] == ["done", "done", "failed"]
    assert (cells[2]["text"], cells[2]["shade"], cells[0]["current"]) == (
        "iteration limit",
        0,
        True,
    )


def test_a_comparison_lists_only_the_settings_that_differ():
    runs = {str(rho): replace(FOUR, settings=Settings(rho=rho, c_t=4)) for rho in (0.01, 1)}
    table = comparison_table({name: begin(run).awaited(60) for name, run in runs.items()})
    assert list(table.columns[:3]) == ["Run", "ρ", "Status"]


def test_a_large_coupling_shows_its_biggest_parts_and_totals_the_rest():
    analysis = analysis_of(generate("grid", 2000))
    rows, columns, amounts, left_out = summary(analysis)
    sources = np.count_nonzero(analysis.scenario.mass.source)
    assert (rows[-1], len(columns)) == (f"The rest ({sources - 12} sources)", 13)
    assert amounts.sum() + left_out == pytest.approx(1)
    assert (amounts[-1, -1], left_out > 0.5) == (0, True)
    moving = parcels(analysis, analysis.plan.routes)
    assert len(moving["parcelAmounts"]) < len(analysis.plan.routes)
    assert moving["parcelAmounts"].sum() == pytest.approx(1, rel=1e-5)
    assert "the 200 edges with the most flow" in draw_network(analysis).caption


@pytest.mark.parametrize(
    ("thing", "heading", "fact"),
    [
        (Thing("node", 0), "Source A", "It sends 1 to 2 sinks, by 2 routes."),
        (Thing("node", 2), "Node C", "0.5 passes through, by 1 route."),
        (Thing("edge", 0), "Edge A → B", "Flow 1, on 2 routes."),
        (Thing("edge", 1), "Edge A – C", "Reduced cost 1: it is that much too dear to use."),
    ],
)
def test_a_selection_is_described(thing, heading, fact):
    analysis = analysis_of(FOUR)
    said = describe(analysis, thing, analysis.concerning(analysis.plan.routes, thing))
    assert said[0] == heading
    assert fact in said[1]


def test_opposite_one_way_edges_pair_off_and_their_flows_cancel_on_the_stage():
    ends = {"tails": np.array([0, 1, 1, 1, 3, 1]), "heads": np.array([1, 3, 0, 0, 1, 2])}
    graph = replace(FOUR.graph, **ends, costs=np.ones(6), directed=np.ones(6, bool))
    assert twins(graph).tolist() == [2, 4, 0, -1, 1, -1]
    assert not len(twins(FOUR.graph))
    result = begin(replace(FOUR, graph=graph)).awaited(60).result
    frames, start = frames_of(graph, result), result.snapshots[0].flow
    assert frames.haze[0, [1, 4]] == pytest.approx(min(start[1], start[4]))
    assert frames.net[0, 1] - frames.net[0, 4] == pytest.approx(start[1] - start[4], abs=1e-6)
    assert frames.net[-1] == pytest.approx(result.flow)


def test_mass_behind_closed_edges_is_said_to_be_so():
    shut = FOUR.edited(("close", 0), ("close", 1))
    words = ending(shut, begin(shut).awaited(60).result)
    assert "is closed. Reopen the closed edge" in words


def test_a_node_is_found_by_part_of_its_name():
    graph = load_sample("minnesota").graph
    assert graph.node_name(find_node(graph, "dulu")) == "Duluth"
    with pytest.raises(InputError, match="2 nodes match 'mo'"):
        find_node(graph, "mo")
