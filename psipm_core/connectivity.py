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
    """Number the connected components from 0, ignoring direction.

    A solve needs this and a forest in every iteration. SciPy must build and check a matrix first,
    and took 3 times as long on 1,500 arcs, and 10 times as long on 500,000.
    """
    if len(tails) >= LARGE:
        return _unite(tails, heads, nodes)[0]
    leader = np.arange(nodes)
    while len(tails):
        np.minimum.at(leader, np.maximum(tails, heads), np.minimum(tails, heads))
        leader = _roots(leader)
        tails, heads = leader[tails], leader[heads]
        apart = (tails != heads).nonzero()[0]
        tails, heads = tails[apart], heads[apart]
    return np.asarray(((leader == np.arange(nodes)).cumsum() - 1)[leader])


def _roots(parent: Ints) -> Ints:
    """Follow `parent` to its end, by pointer doubling."""
    while True:
        above = parent[parent]
        parent = above[above]
        if not np.count_nonzero(parent - above):
            return parent


def _unite(tails: Ints, heads: Ints, nodes: int) -> tuple[Ints, Bools]:
    """Each node's component, and which arcs joined two components when their turn came."""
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
    return order[_boruvka(tails[order], heads[order], nodes)]


def _boruvka(tails: Ints, heads: Ints, nodes: int) -> Bools:
    """The forest that prefers earlier arcs. In each round, every tree takes its first arc out."""
    taken, arcs = np.zeros(len(tails), bool), np.arange(len(tails))
    while len(apart := (tails != heads).nonzero()[0]):
        tails, heads, arcs = tails[apart], heads[apart], arcs[apart]
        first, places = np.full(nodes, len(arcs)), np.arange(len(arcs))
        np.minimum.at(first, tails, places)
        np.minimum.at(first, heads, places)
        trees = (first < len(arcs)).nonzero()[0]
        chosen, parent = first[trees], np.arange(nodes)
        taken[arcs[chosen]] = True
        other = tails[chosen] + heads[chosen] - trees
        # Where two trees chose each other, the lower one is the root.
        parent[trees] = np.where(first[other] == chosen, np.minimum(trees, other), other)
        parent = _roots(parent)
        tails, heads = parent[tails], parent[heads]
    return taken


def largest_per_group(groups: Ints, values: Floats) -> Ints:
    """For groups numbered from 0, the index of the greatest value in each."""
    greatest = np.full(groups.max(initial=-1) + 1, -np.inf)
    np.maximum.at(greatest, groups, values)
    first, tops = np.full(len(greatest), len(groups)), np.flatnonzero(values == greatest[groups])
    np.minimum.at(first, groups[tops], tops)
    return first
