"""`min_cost_flow` and `min_cost_flow_cost`, with NetworkX's arguments, results and exceptions."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from psipm_core.errors import InputError
from psipm_core.interop.exact_flow import Network, Number, checked_whole_flow, simplex_flow
from psipm_core.plans.tree import tree_plan
from psipm_core.result import Status
from psipm_core.solver.run import solve

if TYPE_CHECKING:
    import networkx as nx

IMBALANCE = 1e-9  # fractional demands may fail to add up to 0 by this share of their size
_NO_FLOW = "no flow satisfies all node demands"
_NO_MINIMUM = "negative cycle with infinite capacity found"


def min_cost_flow(
    G: "nx.DiGraph[Any]",  # noqa: N803 (NetworkX's name for it)
    demand: str = "demand",
    capacity: str = "capacity",
    weight: str = "weight",
) -> dict[Any, dict[Any, Any]]:
    """Find a cheapest flow that meets all demands, as `networkx.min_cost_flow` does.

    If the demands and capacities are whole numbers, so are the flows. Fractional data work too.
    Where several flows have the same cost, this may not be the one that NetworkX returns.

    Args:
        G: A `DiGraph` or a `MultiDiGraph`. It is not changed.
        demand: The node attribute for the amount to receive. It is negative at a source, and 0
            where it is missing.
        capacity: The edge attribute for the most flow. Where it is missing, there is no limit.
        weight: The edge attribute for the cost of one unit of flow. It is 0 where it is missing.

    Returns:
        The flow on every edge, as `flow[u][v]`, or as `flow[u][v][key]` for a multigraph.

    Raises:
        NetworkXNotImplemented: If the graph is undirected.
        NetworkXUnfeasible: If the demands do not add up to 0, or no flow meets them.
        NetworkXUnbounded: If a cycle has negative cost and no capacity.
        NetworkXError: If the graph is empty, a demand or weight is not finite, or there is no
            certified answer.

    Examples:
        >>> import networkx as nx
        >>> G = nx.DiGraph([("a", "b", {"weight": 2})])
        >>> nx.set_node_attributes(G, {"a": -3, "b": 3}, "demand")
        >>> min_cost_flow(G)
        {'a': {'b': 3}, 'b': {}}
    """
    flows: dict[Any, dict[Any, Any]] = {node: {} for node in G}
    for (tail, head, *key), _, amount in _solve_graph(G, demand, capacity, weight):
        if key:
            flows[tail].setdefault(head, {})[key[0]] = amount
        else:
            flows[tail][head] = amount
    return flows


def min_cost_flow_cost(
    G: "nx.DiGraph[Any]",  # noqa: N803 (NetworkX's name for it)
    demand: str = "demand",
    capacity: str = "capacity",
    weight: str = "weight",
) -> int | float:
    """Find the cost of a cheapest flow, as `networkx.min_cost_flow_cost` does.

    It raises the same exceptions as `min_cost_flow`.

    Args:
        G: A `DiGraph` or a `MultiDiGraph`. It is not changed.
        demand: The node attribute for the amount to receive, as in `min_cost_flow`.
        capacity: The edge attribute for the most flow.
        weight: The edge attribute for the cost of one unit of flow.

    Returns:
        The least total cost. For data in whole numbers, it is an exact `int`.

    Examples:
        >>> import networkx as nx
        >>> G = nx.DiGraph([("a", "b", {"weight": 2})])
        >>> nx.set_node_attributes(G, {"a": -3, "b": 3}, "demand")
        >>> min_cost_flow_cost(G)
        6
    """
    edges = _solve_graph(G, demand, capacity, weight)
    return sum(cost * amount for _, cost, amount in edges if amount)


def _solve_graph(
    graph: Any, demand: str, capacity: str, weight: str
) -> list[tuple[tuple[Any, ...], Number, Number]]:
    """Each edge with its cost and its flow. Faults are looked for in the order NetworkX uses."""
    import networkx as nx

    if not graph.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for undirected type")
    if not len(graph):
        raise nx.NetworkXError("graph has no nodes")
    nodes = list(graph)
    rows = list(graph.edges(data=True, keys=True) if graph.is_multigraph() else graph.edges.data())
    edges = [row[:-1] for row in rows]
    demands = _numbers("node", nodes, demand, [graph.nodes[node].get(demand, 0) for node in nodes])
    costs = _numbers("edge", edges, weight, [row[-1].get(weight, 0) for row in rows])
    limits = _numbers("edge", edges, capacity, [row[-1].get(capacity, math.inf) for row in rows])
    loops = [i for i, edge in enumerate(edges) if edge[0] == edge[1]]
    arcs = [i for i, edge in enumerate(edges) if edge[0] != edge[1] and limits[i]]

    for node, amount in zip(nodes, demands, strict=True):
        if abs(amount) == math.inf:
            raise nx.NetworkXError(f"node {node!r} has infinite demand")
    for i in (*arcs, *loops):
        if abs(costs[i]) == math.inf:
            raise nx.NetworkXError(f"edge {edges[i]!r} has infinite weight")
    imbalance = sum(demands)
    if abs(imbalance) > (0 if isinstance(imbalance, int) else IMBALANCE * sum(map(abs, demands))):
        raise nx.NetworkXUnfeasible("total node demand is not zero")
    for i in (*arcs, *loops):
        if limits[i] < 0:
            raise nx.NetworkXUnfeasible(f"edge {edges[i]!r} has negative capacity")

    number = {node: i for i, node in enumerate(nodes)}
    tails, heads = ([number[edges[i][end]] for i in arcs] for end in (0, 1))
    network = Network(tails, heads, [costs[i] for i in arcs], [limits[i] for i in arcs], demands)
    flow = dict(zip(arcs, _optimal_flow(network), strict=True))
    flow |= {i: limits[i] for i in loops if costs[i] < 0}
    if math.inf in flow.values():
        raise nx.NetworkXUnbounded(_NO_MINIMUM)
    return [(edge, costs[i], flow.get(i, 0)) for i, edge in enumerate(edges)]


def _numbers(kind: str, owners: list[Any], attribute: str, values: list[Any]) -> list[Number]:
    import networkx as nx

    def convert(owner: Any, value: Any) -> Number:
        if math.isnan(value):  # as in NetworkX, a value that is no number raises TypeError
            raise nx.NetworkXError(f"{kind} {owner!r} has NaN as its {attribute}")
        return int(value) if math.isfinite(value) and int(value) == value else float(value)

    return [v if type(v) is int else convert(o, v) for o, v in zip(owners, values, strict=True)]


def _optimal_flow(network: Network) -> Sequence[Number]:
    import networkx as nx

    try:
        problem = network.problem()
    except (InputError, OverflowError) as error:  # a number that is too large for the solver
        if network.has_whole_flows:
            return simplex_flow(network)
        raise nx.NetworkXError(str(error)) from None
    result = solve(problem)
    if result.status == Status.INFEASIBLE:
        raise nx.NetworkXUnfeasible(_NO_FLOW)
    if result.status == Status.UNBOUNDED:
        raise nx.NetworkXUnbounded(_NO_MINIMUM)
    if result.cost is not None:
        result = tree_plan(problem, result)
    certified = result.status == Status.OPTIMAL
    if network.has_whole_flows:
        flow = checked_whole_flow(network, result) if certified else None
        return simplex_flow(network) if flow is None else flow
    if not certified:
        raise nx.NetworkXError(f"there is no certified answer. {result.message}")
    # `Problem` evens out larger differences, within each connected piece, than are allowed here.
    demands = np.array(network.demands, np.float64)
    if np.abs(problem.supply + demands).sum() > 2 * IMBALANCE * np.abs(demands).sum():
        raise nx.NetworkXUnfeasible(_NO_FLOW)
    return list(result.flow.tolist())
