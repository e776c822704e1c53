"""Apply what the stage sends: brush strokes, edits, and clicks that a page gives a meaning."""

from collections.abc import Callable
from typing import Any

import numpy as np

from psipm_core import InputError, Scenario
from psipm_core.graphs.graph import Graph
from psipm_ui.player.geometry import Plane, graph_key
from psipm_ui.player.options import BRUSHES
from psipm_ui.workspace.state import Thing, Workspace

MOST_EDITS = 4  # in one stroke


def apply_strokes(
    workspace: Workspace, message: Any, on_walk: Callable[[int], None] | None = None
) -> None:
    """The player repeats each stroke until it is acknowledged, so none is lost or counts twice."""
    try:
        sender = str(message["sender"])
        with workspace.lock:
            for stroke in message["strokes"]:
                number = int(stroke["number"])
                if sender == workspace.last_stroke[0] and number <= workspace.last_stroke[1]:
                    continue
                workspace.last_stroke = (sender, number)
                if stroke["graphKey"] == graph_key(workspace.scenario):
                    _apply(workspace, stroke, on_walk)
    except InputError:
        raise
    except (TypeError, LookupError, ValueError, OverflowError):
        raise InputError("The stage sent an edit that could not be read.") from None


def _apply(workspace: Workspace, stroke: Any, on_walk: Callable[[int], None] | None) -> None:
    scenario, tool = workspace.scenario, stroke["tool"]
    if tool in BRUSHES:
        workspace.change(mass=scenario.mass.painted(tool, stroke["nodes"]))
    elif tool == "ask":
        kind = next((kind for kind in ("node", "edge") if kind in stroke), None)
        workspace.select(Thing(kind, int(stroke[kind])) if kind else None)
    elif tool == "walk" and on_walk:
        on_walk(int(stroke["node"]))
    elif tool == "edit":
        for edit in stroke["edits"][:MOST_EDITS]:
            scenario = scenario.edited(_completed(scenario, *edit))
        workspace.open(scenario)


def _completed(scenario: Scenario, kind: str, *values: Any) -> tuple[Any, ...]:
    """The stage gives places in its own terms, and leaves a new edge's cost to be chosen here."""
    if kind in ("add_node", "move_node"):
        return kind, *values[:-2], *Plane.of(scenario.first_graph).coordinates(*values[-2:])
    if kind == "add_edge":
        tail, head = values[0], scenario.graph.nodes - 1 if values[1] is None else values[1]
        return kind, tail, head, fair_cost(scenario.graph, tail, head)
    return kind, *values


def fair_cost(graph: Graph, tail: int, head: int) -> float:
    """What the other edges cost: the same if most agree, and else as much for its length."""
    if not graph.edges:
        return 1.0
    usual = float(np.quantile(graph.costs, 0.5, method="lower"))
    points = graph.positions
    lengths = np.linalg.norm(points[graph.tails] - points[graph.heads], axis=1)
    if 2 * np.sum(graph.costs == usual) >= graph.edges or not lengths.any():
        return max(usual, 0.0)
    rate = np.median(graph.costs[lengths > 0] / lengths[lengths > 0])
    return float(f"{max(rate, 0) * np.linalg.norm(points[tail] - points[head]):.3g}")
