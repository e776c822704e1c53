"""Components, cycles and spanning forests, for arcs that are given as two arrays of ends."""

import numpy as np
import scipy.sparse as sp
from scipy.sparse import csgraph

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.compiling import LARGE, compiled


def adjacency(
    tails: Ints, heads: Ints, nodes: int, weights: Floats | None = None
) -> "sp.csr_array[np.float64]":
    """A matrix for SciPy's graph routines, some of which take 32-bit indices only."""
    ends = tails.astype(np.int32, copy=False), heads.astype(np.int32, copy=False)
    values = np.ones(len(tails)) if weights is None else weights
    return sp.csr_array((values, ends), shape=(nodes, nodes))


def components(tails: Ints, heads: Ints, nodes: int) -> Ints:
    """Number the connected components from 0, ignoring direction."""
    if len(tails) >= LARGE:
        return _unite(tails, heads, nodes)[0]
    _, labels = csgraph.connected_components(adjacency(tails, heads, nodes), directed=False)
    return labels.astype(np.intp)


def _unite(tails: Ints, heads: Ints, nodes: int) -> tuple[Ints, Bools]:
    """Each node's component, and which arcs joined two components when their turn came.

    A large solve needs this in every iteration. On 500,000 arcs, SciPy took 10 times as long to
    find the components and twice as long to find the forest, since it must build a matrix first.
    """
    return compiled(_union_find)(tails.astype(np.uint32), heads.astype(np.uint32), nodes)


def _union_find(tails: Ints, heads: Ints, nodes: int) -> tuple[Ints, Bools]:
    """Rem's method, in which every node's leader is no greater than itself."""
    leader, joined = np.arange(nodes).astype(np.uint32), np.zeros(len(tails), np.bool_)
    for arc in range(len(tails)):
        a, b = tails[arc], heads[arc]
        while leader[a] != leader[b]:
            if leader[a] < leader[b]:
                a, b = b, a
            joined[arc] = leader[a] == a
            leader[a], a = leader[b], leader[a]
    labels, count = np.empty(nodes, np.intp), 0
    for node in range(nodes):
        labels[node] = count if leader[node] == node else labels[leader[node]]
        count += leader[node] == node
    return labels, joined


def on_cycle(tails: Ints, heads: Ints, nodes: int) -> Bools:
    """Mark the arcs that lie on a directed cycle."""
    _, labels = csgraph.connected_components(adjacency(tails, heads, nodes), connection="strong")
    return np.asarray(labels[tails] == labels[heads])


def hops_from(starts: Ints, tails: Ints, heads: Ints, nodes: int) -> Floats:
    """The fewest arcs from any of `starts` to each node; infinite where there is no way."""
    graph = adjacency(tails, heads, nodes)
    return csgraph.dijkstra(graph, indices=starts, unweighted=True, min_only=True)


def heaviest_forest(tails: Ints, heads: Ints, weights: Floats, nodes: int) -> Ints:
    """The arcs of a spanning forest of greatest weight, ignoring direction."""
    order = np.argsort(-weights, kind="stable")
    if len(tails) >= LARGE:
        return order[_unite(tails[order], heads[order], nodes)[1]]
    tails, heads = tails.astype(np.intp), heads.astype(np.intp)
    low, high = np.minimum(tails, heads)[order], np.maximum(tails, heads)[order]
    # SciPy would add parallel arcs together, so it sees the heaviest of each. Each weight is
    # replaced by its rank, so that an entry of the forest identifies its arc.
    _, rank = np.unique(low * nodes + high, return_index=True)
    rank = rank[low[rank] != high[rank]]
    graph = adjacency(low[rank], high[rank], nodes, rank + 1.0)
    return order[csgraph.minimum_spanning_tree(graph).data.astype(np.intp) - 1]


def largest_per_group(groups: Ints, values: Floats) -> Ints:
    """For groups numbered from 0, the index of the greatest value in each."""
    greatest = np.full(groups.max(initial=-1) + 1, -np.inf)
    np.maximum.at(greatest, groups, values)
    first, tops = np.full(len(greatest), len(groups)), np.flatnonzero(values == greatest[groups])
    np.minimum.at(first, groups[tops], tops)
    return first
