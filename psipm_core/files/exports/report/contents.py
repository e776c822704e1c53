"""What a report says, as a list of titled tables. The workbook and the page both show these."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from psipm_core.files.exports.result_columns import Columns, shipment_columns, site_columns
from psipm_core.formatting import counted, format_number
from psipm_core.graphs.graph import Graph
from psipm_core.messages import as_message
from psipm_core.plans import comparison
from psipm_core.plans.bottlenecks import Bottlenecks
from psipm_core.plans.plan import analyse
from psipm_core.plans.shipments import Shipments, shipments
from psipm_core.result import Result
from psipm_core.scenario import Scenario

SNAP_HEADINGS = {"snap_distance_m": "To its node (m)", "snap_distance": "To its node"}
BOTTLENECK_NOTE = (
    "The saving is the fall in total cost for each unit of capacity added to that edge alone. "
    "Savings on several edges do not add up."
)
SITE_CHANGE_NOTE = (
    "The amount is what the site ships or receives. "
    "The cost of a shipment is counted at its source, and again at its sink."
)
PAIRING_NOTE = "Where routes meet, sources and sinks could be paired differently at the same cost."


class Section(NamedTuple):
    title: str  # at most 31 characters, since it also names a sheet
    note: str
    table: Columns


def report_sections(
    scenario: Scenario, result: Result, full: Bottlenecks, baseline_result: Result | None
) -> list[Section]:
    shipped = shipments(scenario, analyse(scenario, result))
    sites = site_columns(scenario, shipped)
    by_source = sorted(
        zip(*shipment_columns(shipped).values(), strict=True), key=lambda row: row[0]
    )
    sections = [
        Section(
            "Totals",
            "",
            _table(("Figure", "Value"), [*_totals(scenario, result, shipped, baseline_result)]),
        ),
        Section(
            "Who ships to whom",
            PAIRING_NOTE,
            _table(("From", "To", "Amount", "Cost per unit", "Cost"), by_source),
        ),
        Section("Supply and unused supply", "", side_table(sites, "source")),
        Section("Demand and unmet demand", "", side_table(sites, "sink")),
        Section(
            "Bottlenecks",
            BOTTLENECK_NOTE if len(full.edges) else "No edge is full.",
            bottleneck_table(scenario.graph, full),
        ),
    ]
    if scenario.baseline and baseline_result:
        sections += _comparison(scenario, shipped, scenario.baseline, baseline_result)
    assumptions = _table(("Kind", "Statement"), [*_assumptions(scenario, result)])
    return [*sections, Section("Assumptions", "", assumptions)]


def _table(headings: Sequence[str], rows: Sequence[Sequence[Any]]) -> Columns:
    return {heading: [row[column] for row in rows] for column, heading in enumerate(headings)}


def _totals(
    scenario: Scenario, result: Result, shipped: Shipments, baseline_result: Result | None
) -> Iterator[tuple[str, float | str | None]]:
    mass = scenario.moved_mass
    yield "Total cost" if scenario.figure_name == "Cost" else "Distance W₁", result.cost
    if baseline_result and baseline_result.cost is not None and result.cost is not None:
        yield "Cost of the baseline", baseline_result.cost
        rise = result.cost - baseline_result.cost
        yield "Change from the baseline", rise if abs(rise) > 1e-8 * abs(result.cost) else 0.0
    supply, demand = float(mass.source.sum()), float(mass.sink.sum())
    yield "Supply", supply
    yield "Demand", demand
    yield "Shipped", float(shipped.amounts.sum())
    yield "Unused supply", max(supply - demand, 0.0) * scenario.partial
    yield "Unmet demand", max(demand - supply, 0.0) * scenario.partial
    circulating = (result.cost or 0) - float(shipped.costs.sum())
    if abs(circulating) > 1e-6 * float(np.abs(shipped.costs).sum()) + 1e-12:
        yield "Cost of flow in cycles", circulating
    error = format_number(result.certificate.error, 2)
    proof = "certified" if result.certificate.holds else "not certified"
    yield "Status", f"{result.status}, {proof}; the largest relative error is {error}"


def side_table(sites: Columns, role: str) -> Columns:
    """The sources or the sinks of `site_columns`. Those with the most left over come first."""
    names = ("Source", "Supply", "Shipped", "Unused")
    if role == "sink":
        names = ("Sink", "Demand", "Received", "Unmet")
    headings = dict(zip(("name", "amount", "moved", names[3].lower()), names, strict=True))
    headings |= {key: heading for key, heading in SNAP_HEADINGS.items() if key in sites}
    rows = zip(*(sites[key] for key in headings), strict=True)
    chosen = [row for row, its_role in zip(rows, sites["role"], strict=True) if its_role == role]
    return _table(list(headings.values()), sorted(chosen, key=lambda row: -row[3]))


def bottleneck_table(graph: Graph, full: Bottlenecks, limit: int | None = None) -> Columns:
    """The range is empty where it has no limit, or where there is no saving."""
    edges, sources = full.edges[:limit].tolist(), full.sources[:limit].tolist()
    return {
        "Rank": list(range(1, len(edges) + 1)),
        "Edge": [comparison.edge_name(graph, *each) for each in zip(edges, sources, strict=True)],
        "Capacity": [] if graph.capacity is None else graph.capacity[edges].tolist(),
        "Saving per unit": full.savings[:limit].tolist(),
        "For at least (units)": [None if n == np.inf else n for n in full.units[:limit].tolist()],
    }


def change_tables(before: Shipments, now: Shipments) -> tuple[Columns, Columns]:
    """The sites and the shipments that differ from the baseline."""
    sites = [(*row, row.cost_now - row.cost_before) for row in comparison.site_changes(before, now)]
    pairs = [(*row, row.now - row.before) for row in comparison.shipment_changes(before, now)]
    headings = (
        "Site",
        "Role",
        "Amount before",
        "Amount now",
        "Cost before",
        "Cost now",
        "Change in cost",
    )
    return _table(headings, sites), _table(("From", "To", "Before", "Now", "Change"), pairs)


def _comparison(
    scenario: Scenario, shipped: Shipments, baseline: Scenario, baseline_result: Result
) -> Iterator[Section]:
    changes = comparison.list_changes(baseline, scenario)
    note = "" if changes else "Nothing has changed."
    if baseline_result.cost is None:
        note = f"The baseline has no plan to compare with. Its status is {baseline_result.status}."
    yield Section("Changes from the baseline", note, {"Change": changes})
    if changes and baseline_result.cost is not None:
        before = shipments(baseline, analyse(baseline, baseline_result))
        sites, pairs = change_tables(before, shipped)
        for title, note, table in (
            ("Sites that changed", SITE_CHANGE_NOTE, sites),
            ("Shipments that changed", "", pairs),
        ):
            yield Section(title, note if any(table.values()) else "There are none.", table)


def _assumptions(scenario: Scenario, result: Result) -> Iterator[tuple[str, str]]:
    graph = scenario.graph
    for warning in (*scenario.warnings, *scenario.plan_warnings(result.flow)):
        yield "Warning", as_message(warning).statement
    for note in (*scenario.notes, *result.notes):
        yield "Reading", as_message(note).statement
    closed = 0 if graph.closed is None else int(graph.closed.sum())
    limited = 0 if graph.capacity is None else int(np.isfinite(graph.capacity).sum())
    yield (
        "Model",
        f"The network has {counted(graph.nodes, 'node')} and {counted(graph.edges, 'edge')}. "
        f"One-way edges: {int(graph.directed.sum()):,}. Edges with a capacity: {limited:,}. "
        f"Closed edges: {closed:,}.",
    )
    yield "Model", "The cost on an edge is its cost per unit, times the amount that it carries."
    if scenario.normalize:
        yield "Model", "The amounts of each side were divided by their total."
    if scenario.partial:
        yield "Model", "All of the smaller side moves. The larger side's amounts are upper limits."
        if len({(site.node, site.role) for site in scenario.sites}) < len(scenario.sites):
            yield "Model", "Sites that share a node are served in the order of their list."
    if scenario.edits:
        for change in comparison.graph_changes(scenario.first_graph, graph):
            yield "Edit", change
