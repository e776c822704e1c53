"""Find a node by name, and describe what the plan does at the selected node or edge."""

import numpy as np

from psipm_core import InputError, Routes, Scenario
from psipm_core.formatting import counted, format_number
from psipm_core.graphs.graph import Graph
from psipm_core.plans.comparison import edge_name
from psipm_core.plans.plan import tight_arcs
from psipm_ui.plan.analysis import Analysis
from psipm_ui.player.frames import snap_to_zero
from psipm_ui.workspace.state import GraphItem


def find_node(graph: Graph, text: str) -> int:
    """Find by id or label, or else by the only name that contains `text`, ignoring case."""
    try:
        return graph.find(text)
    except InputError:
        names = [graph.node_name(node).casefold() for node in range(graph.nodes)]
        found = [node for node, name in enumerate(names) if name == text.casefold()]
        found = found or [node for node, name in enumerate(names) if text.casefold() in name]
        if len(found) == 1:
            return found[0]
        if not found or len({names[node] for node in found}) == 1:
            raise
    some = ", ".join(graph.node_name(node) for node in found[:4])
    raise InputError(f"{len(found):,} nodes match {text!r}, such as {some}.")


def find_site_or_node(scenario: Scenario, text: str) -> int:
    """The node of the listed site with this name, or else as `find_node`, or else by a part."""
    names = [(site.name.casefold(), site.node) for site in scenario.site_list]
    if exact := [node for name, node in names if name == text.casefold()]:
        return exact[0]
    try:
        return find_node(scenario.graph, text)
    except InputError:
        if not (found := {node for name, node in names if text.casefold() in name}):
            raise
    if len(found) > 1:
        raise InputError(f"Sites at {len(found):,} nodes match {text!r}. Type more of the name.")
    return found.pop()


def describe_selection(
    analysis: Analysis, selection: GraphItem | None, routes: Routes
) -> tuple[str, list[str]]:
    """Return a heading and lines of text. `routes` are the routes for `selection`."""
    if selection is None:
        return "The whole plan", _describe_plan(analysis)
    describe = _describe_node if selection.kind == "node" else _describe_edge
    heading, facts = describe(analysis, selection.number, routes)
    if cycles := analysis.routes_for(analysis.plan.cycles, selection):
        facts.append(f"It is also on {counted(len(cycles), 'cycle')}.")
    return heading, facts


def _describe_plan(analysis: Analysis) -> list[str]:
    plan, routes = analysis.plan, analysis.plan.routes
    shipped = analysis.shipped
    nodes = np.array([site.node for site in shipped.sites], np.intp)
    travels = nodes[shipped.sources] != nodes[shipped.sinks]
    ends = [len(np.unique(sites[travels])) for sites in (shipped.sources, shipped.sinks)]
    facts = [
        f"A mass of {format_number(routes.amounts.sum(), 6)} goes from "
        f"{counted(ends[0], 'source')} to {counted(ends[1], 'sink')} "
        f"by {counted(len(routes), 'route')}."
    ]
    if plan.staying.any():
        facts.append(f"Another {format_number(plan.staying.sum(), 6)} stays where it is.")
    for left, words in ((plan.unused, "Unused supply"), (plan.unmet, "Unmet demand")):
        if left.any():
            facts.append(f"{words}: {format_number(left.sum(), 6)}.")
    if plan.cycles:
        facts.append(f"Bounds or negative costs add {counted(len(plan.cycles), 'cycle')}.")
    return [*facts, "Click a source, a sink or an edge to see its details."]


def _describe_node(analysis: Analysis, node: int, routes: Routes) -> tuple[str, list[str]]:
    supply, amount = analysis.problem.supply[node], format_number(routes.amounts.sum(), 4)
    by = f"by {counted(len(routes), 'route')}"
    role, line = "Node", f"{amount} passes through, {by}." if routes else "No route passes here."
    if supply > 0:
        sinks = counted(len(np.unique(routes.sinks)), "sink")
        role, line = "Source", f"It sends {amount} to {sinks}, {by}."
    elif supply < 0:
        sources = counted(len(np.unique(routes.sources)), "source")
        role, line = "Sink", f"It receives {amount} from {sources}, {by}."
    facts = [
        line,
        f"Its potential is {format_number(snap_to_zero(analysis.result.potential)[node], 5)}.",
    ]
    if staying := analysis.plan.staying[node]:
        facts.insert(1, f"Another {format_number(staying, 4)} stays here.")
    plan = analysis.plan
    for left, words in ((plan.unused, "Unused supply"), (plan.unmet, "Unmet demand")):
        if left[node]:
            facts.insert(1, f"{words}: {format_number(left[node], 6)}.")
    return f"{role} {analysis.name(node)}", facts


def _describe_edge(analysis: Analysis, edge: int, routes: Routes) -> tuple[str, list[str]]:
    graph, problem, result = analysis.scenario.graph, analysis.problem, analysis.result
    arcs = np.flatnonzero(graph.edge_of_arc == edge)
    reduced = problem.reduced_costs(result.potential)
    arc = int(arcs[reduced[arcs].argmin()])  # the direction with the lower reduced cost
    flow = result.flow[arc] - result.flow[arcs[arcs != arc]].sum()
    name = edge_name(graph, edge, int(problem.tails[arc]) if flow else None)
    heading = name if graph.street_name(edge) else f"Edge {name}"
    closed = graph.closed is not None and graph.closed[edge]
    capacity = problem.capacity[arc]
    limit = f" (capacity {format_number(capacity, 6)})" if capacity < np.inf else ""
    load = f"Flow {format_number(flow, 5)}{limit}, on {counted(len(routes), 'route')}."
    facts = [
        "It is closed." if closed else load,
        f"Cost {format_number(graph.costs[edge], 6)} per unit.",
    ]
    reduced_cost = 0 if tight_arcs(problem, result)[arc] else reduced[arc]
    if saving := _saving(analysis, edge):
        facts.append(saving)
    elif reduced_cost > 0:
        facts.append(
            f"Reduced cost {format_number(reduced_cost, 4)}: its cost must fall by at least this "
            "much before it is used."
        )
    elif reduced_cost == 0:
        facts.append("Reduced cost 0: the edge is tight, so an optimal plan may use it.")
    return heading, facts


def _saving(analysis: Analysis, edge: int) -> str:
    """What more capacity on a full edge would save. Empty for any other edge."""
    full = analysis.bottlenecks
    if not len(rows := np.flatnonzero(full.edges == edge)):
        return ""
    saving, units = float(full.savings[rows[0]]), float(full.units[rows[0]])
    if not saving:
        return "It is full, but more capacity here alone would save nothing."
    extent = (
        "without limit"
        if units == np.inf
        else f"for at least {format_number(units, 6)} unit{'s' * (units != 1)}"
    )
    return f"It is full. Each unit of added capacity saves {format_number(saving, 6)}, {extent}."
