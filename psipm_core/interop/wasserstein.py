"""The Wasserstein distance W₁ between two distributions on a graph."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from psipm_core.arrays import Floats, as_numbers
from psipm_core.errors import InputError
from psipm_core.files.reading import from_scipy
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass
from psipm_core.result import Status
from psipm_core.scenario import Scenario
from psipm_core.solver.run import solve


def wasserstein(
    graph: Any,
    a: ArrayLike | Mapping[Any, float],
    b: ArrayLike | Mapping[Any, float],
    *,
    weight: str | None = "weight",
) -> float:
    """Compute W₁: the least cost of moving the distribution `a` onto `b` along the edges.

    Each distribution is divided by its total. Capacities and demands in the graph are ignored.

    Args:
        graph: A NetworkX graph of any kind, or a square matrix of lengths as for `from_scipy`.
        a: The first distribution: an array in the order of the nodes, of shape (nodes,), or a
            dict from nodes to amounts. The nodes of a matrix are its row numbers.
        b: The second distribution, in either form.
        weight: The edge attribute of a NetworkX graph that holds the length. An edge without it
            has length 1. With None, every edge of a NetworkX graph has length 1.

    Returns:
        The distance, certified to a relative error of 1e-9.

    Raises:
        InputError: If a length or an amount is negative or not a number, a node is unknown, a
            distribution is empty, or some mass cannot reach `b`.
        RuntimeError: If the solver ends without a certified answer.

    Examples:
        >>> import networkx as nx
        >>> round(wasserstein(nx.path_graph(4), {0: 1}, [0, 0, 0.5, 0.5]), 9)
        2.5
    """
    if hasattr(graph, "is_directed"):
        nodes, network = list(graph), _lengths_of(graph, weight)
    else:
        network = from_scipy(graph).graph
        nodes = list(range(network.nodes))
    if (network.costs < 0).any():
        raise InputError(f"A length must not be negative; got {network.costs.min():g}.")
    mass = Mass(_distribution("a", a, nodes), _distribution("b", b, nodes))
    if np.allclose(mass.source, mass.sink, rtol=1e-15, atol=0):
        return 0.0
    result = solve(Scenario(network, mass, normalize=False).problem())
    if result.cut:
        raise InputError(f"a cannot be moved onto b. {result.cut.describe(network.node_name)}")
    if result.status != Status.OPTIMAL or result.cost is None:
        raise RuntimeError(f"There is no certified answer. {result.message}")
    return float(result.cost)


def _lengths_of(graph: Any, weight: str | None) -> Graph:
    number = {node: i for i, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    return Graph(
        ids=[str(node) for node in graph],
        tails=np.array([number[tail] for tail, _, _ in edges], np.intp),
        heads=np.array([number[head] for _, head, _ in edges], np.intp),
        costs=as_numbers(f"the edges' {weight}", [data.get(weight, 1) for *_, data in edges]),
        directed=np.full(len(edges), graph.is_directed()),
    )


def _distribution(name: str, given: Any, nodes: Sequence[Any]) -> Floats:
    if hasattr(given, "items"):  # a dict, or a pandas Series
        number, dense = {node: i for i, node in enumerate(nodes)}, np.zeros(len(nodes))
        pairs = list(given.items())
        if unknown := [node for node, _ in pairs if node not in number]:
            raise InputError(
                f"{name} names the node {unknown[0]!r:.60}, which is not in the graph."
            )
        at = np.array([number[node] for node, _ in pairs], np.intp)
        np.add.at(dense, at, as_numbers(name, [amount for _, amount in pairs]))
        given = dense
    amounts = as_numbers(name, given)
    if len(amounts) != len(nodes):
        raise InputError(f"{name} has {len(amounts):,} entries for {len(nodes):,} nodes.")
    if (amounts < 0).any() or not amounts.any():
        raise InputError(f"{name} must have a positive amount, and no negative amount.")
    return np.asarray(amounts / amounts.sum())
