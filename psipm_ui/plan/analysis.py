"""The routes and the spanning-tree plan of a result, computed on demand and cached."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from psipm_core import (
    Bottlenecks,
    Plan,
    Problem,
    Result,
    Routes,
    Scenario,
    Shipments,
    analyse,
    bottlenecks,
    shipments,
    tree_plan,
)
from psipm_core.arrays import Floats
from psipm_core.graphs.sites import ROLES
from psipm_core.plans.shipments import site_names
from psipm_ui.workspace.outcome import Outcome
from psipm_ui.workspace.state import GraphItem


@dataclass(frozen=True, eq=False)
class Analysis:
    """A result that has a cost, and the outcome that it belongs to."""

    outcome: Outcome
    result: Result

    @property
    def scenario(self) -> Scenario:
        return self.outcome.scenario

    @property
    def cost(self) -> float:
        return self.result.cost or 0.0

    @cached_property
    def bottlenecks(self) -> Bottlenecks:
        return bottlenecks(self.scenario, self.result)

    @cached_property
    def problem(self) -> Problem:
        return self.scenario.problem()

    @cached_property
    def plan(self) -> Plan:
        return analyse(self.scenario, self.result)

    @cached_property
    def shipped(self) -> Shipments:
        return shipments(self.scenario, self.plan)

    @cached_property
    def supply(self) -> Floats:
        """The net supply of each of the graph's nodes."""
        return self.problem.supply[: self.scenario.graph.nodes]

    @cached_property
    def _site_names(self) -> dict[str | None, dict[int, str]]:
        roles = (None, *ROLES) if self.scenario.site_list else ()
        return {role: site_names(self.scenario, role) for role in roles}

    def name(self, node: int, role: str | None = None) -> str:
        """The names of a node's sites, or of those with `role`. Without any, the node's name."""
        return self._site_names.get(role, {}).get(node) or self.scenario.graph.node_name(node)

    @cached_property
    def as_tree(self) -> "Analysis":
        """The analysis of the spanning-tree plan. A negative number marks it as another run."""
        tree = tree_plan(self.problem, self.result)
        return Analysis(replace(self.outcome, result=tree, number=-self.outcome.number), tree)

    def routes_for(self, routes: Routes, selection: GraphItem | None) -> Routes:
        """The routes that start or end at a selected source or sink, or else pass through the item.

        With no selection, all routes are returned.
        """
        if selection is None:
            return routes
        if selection.kind == "edge":
            return routes.using(np.flatnonzero(self.scenario.graph.edge_of_arc == selection.number))
        node = selection.number
        if self.problem.supply[node]:
            return routes[np.flatnonzero((routes.sources == node) | (routes.sinks == node))]
        return routes.using(
            np.flatnonzero((self.problem.heads == node) | (self.problem.tails == node))
        )
