"""The plan on the stage: the routes that are lit, and the parcels that move along them."""

import numpy as np

from psipm_core import Routes
from psipm_ui.plan.analysis import Analysis
from psipm_ui.player.component import show_player
from psipm_ui.player.frames import drawable
from psipm_ui.player.geometry import Arrays
from psipm_ui.player.options import BRUSHES, Staging
from psipm_ui.player.plan_change import shift_of
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.state import Thing, Workspace

MOST_PARCELS = 1200
MOST_STEPS = 300_000  # over all the parcels


def show_plan_stage(workspace: Workspace, outcome: Outcome, analysis: Analysis | None) -> None:
    thing = workspace.selection
    header = {"selection": thing and {thing.kind: thing.number}}
    arrays: Arrays = {}
    if analysis:
        routes = analysis.concerning(analysis.plan.routes, thing)
        arrays = parcels(analysis, routes) | (_lit(analysis, routes, thing) if thing else {})
    staging = Staging(
        "planner",
        tools=("ask", *BRUSHES, "edit", "draw"),
        views=("flow", "proof") if analysis else ("flow",),
        shift=shift_of(outcome),
        header=header,
        arrays=arrays,
    )
    show_player(workspace, analysis.outcome if analysis else outcome, staging, key="planner")


def _lit(analysis: Analysis, routes: Routes, thing: Thing) -> Arrays:
    graph = analysis.scenario.graph
    load = routes.load() + analysis.concerning(analysis.plan.cycles, thing).load()
    if not load.any():  # as on an edge that has just been closed: the new plan should show
        return {}
    ends = np.zeros(graph.nodes, np.uint8)
    ends[routes.sources] = ends[routes.sinks] = 1
    if thing.kind == "node":
        ends[thing.number] = 1
    return {"lit": drawable(graph.net(load * np.sign(analysis.result.flow))), "litNodes": ends}


def parcels(analysis: Analysis, routes: Routes) -> Arrays:
    """A parcel for each route; or, of very many, a sample of them in proportion to their mass."""
    if not len(routes):
        return {}
    count = int(np.clip(MOST_STEPS / routes.hops.mean(), 50, MOST_PARCELS))
    amounts = routes.amounts
    if len(routes) > count:
        running = np.cumsum(amounts)
        marks = (np.arange(count) + 0.5) * running[-1] / count
        chosen, times = np.unique(np.searchsorted(running, marks), return_counts=True)
        routes, amounts = routes[chosen], times * running[-1] / count
    nodes, shares = [], []
    for route in routes:
        costs = np.abs(analysis.problem.costs[list(route.arcs)])
        covered = np.cumsum(np.r_[0, costs + 1e-3 * (costs.mean() or 1)])  # free arcs take a moment
        nodes.append(route.nodes)
        shares.append(covered / covered[-1])
    return {
        "parcelAmounts": drawable(amounts),
        "parcelStarts": np.cumsum(np.r_[0, routes.hops + 1], dtype=np.int32),
        "parcelNodes": np.concatenate(nodes).astype(np.int32),
        "parcelShares": np.concatenate(shares).astype(np.float32),
    }
