"""State a problem with unequal totals as an ordinary one, by adding a helper node.

The helper node takes the supply that stays unused, or gives the demand that stays unmet. It has an
arc of cost 0 to or from each node of the larger side, with that node's amount as its capacity. The
helper node and its arcs come after the graph's own, so that all other numbers stay the same.
"""

from dataclasses import replace

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass
from psipm_core.problem import Problem

EQUAL = 1e-12  # totals that differ by less than this share need no helper node


def excess(mass: Mass) -> float:
    """The total of the sources minus that of the sinks, or 0 if that is only rounding error."""
    sent, taken = float(mass.source.sum()), float(mass.sink.sum())
    return sent - taken if abs(sent - taken) > EQUAL * max(sent, taken) else 0.0


def partial_problem(graph: Graph, mass: Mass) -> Problem:
    """The problem in which all of the smaller side moves. The totals of `mass` must differ."""
    supply, surplus = mass.source - mass.sink, excess(mass) > 0
    supply = np.r_[supply, -supply.sum()]
    columns = {name: np.append(values, np.nan) for name, values in graph.columns.items()}
    own = replace(graph, ids=[*graph.ids, ""], columns=columns).problem(supply)
    larger = mass.source if surplus else mass.sink
    nodes = np.flatnonzero(larger)
    helper, zeros = np.full(len(nodes), graph.nodes), np.zeros(len(nodes))
    return Problem(
        np.r_[own.tails, nodes if surplus else helper],
        np.r_[own.heads, helper if surplus else nodes],
        np.r_[own.costs, zeros],
        supply,
        np.r_[own.lower, zeros],
        np.r_[own.capacity, larger[nodes]],
    )


def left_over(graph: Graph, mass: Mass, flow: Floats) -> tuple[Floats, Floats]:
    """The unused supply and the unmet demand at each node, from the flow on the helper arcs."""
    unused, unmet = np.zeros((2, graph.nodes))
    if len(helper_flow := flow[len(graph.edge_of_arc) :]):
        left, larger = (unused, mass.source) if excess(mass) > 0 else (unmet, mass.sink)
        limits = larger[larger > 0]
        helper_flow = np.where(helper_flow < 1e-9 * limits, 0, helper_flow)
        left[larger > 0] = np.where(helper_flow > (1 - 1e-12) * limits, limits, helper_flow)
    return unused, unmet
