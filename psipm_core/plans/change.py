"""Compare the flows of two plans edge by edge, even if the graph was edited between them."""

import numpy as np

from psipm_core.arrays import Floats, Ints
from psipm_core.graphs.graph import Graph


def flow_change(before: Graph, flow_before: Floats, after: Graph, flow_after: Floats) -> Floats:
    """For each edge of `after`, the increase in its absolute flow. A new edge had a flow of 0."""
    old, new = _absolute_flow(before, flow_before), _absolute_flow(after, flow_after)
    return np.asarray(new - np.append(old, 0)[matching_edges(before, after)])


def matching_edges(before: Graph, after: Graph) -> Ints:
    """For each edge of `after`, the number of the same edge in `before`, or -1 if it is new."""
    if before.ids is after.ids and before.tails is after.tails and before.heads is after.heads:
        return np.arange(after.edges)
    number = {name: node for node, name in enumerate(after.ids)}
    renumbered = np.array([number.get(name, after.nodes) for name in before.ids], np.intp)
    base = after.nodes + 1
    ends = renumbered[before.tails], renumbered[before.heads]
    if np.array_equal(ends, (after.tails, after.heads)):
        return np.arange(after.edges)
    old_by_key = {key: edge for edge, key in enumerate(_edge_keys(*ends, base))}
    keys = _edge_keys(after.tails, after.heads, base)
    return np.array([old_by_key.get(key, -1) for key in keys], np.intp)


def _absolute_flow(graph: Graph, flow: Floats) -> Floats:
    return np.asarray(np.abs(graph.net(flow)))


def _edge_keys(tails: Ints, heads: Ints, base: int) -> list[tuple[int, int]]:
    """Identify each edge by its two ends, and by its rank among the edges with the same ends."""
    pairs = np.minimum(tails, heads) * base + np.maximum(tails, heads)
    order = np.argsort(pairs, kind="stable")
    rank = np.empty(len(pairs), np.intp)
    rank[order] = np.arange(len(pairs)) - np.searchsorted(pairs[order], pairs[order])
    return list(zip(pairs.tolist(), rank.tolist(), strict=True))
