"""Find what more capacity on each full edge would save.

One more unit on a full arc u → v must come back from v to u in the residual network. The saving
is minus the cost of that cycle. The reduced cost is only an upper bound on it, because the
potentials are not unique.
"""

from dataclasses import dataclass, replace

import numpy as np

from psipm_core.arrays import Floats, Ints
from psipm_core.plans.plan import require_answer
from psipm_core.plans.residual_network import cheapest_paths
from psipm_core.plans.tree import tree_plan
from psipm_core.problem import Problem
from psipm_core.result import Result
from psipm_core.scenario import Scenario

FULL = 1e-7  # an arc is full if less than this share of its capacity is free


@dataclass(frozen=True, eq=False)
class Bottlenecks:
    """The full edges of a plan, made by `bottlenecks`. The largest saving comes first.

    Each saving is for more capacity on that edge alone. Savings on several edges do not add up.

    Attributes:
        edges: The number of each full edge. Shape (full edges,), like the other arrays.
        sources: The node at which the flow enters the edge.
        targets: The node at which the flow leaves the edge.
        savings: How much the total cost falls for each unit of added capacity. It may be 0.
        units: The saving holds for at least this many added units. It may be infinite.

    Examples:
        >>> from psipm_core import bottlenecks, load_sample, solve
        >>> roads = load_sample("four-nodes").with_mass({"A": 5}, {"D": 5})
        >>> roads = roads.edited(("capacity", 0, 2))
        >>> bottlenecks(roads, solve(roads.problem())).edges
        array([0])
    """

    edges: Ints
    sources: Ints
    targets: Ints
    savings: Floats
    units: Floats


def bottlenecks(scenario: Scenario, result: Result) -> Bottlenecks:
    """Rank the full edges by the true saving for each unit of added capacity.

    On a two-way edge, the capacity is added in both directions. Closed edges are left out.

    Args:
        scenario: The scenario that was solved.
        result: Its result, from `solve` or `tree_plan`.

    Returns:
        Every full edge, with its saving and the number of units that the saving holds for.

    Raises:
        InputError: If `result` has no cost, or is not of this scenario.

    Examples:
        >>> from psipm_core import load_sample, solve
        >>> roads = load_sample("four-nodes").with_mass({"A": 5}, {"D": 5})
        >>> roads = roads.edited(("capacity", 0, 2))
        >>> full = bottlenecks(roads, solve(roads.problem()))
        >>> full.savings, full.units
        (array([1.]), array([3.]))
    """
    graph, problem = scenario.graph, scenario.problem()
    require_answer(problem, result)
    arcs = _arcs_with_own_capacity(scenario, problem)
    flow = tree_plan(problem, result).flow if len(arcs) else result.flow
    threshold = problem.capacity[arcs] - FULL * np.abs(problem.capacity[arcs])
    arcs = arcs[np.maximum(flow[arcs], result.flow[arcs]) >= threshold]
    savings, units = _savings(problem, flow, result.potential, arcs)

    # If a two-way edge of negative cost is full both ways, added flow can go there and back.
    edges = graph.edge_of_arc[arcs]
    there_and_back = -2 * problem.costs[arcs] * (np.bincount(edges)[edges] == 2)
    units[there_and_back >= savings] = np.inf
    savings = np.maximum(savings, there_and_back) + 0.0

    capacity = problem.capacity[arcs]
    listed = (savings > 0) | (result.flow[arcs] >= capacity - FULL * np.abs(capacity))
    order = np.lexsort((edges, -units, -savings))
    order = order[listed[order]]
    order = order[np.sort(np.unique(edges[order], return_index=True)[1])]
    tails, heads = problem.tails[arcs[order]], problem.heads[arcs[order]]
    return Bottlenecks(edges[order], tails, heads, savings[order], units[order])


def _arcs_with_own_capacity(scenario: Scenario, problem: Problem) -> Ints:
    """The arcs that their edge's capacity limits, and that are not closed for another reason."""
    graph = scenario.graph
    if graph.capacity is None:
        return np.zeros(0, np.intp)
    capacity = graph.capacity[graph.edge_of_arc]
    if not capacity.all():
        problem = replace(scenario, graph=replace(graph, capacity=None)).problem()
    return np.flatnonzero(np.isfinite(capacity) & (problem.capacity[: len(capacity)] != 0))


def _savings(
    problem: Problem, flow: Floats, potential: Floats, arcs: Ints
) -> tuple[Floats, Floats]:
    if not len(arcs):
        return np.zeros(0), np.zeros(0)
    reduced, costs = problem.reduced_costs(potential), problem.costs[arcs]
    way_back, units = cheapest_paths(
        problem, flow, reduced, problem.heads[arcs], problem.tails[arcs], -reduced[arcs]
    )
    savings = -costs - way_back
    rounding = 1e-11 * (np.abs(costs) + np.abs(potential[problem.heads[arcs]]))
    return np.where(savings > rounding, savings, 0), units
