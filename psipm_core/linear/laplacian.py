"""A weighted graph Laplacian plus a diagonal shift, and the pattern of its entries."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import scipy.sparse as sp

from psipm_core.arrays import Bools, Floats, Ints, sum_at
from psipm_core.compiling import LARGE, compiled
from psipm_core.linear.incidence import Ends, Incidence, unsigned
from psipm_core.loops import Range, Span, entries, loop

if TYPE_CHECKING:
    from psipm_core.linear.kernels.spanning_forest import SpanningForest


class Pattern:
    """The distinct pairs of nodes that arcs join: the entries below the matrix's diagonal."""

    def __init__(self, tails: Ints, heads: Ints, nodes: int) -> None:
        self.large = len(tails) >= LARGE
        keys = np.minimum(tails, heads, dtype=np.int64) * nodes + np.maximum(tails, heads)
        # The stable sort is quickest on arcs that are already partly in order, as most are.
        order = np.argsort(keys, kind="stable")
        keys = keys[order]
        fresh = np.r_[True, keys[1:] != keys[:-1]][: len(keys)]
        index: type = np.int32 if self.large else np.intp
        self.edge_of_arc: Ints = np.empty(len(keys), index)
        self.edge_of_arc[order] = np.cumsum(fresh) - 1
        ends = np.divmod(keys[fresh], nodes)  # sorted by low, then by high
        self.low, self.high = (part.astype(index) for part in ends)
        self.nodes, self.edges = nodes, len(self.low)
        self.incidence = Incidence(self.low, self.high, nodes, self.large)
        self.each_node = Range(nodes, large=self.large)

    @cached_property
    def hubs(self) -> Bools:
        """The nodes with so many neighbours that Cholesky should eliminate them last."""
        return hubs_of(self.low, self.high, self.nodes)

    def merge(self, arc_weights: Floats, least: float = 0.0) -> Floats:
        """Add up the weights of each edge's arcs, leaving out any below `least`."""
        if self.large:
            edges = unsigned(self.edge_of_arc)
            return compiled(_merged)(edges, arc_weights, least, np.zeros(self.edges))
        heavy = arc_weights * (arc_weights >= least) if least else arc_weights
        return sum_at(self.edge_of_arc, heavy, self.edges)


def hubs_of(tails: Ints, heads: Ints, nodes: int) -> Bools:
    degrees = np.bincount(tails, minlength=nodes) + np.bincount(heads, minlength=nodes)
    return np.asarray(degrees > np.sqrt(nodes) + 20)


def _merged(edge_of_arc: Ends, weights: Floats, least: float, out: Floats) -> Floats:
    for arc in range(len(weights)):
        out[edge_of_arc[arc]] += weights[arc] * (weights[arc] >= least)
    return out


@dataclass(frozen=True, eq=False)
class Laplacian:
    """L(weights) + diag(shift). An edge of weight 0 is absent."""

    pattern: Pattern
    weights: Floats
    shift: Floats
    forest: "SpanningForest | None" = None  # a heavy spanning forest, if one is known already
    idle_weight: float = np.inf  # about the weight of an edge that carries no flow

    def __matmul__(self, vector: Floats) -> Floats:
        product = self.pattern.incidence.currents(self.weights, vector)
        self.pattern.each_node.run(_add_product, product, self.shift, vector)
        return product

    @cached_property
    def diagonal(self) -> Floats:
        return self.shift + self.pattern.incidence.totals(self.weights)

    def present(self) -> tuple[Ints, Ints, Floats]:
        """The low end, high end and weight of each edge that is present."""
        keep = (self.weights > 0).nonzero()[0]
        return self.pattern.low[keep], self.pattern.high[keep], self.weights[keep]

    def lower_triangle(self) -> "sp.csc_matrix[np.float64]":
        return LowerTriangle(self.pattern, self.weights > 0).of(self)


class LowerTriangle:
    """A sparse matrix with room for the diagonal and some `edges`, which can be filled again."""

    def __init__(self, pattern: Pattern, edges: Bools) -> None:
        self._edges, columns = edges.nonzero()[0], np.arange(pattern.nodes + 1, dtype=np.int32)
        low = pattern.low[self._edges]
        starts = columns.copy()
        starts[1:] += np.bincount(low, minlength=pattern.nodes).cumsum(dtype=np.int32)
        # Each column opens with its diagonal entry.
        self._diagonal, self._below = starts[:-1], np.arange(1, len(low) + 1) + low
        rows = np.empty(starts[-1], np.int32)
        rows[self._diagonal], rows[self._below] = columns[:-1], pattern.high[self._edges]
        shape = pattern.nodes, pattern.nodes
        self._matrix = sp.csc_matrix((np.empty(len(rows)), rows, starts), shape=shape)

    def of(self, matrix: Laplacian) -> "sp.csc_matrix[np.float64]":
        self._matrix.data[self._diagonal] = matrix.diagonal
        self._matrix.data[self._below] = -matrix.weights[self._edges]
        return self._matrix


@loop()
def _add_product(span: Span, total: Floats, left: Floats, right: Floats) -> None:
    for i in entries(span):
        total[i] += left[i] * right[i]
