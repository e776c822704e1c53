import numpy as np
import pytest

from psipm_core import InputError, Site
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


def send(workspace, **action):
    number, key = workspace.last_action[1] + 1, graph_key(workspace.scenario)
    actions = [{"number": number, "graphKey": key, **action}]
    apply_actions(workspace, {"sender": "a", "strokes": actions})


def test_a_whole_drag_is_one_undo_step_and_is_compared_with_the_run_before_it():
    workspace = Workspace(FOUR)
    for drag, value in (("one", 1), ("two", 2), ("two", 1), ("two", 4)):
        while (outcome := workspace.outcome()).task:
            outcome.task.done(60)
        send(workspace, tool="settings", values={"c_t": value}, drag=drag)
    assert workspace.outcome().previous.scenario.settings.c_t == 1
    assert [each.settings.c_t for each in (*workspace.past, workspace.scenario)] == [0.4, 1, 4]
    workspace.undo()
    send(workspace, tool="settings", values={"c_t": 10}, drag="two")
    assert [each.settings.c_t for each in (*workspace.past, workspace.scenario)] == [0.4, 1, 10]


def test_dragged_mass_leaves_what_it_passes_over():
    workspace = Workspace(FOUR)
    send(workspace, tool="move", ends=[1, 3], drag="one")
    assert workspace.scenario.mass.sink.tolist() == [0, 0, 0, FOUR.mass.sink.sum()]
    send(workspace, tool="move", ends=[1, 2], drag="one")
    assert workspace.scenario.mass.sink.tolist() == FOUR.mass.sink[[0, 2, 1, 3]].tolist()
    send(workspace, tool="move", ends=[1, 1], drag="one")
    assert (workspace.scenario, len(workspace.past)) == (FOUR, 0)


def test_a_dragged_site_keeps_its_name():
    workspace = Workspace(
        FOUR.with_sites([Site("Mill", 0, "source", 2), Site("Shop", 3, "sink", 2)])
    )
    send(workspace, tool="move", ends=[0, 2], drag="one")
    assert [(site.name, site.node) for site in workspace.scenario.sites] == [
        ("Mill", 2),
        ("Shop", 3),
    ]


@pytest.mark.parametrize(
    "action",
    [
        {"tool": "settings", "values": {"rho": 1e9}},
        {"tool": "settings", "values": {"speed": 1}},
        {"tool": "move", "ends": [0, 4]},
    ],
)
def test_a_refused_drag_loses_nothing(action):
    workspace = Workspace(FOUR)
    send(workspace, tool="settings", values={"c_t": 4}, drag="one")
    with pytest.raises(InputError):
        send(workspace, **action, drag="one")
    assert (workspace.scenario.settings.c_t, len(workspace.past)) == (4, 1)
