import json
from dataclasses import replace

import numpy as np
import pytest

from psipm_core import Settings
from psipm_core.files.samples import load_sample
from psipm_core.graphs.mass import Mass
from psipm_ui.player import frames
from psipm_ui.player.captions import final_caption
from psipm_ui.player.geometry import reverse_edges
from psipm_ui.player.payload import pack
from psipm_ui.workspace.outcome import start_outcome

FOUR = load_sample("four-nodes")


def header_of(scenario):
    packed = pack(start_outcome(scenario).wait(60))
    return json.loads(packed[4 : 4 + int.from_bytes(packed[:4], "little")])


def test_stuck_mass_is_highlighted_and_named():
    one_way = replace(FOUR.graph, directed=np.ones(5, bool))
    run = header_of(replace(FOUR, graph=one_way, mass=Mass([0, 0, 0, 1], [1, 0, 0, 0])))["run"]
    assert run["obstacle"] == {"kind": "cut", "nodes": [3], "edges": []}
    assert run["sentences"][-1].startswith("A mass of 1 must leave node D, but no arc leads out.")


@pytest.mark.parametrize("rho", [1e-4, 3e-3])
def test_the_caption_explains_residuals_that_end_above_the_tolerance(rho):
    header = header_of(replace(load_sample("terrain"), settings=Settings(method="manual", rho=rho)))
    run = header["run"]
    assert header["status"] == "optimal"
    high = run["curves"]["dual_residual"][-1] > 1e-9
    assert ("The residuals end at" in run["sentences"][-1]) == high == (rho == 3e-3)


def test_a_paying_cycle_is_highlighted():
    graph = replace(FOUR.graph, costs=np.array([1, 3, -1, 4, 2.0]))
    assert header_of(replace(FOUR, graph=graph))["run"]["obstacle"]["edges"] == [2, 2]


def test_frames_keep_to_their_budget_and_end_on_the_answer(monkeypatch):
    monkeypatch.setattr(frames, "MAX_FRAME_BYTES", 200)
    result = start_outcome(FOUR).wait(60).result
    drawn = frames.frames_of(FOUR.graph, result)
    assert (len(drawn.iterations), drawn.iterations[-1]) == (3, result.iterations)
    assert drawn.net[-1] == pytest.approx([1, 0, 0.5, 0, 0.5])
    assert drawn.two_way[0].min() > 0 == drawn.two_way[-1].max()


def test_opposite_one_way_edges_pair_off_and_their_flows_cancel_on_the_stage():
    ends = {"tails": np.array([0, 1, 1, 1, 3, 1]), "heads": np.array([1, 3, 0, 0, 1, 2])}
    graph = replace(FOUR.graph, **ends, costs=np.ones(6), directed=np.ones(6, bool))
    assert reverse_edges(graph).tolist() == [2, 4, 0, -1, 1, -1]
    assert not len(reverse_edges(FOUR.graph))
    result = start_outcome(replace(FOUR, graph=graph)).wait(60).result
    drawn, start = frames.frames_of(graph, result), result.snapshots[0].flow
    assert drawn.two_way[0, [1, 4]] == pytest.approx(min(start[1], start[4]))
    assert drawn.net[0, 1] - drawn.net[0, 4] == pytest.approx(start[1] - start[4], abs=1e-6)
    assert drawn.net[-1] == pytest.approx(result.flow)


def test_mass_behind_closed_edges_is_said_to_be_so():
    shut = FOUR.edited(("close", 0), ("close", 1))
    words = final_caption(shut, start_outcome(shut).wait(60).result)
    assert "is closed. Reopen the closed edge" in words
