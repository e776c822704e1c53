"""Apply the visitor's actions in the player: placing mass, editing, selecting, moving sliders."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from psipm_core import InputError, Scenario
from psipm_core.arrays import as_nodes
from psipm_core.files.stored.serialization import require_widget_ranges
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass
from psipm_core.settings import with_stated
from psipm_ui.player.geometry import StageCoordinates, graph_key
from psipm_ui.player.options import BRUSHES
from psipm_ui.workspace.state import GraphItem, Workspace

MAX_EDITS_PER_ACTION = 4


def apply_actions(
    workspace: Workspace,
    message: Any,
    on_route_click: Callable[[int], None] | None = None,
    on_request: Callable[[str], None] | None = None,
) -> None:
    """Apply each action in `message` exactly once.

    The player numbers its actions, and sends each again until a payload acknowledges it.
    """
    try:
        sender = str(message["sender"])
        with workspace.lock:
            for action in message["strokes"]:
                number = int(action["number"])
                if sender == workspace.last_action[0] and number <= workspace.last_action[1]:
                    continue
                workspace.last_action = (sender, number)
                if action["tool"] == "request" and on_request:
                    on_request(str(action["what"]))
                elif action["graphKey"] == graph_key(workspace.scenario):
                    _apply(workspace, action, on_route_click)
    except InputError:
        raise
    except (TypeError, LookupError, ValueError, OverflowError):
        raise InputError("The stage sent an edit that could not be read.") from None


def _apply(workspace: Workspace, action: Any, on_route_click: Callable[[int], None] | None) -> None:
    scenario, tool = workspace.scenario, action["tool"]
    if tool in BRUSHES:
        workspace.change(mass=scenario.mass.painted(tool, action["nodes"]))
    elif tool == "move":
        workspace.drag(str(action["drag"]), lambda start: _moved(start, *action["ends"]))
    elif tool == "settings":
        workspace.drag(str(action["drag"]), lambda start: _set(start, dict(action["values"])))
    elif tool == "ask":
        kind = next((kind for kind in ("node", "edge") if kind in action), None)
        workspace.select(GraphItem(kind, int(action[kind])) if kind else None)
    elif tool == "walk" and on_route_click:
        on_route_click(int(action["node"]))
    elif tool == "edit":
        for edit in action["edits"][:MAX_EDITS_PER_ACTION]:
            scenario = scenario.edited(_complete_edit(scenario, *edit))
        workspace.open(scenario)


def _moved(scenario: Scenario, origin: int, target: int) -> Scenario:
    """Move all the mass at one node to another, where it is added to any that is there."""
    origin, target = as_nodes("nodes", [origin, target], scenario.graph.nodes)
    sides = np.array([scenario.mass.source, scenario.mass.sink])
    amounts = sides[:, origin].copy()
    sides[:, origin] = 0
    sides[:, target] += amounts
    sites = (replace(s, node=int(target)) if s.node == origin else s for s in scenario.site_list)
    return replace(scenario, mass=Mass(*sides), site_list=tuple(sites))


def _set(scenario: Scenario, values: dict[str, Any]) -> Scenario:
    return replace(scenario, settings=require_widget_ranges(with_stated(scenario.settings, values)))


def _complete_edit(scenario: Scenario, kind: str, *values: Any) -> tuple[Any, ...]:
    """Convert stage coordinates to the graph's, and choose the cost of a new edge."""
    if kind in ("add_node", "move_node"):
        return (
            kind,
            *values[:-2],
            *StageCoordinates.of(scenario.first_graph).coordinates(*values[-2:]),
        )
    if kind == "add_edge":
        tail, head = values[0], scenario.graph.nodes - 1 if values[1] is None else values[1]
        return kind, tail, head, default_edge_cost(scenario.graph, tail, head)
    return kind, *values


def default_edge_cost(graph: Graph, tail: int, head: int) -> float:
    """A cost like that of the other edges: their common cost, or else in proportion to length."""
    if not graph.edges:
        return 1.0
    usual = float(np.quantile(graph.costs, 0.5, method="lower"))
    points = graph.positions
    lengths = np.linalg.norm(points[graph.tails] - points[graph.heads], axis=1)
    if 2 * np.sum(graph.costs == usual) >= graph.edges or not lengths.any():
        return max(usual, 0.0)
    rate = np.median(graph.costs[lengths > 0] / lengths[lengths > 0])
    return float(f"{max(rate, 0) * np.linalg.norm(points[tail] - points[head]):.3g}")
