"""Arrange a result as tables of edges, nodes, routes and iterations, which the exports share."""

from collections.abc import Sequence
from dataclasses import fields
from typing import Any

import numpy as np

from psipm_core.graphs.graph import NO_THROUGH_TRAFFIC
from psipm_core.graphs.partial import left_over
from psipm_core.graphs.sites import ROLES
from psipm_core.plans.bottlenecks import bottlenecks
from psipm_core.plans.plan import analyse
from psipm_core.plans.shipments import Shipments, site_names
from psipm_core.result import Iteration, Result
from psipm_core.scenario import Scenario

Columns = dict[str, list[Any]]  # of text, numbers and None
MAX_PATH_NODES = 1000  # so that a route fits in one cell of a spreadsheet


def edge_columns(scenario: Scenario, result: Result) -> Columns:
    """On an undirected edge, a negative flow runs from target to source."""
    graph = scenario.graph.as_solved
    potential_difference = result.potential[graph.heads] - result.potential[graph.tails]
    columns: Columns = {
        "source": [graph.ids[node] for node in graph.tails.tolist()],
        "target": [graph.ids[node] for node in graph.heads.tolist()],
        "type": ["directed" if one_way else "undirected" for one_way in graph.directed.tolist()],
        "cost": graph.costs.tolist(),
    }
    if graph.lower is not None:
        columns["lower"] = graph.lower.tolist()
    if graph.capacity is not None:
        columns["capacity"] = [
            None if limit == np.inf else limit for limit in graph.capacity.tolist()
        ]
    columns["flow"] = graph.net(result.flow).tolist()
    columns["reduced_cost"] = (
        graph.costs - np.where(graph.directed, potential_difference, np.abs(potential_difference))
    ).tolist()
    if graph.edge_names:
        columns["name"] = list(graph.edge_names)
    return columns


def node_columns(scenario: Scenario, result: Result) -> Columns:
    graph, mass = scenario.graph, scenario.moved_mass
    columns: Columns = {"id": list(graph.ids)}
    if graph.labels and any(graph.labels):
        columns["label"] = list(graph.labels)
    if graph.coordinates is not None:
        axes = ("lon", "lat") if graph.geographic else ("x", "y")
        columns |= dict(zip(axes, graph.coordinates.T.tolist(), strict=True))
    if NO_THROUGH_TRAFFIC in graph.columns:
        columns[NO_THROUGH_TRAFFIC] = np.nan_to_num(graph.columns[NO_THROUGH_TRAFFIC]).tolist()
    columns["source_mass"], columns["sink_mass"] = mass.source.tolist(), mass.sink.tolist()
    if scenario.partial:
        columns["unused"], columns["unmet"] = (
            left.tolist() for left in left_over(graph, mass, result.flow)
        )
    if scenario.site_list:
        names = site_names(scenario)
        columns["sites"] = [names.get(node, "") for node in range(graph.nodes)]
    columns["potential"] = result.potential[: graph.nodes].tolist()
    return columns


def site_columns(scenario: Scenario, shipped: Shipments) -> Columns:
    """A row for each site. A source has no unmet demand, and a sink has no unused supply."""
    sites = shipped.sites
    is_source = np.array([site.role == "source" for site in sites], bool)
    columns: Columns = {
        "name": [site.name for site in sites],
        "node": [scenario.graph.ids[site.node] for site in sites],
        "role": [site.role for site in sites],
        "amount": (shipped.moved + shipped.left).tolist(),
        "moved": shipped.moved.tolist(),
        "unused": (shipped.left * is_source).tolist(),
        "unmet": (shipped.left * ~is_source).tolist(),
    }
    if any(site.snap_distance is not None for site in sites):
        unit = "_m" * scenario.graph.geographic
        columns[f"snap_distance{unit}"] = [site.snap_distance for site in sites]
    return columns


def shipment_columns(shipped: Shipments) -> Columns:
    return {
        "source": [shipped.sites[index].name for index in shipped.sources.tolist()],
        "sink": [shipped.sites[index].name for index in shipped.sinks.tolist()],
        "amount": shipped.amounts.tolist(),
        "cost_per_unit": (shipped.costs / shipped.amounts).tolist(),
        "cost": shipped.costs.tolist(),
    }


def bottleneck_columns(scenario: Scenario, result: Result) -> Columns:
    """The full edges, in the direction of their flow. An empty range has no limit."""
    graph, full = scenario.graph, bottlenecks(scenario, result)
    ends = {"source": full.sources.tolist(), "target": full.targets.tolist()}
    columns: Columns = {end: [graph.ids[node] for node in nodes] for end, nodes in ends.items()}
    columns["saving_per_unit"] = full.savings.tolist()
    columns["for_at_least_units"] = [None if n == np.inf else n for n in full.units.tolist()]
    columns["capacity"] = [] if graph.capacity is None else graph.capacity[full.edges].tolist()
    columns["edge"] = full.edges.tolist()
    if graph.edge_names:
        columns["name"] = [graph.edge_names[edge] for edge in columns["edge"]]
    if graph.labels and any(graph.labels):
        columns |= {
            f"{end}_label": list(map(graph.node_name, nodes)) for end, nodes in ends.items()
        }
    return columns


def route_columns(scenario: Scenario, result: Result) -> Columns:
    """The routes, followed by any cycles. Their costs add up to the cost of the result."""
    plan, ids = analyse(scenario, result), scenario.graph.ids
    parts = plan.routes, plan.cycles

    def joined(name: str) -> list[Any]:
        return [value for part in parts for value in getattr(part, name).tolist()]

    amounts, lengths = joined("amounts"), joined("lengths")
    named: Columns = {}
    for role in ROLES if scenario.site_list else ():
        names = site_names(scenario, role)
        named[f"{role}_sites"] = [names.get(node, "") for node in joined(f"{role}s")]
    return {
        "source": [ids[node] for node in joined("sources")],
        "sink": [ids[node] for node in joined("sinks")],
        **named,
        "amount": amounts,
        "distance": lengths,
        "cost": [amount * length for amount, length in zip(amounts, lengths, strict=True)],
        "edges": joined("hops"),
        "way": [_path_text(route.nodes, ids) for part in parts for route in part],
    }


def _path_text(nodes: Sequence[int], ids: Sequence[str]) -> str:
    named = [ids[node] for node in nodes[:MAX_PATH_NODES]]
    return " > ".join(named + ["..."] * (len(nodes) > MAX_PATH_NODES))


def history_columns(result: Result) -> Columns:
    columns = {f.name: [getattr(row, f.name) for row in result.history] for f in fields(Iteration)}
    columns["safeguards"] = [" ".join(safeguards) for safeguards in columns["safeguards"]]
    return columns
