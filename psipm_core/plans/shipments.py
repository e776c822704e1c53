"""A plan by site: how much each site ships or receives, and who ships how much to whom."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from psipm_core.arrays import Floats, Ints, sum_at
from psipm_core.graphs.sites import Site
from psipm_core.plans.plan import Plan
from psipm_core.scenario import Scenario

NEGLIGIBLE = 1e-9  # of a site's amount; a smaller remainder is rounding error


@dataclass(frozen=True, eq=False)
class Shipments:
    """A plan by site, made by `shipments`. The largest shipment comes first.

    Amounts are those that the solver was given, so they are scaled if `normalize` is set.

    Attributes:
        sites: The sites, as in `Scenario.sites`.
        moved: How much each site ships or receives. Shape (sites,).
        left: The unused supply of each source, and the unmet demand of each sink. Shape (sites,).
        sources: For each shipment, the index in `sites` of its source. Shape (shipments,).
        sinks: For each shipment, the index in `sites` of its sink. Shape (shipments,).
        amounts: The amount of each shipment. Shape (shipments,).
        costs: The total cost of each shipment. Shape (shipments,).

    Examples:
        >>> from psipm_core import analyse, load_sample, shipments, solve
        >>> scenario = load_sample("four-nodes").with_mass({"A": 5}, {"D": 2}, partial=True)
        >>> shipped = shipments(scenario, analyse(scenario, solve(scenario.problem())))
        >>> [site.name for site in shipped.sites], shipped.left.round(6)
        (['A', 'D'], array([3., 0.]))
    """

    sites: tuple[Site, ...] = field(repr=False)
    moved: Floats
    left: Floats
    sources: Ints
    sinks: Ints
    amounts: Floats
    costs: Floats


def shipments(scenario: Scenario, plan: Plan) -> Shipments:
    """Find who ships how much to whom by site, and what stays unused or unmet at each site.

    Sites that share a node are served in the order of their list. Any order has the same cost.

    Args:
        scenario: The scenario that was solved.
        plan: Its plan, from `analyse`.

    Returns:
        The amounts at each site, and the shipments between sites.

    Examples:
        >>> from psipm_core import Site, analyse, load_sample, solve
        >>> sites = [Site("Mill", 0, "source", 5), Site("Shop", 3, "sink", 2)]
        >>> scenario = load_sample("four-nodes").with_sites([*sites, Site("Cafe", 3, "sink", 3)])
        >>> shipped = shipments(scenario, analyse(scenario, solve(scenario.problem())))
        >>> [shipped.sites[sink].name for sink in shipped.sinks], shipped.amounts.round(6)
        (['Cafe', 'Shop'], array([3., 2.]))
    """
    sites, mass, nodes = scenario.sites, scenario.mass, scenario.graph.nodes
    stated = np.array([site.amount for site in sites])
    is_source = np.array([site.role == "source" for site in sites], bool)
    if scenario.normalize:
        stated /= np.where(is_source, mass.source.sum() or 1, mass.sink.sum() or 1)

    left, at_node = np.zeros(len(sites)), {"source": plan.unused.copy(), "sink": plan.unmet.copy()}
    for index in reversed(range(len(sites))):
        remaining, node = at_node[sites[index].role], sites[index].node
        if remaining[node] > NEGLIGIBLE * stated[index]:
            left[index] = min(stated[index], remaining[node])
            remaining[node] -= left[index]
    moved = stated - left

    routes, staying = plan.routes, np.flatnonzero(plan.staying)
    keys = np.r_[routes.sources * nodes + routes.sinks, staying * (nodes + 1)]
    pairs, pair = np.unique(keys, return_inverse=True)
    amounts = sum_at(pair, np.r_[routes.amounts, plan.staying[staying]], len(pairs))
    costs = sum_at(pair[: len(routes)], routes.amounts * routes.lengths, len(pairs))
    unit_costs = costs / amounts

    row, sources, amounts = _divide(sites, "source", moved, pairs // nodes, amounts)
    part, sinks, amounts = _divide(sites, "sink", moved, (pairs % nodes)[row], amounts)
    order = np.argsort(-amounts, kind="stable")
    part, amounts = part[order], amounts[order]
    costs = amounts * unit_costs[row[part]]
    return Shipments(sites, moved, left, sources[part], sinks[order], amounts, costs)


def _divide(
    sites: Sequence[Site], role: str, moved: Floats, nodes: Ints, amounts: Floats
) -> tuple[Ints, Ints, Floats]:
    """Divide each amount among the sites of its node. Return each part's row, site and amount."""
    waiting: dict[int, deque[int]] = defaultdict(deque)
    for index, site in enumerate(sites):
        if site.role == role and moved[index] > 0:
            waiting[site.node].append(index)
    room = moved.tolist()

    def parts() -> Iterator[tuple[int, int, float]]:
        for row, (node, amount) in enumerate(zip(nodes.tolist(), amounts.tolist(), strict=True)):
            queue = waiting[node]
            while queue and amount > 0:
                index = queue[0]
                rounding = NEGLIGIBLE * moved[index]
                fits = len(queue) == 1 or amount <= room[index] + rounding
                part = amount if fits else room[index]
                yield row, index, part
                amount -= part
                room[index] -= part
                if len(queue) > 1 and room[index] <= rounding:
                    queue.popleft()

    table = np.array(list(parts()), np.float64).reshape(-1, 3)
    return table[:, 0].astype(np.intp), table[:, 1].astype(np.intp), table[:, 2]


def site_names(scenario: Scenario, role: str | None = None) -> dict[int, str]:
    """For each node that has sites, or sites of `role`, their names joined into one text."""
    names: dict[int, dict[str, None]] = defaultdict(dict)
    for site in scenario.sites:
        if role in (None, site.role) and site.amount:
            names[site.node][site.name] = None
    return {node: " + ".join(each) for node, each in names.items()}
