"""The Plan page's player: it highlights the selected routes, and moves particles along them."""

from typing import Any

import numpy as np

from psipm_core import Routes
from psipm_ui.plan.analysis import Analysis
from psipm_ui.plan.baseline import change_from_baseline
from psipm_ui.player.component import show_player
from psipm_ui.player.frames import to_float32
from psipm_ui.player.geometry import Arrays
from psipm_ui.player.options import BRUSHES, PlayerOptions
from psipm_ui.player.plan_change import plan_change
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.state import GraphItem, Workspace

MAX_MARKED_BOTTLENECKS = 10
MAX_PARTICLES = 1200
MAX_PARTICLE_EDGES = 300_000  # summed over the routes of all particles


def show_plan_player(
    workspace: Workspace, outcome: Outcome, analysis: Analysis | None, baseline: Analysis | None
) -> None:
    selection = workspace.selection
    header: dict[str, Any] = {"selection": selection and {selection.kind: selection.number}}
    arrays: Arrays = {}
    change = None if outcome.scenario.baseline else plan_change(outcome)
    if analysis and baseline:
        change = change_from_baseline(analysis, baseline)
    if analysis:
        routes = analysis.routes_for(analysis.plan.routes, selection)
        arrays = route_particles(analysis, routes) | (
            _highlight_arrays(analysis, routes, selection) if selection else {}
        )
        full = analysis.bottlenecks
        header["bottlenecks"] = full.edges[full.savings > 0][:MAX_MARKED_BOTTLENECKS].tolist()
    options = PlayerOptions(
        "planner",
        tools=("ask", *BRUSHES, "edit", "draw"),
        views=("flow", "proof") if analysis else ("flow",),
        change=change,
        header=header,
        arrays=arrays,
    )
    show_player(workspace, analysis.outcome if analysis else outcome, options, key="planner")


def _highlight_arrays(analysis: Analysis, routes: Routes, selection: GraphItem) -> Arrays:
    graph = analysis.scenario.graph
    load = routes.load() + analysis.routes_for(analysis.plan.cycles, selection).load()
    if not load.any():  # nothing to highlight, as on a closed edge, so show the whole plan
        return {}
    ends = np.zeros(graph.nodes, np.uint8)
    ends[routes.sources] = ends[routes.sinks] = 1
    if selection.kind == "node":
        ends[selection.number] = 1
    return {"lit": to_float32(graph.net(load * np.sign(analysis.result.flow))), "litNodes": ends}


def route_particles(analysis: Analysis, routes: Routes) -> Arrays:
    """One particle for each route. If there are too many, sample routes in proportion to mass."""
    if not len(routes):
        return {}
    count = int(np.clip(MAX_PARTICLE_EDGES / routes.hops.mean(), 50, MAX_PARTICLES))
    amounts = routes.amounts
    if len(routes) > count:
        cumulative = np.cumsum(amounts)
        quantiles = (np.arange(count) + 0.5) * cumulative[-1] / count
        chosen, times = np.unique(np.searchsorted(cumulative, quantiles), return_counts=True)
        routes, amounts = routes[chosen], times * cumulative[-1] / count
    nodes, edges, shares = [], [], []
    for route in routes:
        costs = np.abs(analysis.problem.costs[list(route.arcs)])
        # The small extra cost makes a particle take some time on an arc of cost 0.
        covered = np.cumsum(np.r_[0, costs + 1e-3 * (costs.mean() or 1)])
        nodes.append(route.nodes)
        edges.append(np.r_[analysis.scenario.graph.edge_of_arc[list(route.arcs)], -1])
        shares.append(covered / covered[-1])
    return {
        "parcelAmounts": to_float32(amounts),
        "parcelStarts": np.cumsum(np.r_[0, routes.hops + 1], dtype=np.int32),
        "parcelNodes": np.concatenate(nodes).astype(np.int32),
        "parcelEdges": np.concatenate(edges).astype(np.int32),
        "parcelShares": np.concatenate(shares).astype(np.float32),
    }
