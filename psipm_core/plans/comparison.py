"""Compare a plan with a baseline: what was changed, and what that did to costs and shipments."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.formatting import format_cost, format_number
from psipm_core.graphs.graph import Graph
from psipm_core.plans.change import matching_edges
from psipm_core.plans.shipments import Shipments
from psipm_core.scenario import Scenario

SAME = 1e-7  # two amounts that differ by less than this share are equal


class SiteChange(NamedTuple):
    """What a site ships or receives, and the cost of those shipments."""

    name: str
    role: str
    amount_before: float
    amount_now: float
    cost_before: float
    cost_now: float


class ShipmentChange(NamedTuple):
    source: str
    sink: str
    before: float
    now: float


def edge_name(graph: Graph, edge: int, start: int | None = None) -> str:
    """Name an edge by its street and its ends. With `start`, in the direction from that node."""
    tail, head = int(graph.tails[edge]), int(graph.heads[edge])
    if start == head:
        tail, head = head, tail
    link = "→" if graph.directed[edge] or start is not None else "–"
    ends = f"{graph.node_name(tail)} {link} {graph.node_name(head)}"
    return f"{street} ({ends})" if (street := graph.street_name(edge)) else ends


def cost_change(before: float, now: float, other: str) -> str:
    """Words such as "12 (3%) more than the baseline", where `other` is "the baseline"."""
    rise = now - before
    if abs(rise) <= 1e-8 * max(abs(now), abs(before)):
        return f"the same cost as {other}"
    share = f" ({format_number(100 * abs(rise / before), 2)}%)" if before else ""
    amount = format_cost(round(abs(rise)) if abs(rise) >= 1000 else float(f"{abs(rise):.4g}"))
    return f"{amount}{share} {'more' if rise > 0 else 'less'} than {other}"


def list_changes(baseline: Scenario, scenario: Scenario) -> list[str]:
    """A sentence for each difference. An edit that was later reversed is not a difference."""
    changes = (
        [] if baseline.graph is scenario.graph else [*graph_changes(baseline.graph, scenario.graph)]
    )
    before, now = _stated_amounts(baseline), _stated_amounts(scenario)
    for name, role in before | now:
        old, new = before.get((name, role), 0.0), now.get((name, role), 0.0)
        if abs(new - old) > 1e-12 * max(old, new):
            noun = "supply" if role == "source" else "demand"
            changes.append(f"Changed the {noun} of {name} from {old:.10g} to {new:.10g}.")
    nodes_before, nodes_now = _site_nodes(baseline), _site_nodes(scenario)
    for place in before:
        if place in now and nodes_before[place] != nodes_now[place]:
            changes.append(f"Moved {place[0]} to another node.")
    if baseline.normalize != scenario.normalize:
        changes.append(f"Each side is {'now' if scenario.normalize else 'no longer'} scaled to 1.")
    if baseline.partial != scenario.partial:
        changes.append(f"The totals may {'now' if scenario.partial else 'no longer'} differ.")
    return changes


def _stated_amounts(scenario: Scenario) -> dict[tuple[str, str], float]:
    amounts: dict[tuple[str, str], float] = defaultdict(float)
    for site in scenario.sites:
        amounts[site.name, site.role] += site.amount
    return amounts


def _site_nodes(scenario: Scenario) -> dict[tuple[str, str], str]:
    return {(site.name, site.role): scenario.graph.ids[site.node] for site in scenario.sites}


def graph_changes(before: Graph, after: Graph) -> Iterator[str]:
    """A sentence for each difference between two versions of a graph."""
    for verb, graph, other in (("Removed", before, after), ("Added", after, before)):
        known = set(other.ids)
        for node, name in enumerate(graph.ids):
            if name not in known:
                yield f"{verb} the node {graph.node_name(node)}."
    match = matching_edges(before, after)
    for edge in np.setdiff1d(np.arange(before.edges), match).tolist():
        yield f"Removed the edge {edge_name(before, edge)}."
    for edge in np.flatnonzero(match < 0).tolist():
        yield f"Added the edge {edge_name(after, edge)}, at a cost of {after.costs[edge]:.10g}."

    kept = np.flatnonzero(match >= 0)
    for name, default in (("closed", 0.0), ("costs", 0.0), ("capacity", np.inf), ("lower", 0.0)):
        old, new = _values(before, name, default)[match[kept]], _values(after, name, default)[kept]
        for at in np.flatnonzero(old != new).tolist():
            label = edge_name(after, kept[at])
            if name == "closed":
                yield f"{'Closed' if new[at] else 'Reopened'} {label}."
            else:
                noun = {"costs": "cost", "lower": "lower bound"}.get(name, name)
                was, now = ("no limit" if v == np.inf else f"{v:.10g}" for v in (old[at], new[at]))
                yield f"Changed the {noun} of {label} from {was} to {now}."
    old_tails = np.array(before.ids, object)[before.tails[match[kept]]]
    turned = after.directed[kept] & (old_tails != np.array(after.ids, object)[after.tails[kept]])
    for edge in kept[turned | (before.directed[match[kept]] != after.directed[kept])].tolist():
        yield f"Made {edge_name(after, edge)} {'one-way' if after.directed[edge] else 'two-way'}."


def _values(graph: Graph, name: str, default: float) -> Floats:
    values = getattr(graph, name)
    return np.full(graph.edges, default) if values is None else np.asarray(values, np.float64)


def site_changes(before: Shipments, now: Shipments) -> list[SiteChange]:
    """The sites whose amount or cost differs, matched by name. The largest change comes first."""
    totals: dict[tuple[str, str], Floats] = defaultdict(lambda: np.zeros(4))
    for column, shipped in enumerate((before, now)):
        ends = np.r_[shipped.sources, shipped.sinks]
        costs = np.bincount(ends, np.tile(shipped.costs, 2), len(shipped.sites))
        for site, moved, cost in zip(shipped.sites, shipped.moved, costs, strict=True):
            totals[site.name, site.role][column::2] += moved, cost
    rows = [SiteChange(*site, *values.tolist()) for site, values in totals.items()]
    rows = [row for row in rows if _differ(*row[2:4]) or _differ(*row[4:])]
    return sorted(rows, key=lambda row: -abs(row.cost_now - row.cost_before))


def shipment_changes(before: Shipments, now: Shipments) -> list[ShipmentChange]:
    """The shipments whose amount differs. The largest change comes first."""
    totals: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0.0, 0.0])
    for column, shipped in enumerate((before, now)):
        for source, sink, amount in zip(
            shipped.sources.tolist(), shipped.sinks.tolist(), shipped.amounts.tolist(), strict=True
        ):
            totals[shipped.sites[source].name, shipped.sites[sink].name][column] += amount
    rows = [
        ShipmentChange(*ends, old, new) for ends, (old, new) in totals.items() if _differ(old, new)
    ]
    return sorted(rows, key=lambda row: -abs(row.now - row.before))


def _differ(old: float, new: float) -> bool:
    return abs(new - old) > SAME * max(abs(old), abs(new))
