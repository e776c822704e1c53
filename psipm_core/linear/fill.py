"""Predict the work of a sparse Cholesky factorization, at a small part of its cost.

A minimum degree ordering would count the fill exactly, but on a random graph finding it takes
longer than the whole solve. So the nodes are split into three groups:

- Hubs are eliminated last, and each adds at most one row to the factor.
- Nodes with at most three neighbours add no edges to the graph. Road networks are mostly those.
- The rest is judged by its separators. Each level of a breadth-first search is one.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.sparse import csgraph

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.connectivity import adjacency, largest_per_group
from psipm_core.linear.laplacian import Pattern

Graph = sp.csr_array  # symmetric, with an empty diagonal

LOW_DEGREE = 3
BYTES_PER_ENTRY = 8
LONG_COLUMN = 100  # entries; the columns outside the dense blocks have fewer on average
FEW_NODES = 300  # even a dense factor of this size costs little
LITTLE_WORK = 1e7  # and so does this much work
WORTH_A_ROUND = 0.1  # the share of the nodes that must have a low degree
WORK_PER_WIDTH = 12  # for a node of a mesh, as a multiple of the separator's size; measured


class Prediction(NamedTuple):
    pattern: Pattern
    work: float  # the sum of the squares of the factor's column counts
    separator: int  # about the side of the largest dense block

    @property
    def memory(self) -> float:
        """The factor's size in bytes. On grids, meshes and random graphs, up to twice too high."""
        nodes, block = self.pattern.nodes, self.separator
        rest = np.sqrt(max(self.work - block**3 / 3, 0) * nodes)
        return BYTES_PER_ENTRY * float(block**2 / 2 + min(rest, block**2 + LONG_COLUMN * nodes))


def predict_cholesky(pattern: Pattern) -> Prediction:
    if pattern.nodes <= FEW_NODES:
        return Prediction(pattern, pattern.nodes**3 / 3, pattern.nodes)
    banded = float(np.square(band_widths(pattern.low, pattern.high, pattern.nodes)).sum())
    if banded <= LITTLE_WORK:
        return Prediction(pattern, banded, int(np.cbrt(banded)))
    graph = adjacency(pattern.low, pattern.high, pattern.nodes)
    graph = graph + graph.T
    hubs = pattern.hubs
    core = _without_low_degrees(_subgraph(graph, ~hubs) if hubs.any() else graph)
    widths, dense_rows = _level_widths(core).astype(float), int(hubs.sum())
    separator = int(widths.max(initial=0)) + dense_rows
    sparse_part = (pattern.nodes - dense_rows) * float(LOW_DEGREE + dense_rows) ** 2
    density = max(1, pattern.edges / (2 * pattern.nodes))  # against a square grid
    meshed_part = np.minimum(WORK_PER_WIDTH * density**2, widths) @ widths**2
    return Prediction(pattern, sparse_part + meshed_part + separator**3 / 3, separator)


def band_widths(low: Ints, high: Ints, nodes: int) -> Floats:
    """How far each row reaches to the left. Eliminating in the given order fills no more."""
    earliest = np.arange(nodes, dtype=low.dtype)
    np.minimum.at(earliest, high, low)
    return np.arange(nodes, dtype=float) - earliest


def is_expander(pattern: Pattern) -> bool:
    """Whether a few hops from a node of high degree reach much of the graph."""
    ones, reached = np.ones(pattern.edges), np.zeros(pattern.nodes)
    reached[pattern.incidence.totals(ones).argmax()] = 1
    for _ in range(round(np.log2(pattern.nodes) * 0.7)):
        reached = np.sign(np.abs(pattern.incidence.currents(ones, reached)) + reached)
    return bool(reached.mean() > 0.3)


def _degrees(graph: Graph) -> Ints:
    return np.diff(graph.indptr)


def _subgraph(graph: Graph, keep: Bools) -> Graph:
    return graph[keep][:, keep]


def _without_low_degrees(graph: Graph) -> Graph:
    """Eliminate nodes of low degree in rounds. No two nodes of a round are neighbours."""
    random, nodes = np.random.default_rng(0), graph.shape[0]
    while graph.nnz and graph.shape[0] > FEW_NODES:
        # As the graph shrinks, higher degrees are eliminated at the same cost for a round.
        low = _degrees(graph) <= LOW_DEGREE * np.sqrt(nodes / graph.shape[0])
        if low.mean() < WORTH_A_ROUND:
            break
        priority = np.where(low, 1 + random.permutation(len(low)), 0)
        rows, columns = graph.tocoo().coords
        low[rows[priority[rows] < priority[columns]]] = False
        links = graph[low][:, ~low]
        graph = sp.csr_array(_subgraph(graph, ~low) + links.T @ links)
        graph = graph - sp.diags_array(graph.diagonal())
        graph.data[:] = 1
    return graph


def _level_widths(graph: Graph) -> Ints:
    """The number of nodes in each level of each component, in a search from a far end."""
    if not graph.nnz:
        return np.zeros(0, np.intp)
    _, component = csgraph.connected_components(graph, connection="strong")
    hops = np.zeros(len(component))
    for _ in range(2):
        starts = largest_per_group(component.astype(np.intp), hops)
        hops = csgraph.dijkstra(graph, indices=starts, unweighted=True, min_only=True)
    levels = component.astype(np.intp) * len(hops) + hops.astype(np.intp)
    return np.unique(levels, return_counts=True)[1]
