"""Named sites, such as depots and customers. Several sites may share one node."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from numbers import Integral, Real

import numpy as np

from psipm_core.errors import InputError
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass
from psipm_core.problem import LARGEST

ROLES = ("source", "sink")


@dataclass(frozen=True)
class Site:
    """A named place that supplies or needs mass. `Scenario.with_sites` takes a list of them.

    Attributes:
        name: The name to show in tables and exports.
        node: The number of the node that the site is at.
        role: "source" if it supplies mass, or "sink" if it needs mass.
        amount: How much it supplies or needs, never negative.
        snap_distance: How far it was moved from its position to its node, or None if it was given
            no position. It is in metres if the graph is geographic.

    Examples:
        >>> Site("North depot", node=0, role="source", amount=40)
        Site(name='North depot', node=0, role='source', amount=40.0)
    """

    name: str
    node: int
    role: str
    amount: float
    snap_distance: float | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        if not isinstance(self.name, str):
            raise InputError(f"A site's name must be text; got {self.name!r:.40}.")
        site, node, amount = f"the site {self.name[:60]!r}", self.node, self.amount
        if self.role not in ROLES:
            raise InputError(f"The role of {site} must be source or sink; got {self.role!r:.40}.")
        if isinstance(node, bool) or not isinstance(node, Integral) or node < 0:
            raise InputError(f"The node of {site} must be a node's number; got {node!r:.40}.")
        if isinstance(amount, bool) or not isinstance(amount, Real) or not 0 <= amount <= LARGEST:
            raise InputError(
                f"The amount of {site} must be from 0 to {LARGEST:g}; got {amount!r:.40}."
            )
        moved = self.snap_distance
        if moved is not None and not (isinstance(moved, float | int) and 0 <= moved < np.inf):
            raise InputError(f"The snap distance of {site} must be 0 or more; got {moved!r:.40}.")
        object.__setattr__(self, "node", int(node))
        object.__setattr__(self, "amount", float(amount))


def mass_of(sites: Sequence[Site], nodes: int) -> Mass:
    """Add up the sites' amounts at each node."""
    sides = np.zeros((2, nodes))
    for site in sites:
        if site.node >= nodes:
            raise InputError(
                f"The site {site.name[:60]!r} is at node number {site.node}, "
                f"but the graph has {nodes:,} nodes."
            )
        sides[ROLES.index(site.role), site.node] += site.amount
    return Mass(*sides)


def without_node(sites: Sequence[Site], node: int) -> tuple[Site, ...]:
    """The sites after a node is deleted. Its own sites go, and later nodes are renumbered."""
    return tuple(
        replace(site, node=site.node - 1) if site.node > node else site
        for site in sites
        if site.node != node
    )


def current_sites(listed: Sequence[Site], graph: Graph, mass: Mass) -> tuple[Site, ...]:
    """Sites that add up to `mass`, which may have been changed since the list was made.

    Listed sites keep their names and their order, and share the mass of their node in proportion
    to their listed amounts. Any other node with mass is a site with the node's name.
    """
    amounts = {"source": mass.source, "sink": mass.sink}
    places = {(site.node, site.role) for site in listed}

    def role_now(site: Site) -> str:
        """A site changes its role if its node now has only the other kind of mass."""
        other = ROLES[site.role == "source"]
        swapped = amounts[other][site.node] and not amounts[site.role][site.node]
        return other if swapped and (site.node, other) not in places else site.role

    roles = [role_now(site) for site in listed]
    groups: dict[tuple[int, str], list[float]] = defaultdict(list)
    for site, role in zip(listed, roles, strict=True):
        groups[site.node, role].append(site.amount)
    totals = {place: sum(group) for place, group in groups.items()}

    sites = []
    for site, role in zip(listed, roles, strict=True):
        now, total = float(amounts[role][site.node]), totals[site.node, role]
        if role == site.role and abs(now - total) <= 1e-12 * total:
            sites.append(site)
        else:
            share = site.amount / total if total else 1 / len(groups[site.node, role])
            sites.append(replace(site, role=role, amount=now * share))
    for role, side in amounts.items():
        sites += [
            Site(graph.node_name(node), node, role, float(side[node]))
            for node in np.flatnonzero(side).tolist()
            if (node, role) not in groups
        ]
    return tuple(sites)
