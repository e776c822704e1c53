import json
from dataclasses import replace

import numpy as np
import pytest

from psipm_core import InputError
from psipm_core.files.samples import load_sample
from psipm_core.graphs.mass import Mass
from psipm_ui.controls.mass import amounts_table, mass_from_table
from psipm_ui.player import frames
from psipm_ui.player.actions import apply_strokes
from psipm_ui.player.geometry import Plane, graph_key
from psipm_ui.player.payload import pack
from psipm_ui.player.plan_change import shift_of
from psipm_ui.workspace.outcome import begin
from psipm_ui.workspace.state import Workspace

FOUR = load_sample("four-nodes")


def header_of(scenario):
    packed = pack(begin(scenario).awaited(60))
    return json.loads(packed[4 : 4 + int.from_bytes(packed[:4], "little")])


def test_undo_and_redo_walk_the_changes():
    workspace = Workspace(FOUR)
    workspace.change(normalize=False)
    workspace.change(normalize=False)
    workspace.undo()
    assert (workspace.scenario, len(workspace.past)) == (FOUR, 0)
    workspace.redo()
    assert not workspace.scenario.normalize


def test_repeated_strokes_count_once_and_strokes_on_another_graph_not_at_all():
    workspace, key = Workspace(FOUR), graph_key(FOUR)
    strokes = [
        {"number": number, "graphKey": key, "tool": "source", "nodes": [2]} for number in (1, 2)
    ]
    stale = {"number": 3, "graphKey": "other", "tool": "source", "nodes": [2]}
    for sent in (strokes[:1], strokes, [*strokes, stale]):
        apply_strokes(workspace, {"sender": "a", "strokes": sent})
    assert workspace.scenario.mass.source[2] == 2
    with pytest.raises(InputError):
        apply_strokes(workspace, {"sender": "a", "strokes": [{}]})


def test_the_amounts_table_round_trips_and_reads_a_blank_as_nothing():
    table = amounts_table(FOUR.graph, FOUR.mass)
    assert list(table["Node"]) == ["A", "B", "D", "C"]
    assert mass_from_table(table) == FOUR.mass
    table.loc[3, "Sink"] = np.nan
    assert mass_from_table(table) == Mass([2, 0, 0, 0], [0, 1, 0, 0])


def test_a_drawn_edge_and_its_new_node_are_one_step_and_cost_as_the_others_do():
    roads = load_sample("india-backbone")
    workspace = Workspace(roads)
    edits = [["add_node", 0.5, 0.5], ["add_edge", 3, None]]
    stroke = {"number": 1, "graphKey": graph_key(roads), "tool": "edit", "edits": edits}
    apply_strokes(workspace, {"sender": "a", "strokes": [stroke]})
    graph = workspace.scenario.graph
    assert Plane.of(roads.graph).points(graph)[-1] == pytest.approx([0.5, 0.5], abs=1e-4)
    degrees = np.linalg.norm(graph.positions[3] - graph.positions[-1])
    assert graph.costs[-1] == pytest.approx(111 * degrees, rel=0.1)
    workspace.undo()
    assert workspace.scenario is roads


def test_the_plan_before_outlasts_a_change_of_settings_and_a_failure():
    outcome = begin(FOUR).awaited(60)
    for edits in ([("close", 0), ("close", 1)], [("close", 2)]):
        outcome = outcome.followed_by(FOUR.edited(*edits)).awaited(60)
    tuned = replace(outcome.scenario, settings=replace(FOUR.settings, rho=1))
    shift = shift_of(outcome.followed_by(tuned).awaited(60))
    assert shift.words == "0.5 (20%) more than before"


def test_stuck_mass_is_highlighted_and_named():
    one_way = replace(FOUR.graph, directed=np.ones(5, bool))
    run = header_of(replace(FOUR, graph=one_way, mass=Mass([0, 0, 0, 1], [1, 0, 0, 0])))["run"]
    assert run["obstacle"] == {"kind": "cut", "nodes": [3], "edges": []}
    assert run["sentences"][-1].startswith("A mass of 1 must leave node D, but no arc leads out.")


def test_a_paying_cycle_is_highlighted():
    graph = replace(FOUR.graph, costs=np.array([1, 3, -1, 4, 2.0]))
    assert header_of(replace(FOUR, graph=graph))["run"]["obstacle"]["edges"] == [2, 2]


def test_frames_keep_to_their_budget_and_end_on_the_answer(monkeypatch):
    monkeypatch.setattr(frames, "BUDGET", 200)
    result = begin(FOUR).awaited(60).result
    drawn = frames.frames_of(FOUR.graph, result)
    assert (len(drawn.iterations), drawn.iterations[-1]) == (3, result.iterations)
    assert drawn.net[-1] == pytest.approx([1, 0, 0.5, 0, 0.5])
    assert drawn.haze[0].min() > 0 == drawn.haze[-1].max()
