import numpy as np
import pytest

from psipm_core import InputError
from psipm_core.files.samples import load_sample
from psipm_ui.player.actions import apply_actions
from psipm_ui.player.geometry import StageCoordinates, graph_key
from psipm_ui.workspace.state import Workspace

FOUR = load_sample("four-nodes")


def test_repeated_actions_count_once_and_actions_on_another_graph_not_at_all():
    workspace, key = Workspace(FOUR), graph_key(FOUR)
    actions = [
        {"number": number, "graphKey": key, "tool": "source", "nodes": [2]} for number in (1, 2)
    ]
    stale = {"number": 3, "graphKey": "other", "tool": "source", "nodes": [2]}
    for sent in (actions[:1], actions, [*actions, stale]):
        apply_actions(workspace, {"sender": "a", "strokes": sent})
    assert workspace.scenario.mass.source[2] == 2
    with pytest.raises(InputError):
        apply_actions(workspace, {"sender": "a", "strokes": [{}]})


def test_a_drawn_edge_and_its_new_node_are_one_step_and_cost_as_the_others_do():
    roads = load_sample("india-backbone")
    workspace = Workspace(roads)
    edits = [["add_node", 0.5, 0.5], ["add_edge", 3, None]]
    action = {"number": 1, "graphKey": graph_key(roads), "tool": "edit", "edits": edits}
    apply_actions(workspace, {"sender": "a", "strokes": [action]})
    graph = workspace.scenario.graph
    assert StageCoordinates.of(roads.graph).points(graph)[-1] == pytest.approx([0.5, 0.5], abs=1e-4)
    degrees = np.linalg.norm(graph.positions[3] - graph.positions[-1])
    assert graph.costs[-1] == pytest.approx(111 * degrees, rel=0.1)
    workspace.undo()
    assert workspace.scenario is roads
