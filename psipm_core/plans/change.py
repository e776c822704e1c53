"""Compare the flows of two plans edge by edge, even if the graph was edited between them."""

import numpy as np

from psipm_core.arrays import Floats, Ints
from psipm_core.graphs.graph import Graph


def flow_change(before: Graph, flow_before: Floats, after: Graph, flow_after: Floats) -> Floats:
    """For each edge of `after`, the increase in its absolute flow. A new edge had a flow of 0."""
    old, new = _absolute_flow(before, flow_before), _absolute_flow(after, flow_after)
    if before.tails is after.tails and before.heads is after.heads:
        return np.asarray(new - old)
    number = {name: node for node, name in enumerate(after.ids)}
    renumbered = np.array([number.get(name, after.nodes) for name in before.ids], np.intp)
    base = after.nodes + 1
    old_keys = _edge_keys(renumbered[before.tails], renumbered[before.heads], base)
    old_by_key = dict(zip(old_keys, old.tolist(), strict=True))
    old = np.array([old_by_key.get(key, 0.0) for key in _edge_keys(after.tails, after.heads, base)])
    return np.asarray(new - old)


def _absolute_flow(graph: Graph, flow: Floats) -> Floats:
    return np.asarray(np.abs(graph.net(flow)))


def _edge_keys(tails: Ints, heads: Ints, base: int) -> list[tuple[int, int]]:
    """Identify each edge by its two ends, and by its rank among the edges with the same ends."""
    pairs = np.minimum(tails, heads) * base + np.maximum(tails, heads)
    order = np.argsort(pairs, kind="stable")
    rank = np.empty(len(pairs), np.intp)
    rank[order] = np.arange(len(pairs)) - np.searchsorted(pairs[order], pairs[order])
    return list(zip(pairs.tolist(), rank.tolist(), strict=True))
