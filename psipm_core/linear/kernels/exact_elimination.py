"""The compiled loops of exact Cholesky, for a Laplacian whose pattern never changes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from psipm_core.arrays import Floats
from psipm_core.compiling import compiled
from psipm_core.linear.incidence import Ends
from psipm_core.linear.kernels.numbering import counting_sort

Starts = NDArray[np.int64]


class Structure(NamedTuple):
    """Where the factor has entries below its diagonal. They are listed column by column."""

    order: Ends  # the nodes, as they are eliminated
    column_starts: Starts  # by position in `order`
    row_starts: Starts  # into `by_row`
    rows: Ends  # per entry, a node
    columns: Ends
    by_row: Ends  # the entries, listed row by row
    entry_of_edge: Ends


class EliminationTree:
    """The size of each column of the factor, which is found before any memory is taken for it.

    `work` is the sum of the squares of those sizes. Counting stops once that is above `most_work`.
    """

    def __init__(self, order: Ends, low: Ends, high: Ends, most_work: float) -> None:
        position = np.empty_like(order)
        position[order] = np.arange(len(order))
        ends = position[low], position[high]
        self._order, self._first, self._last = order, np.minimum(*ends), np.maximum(*ends)
        self._edges = counting_sort(np.arange(len(low), dtype=np.uint32), self._last, len(order))
        graph = self._first, self._last, self._edges, len(order)
        self._parent, self.counts, self.work = _count(*graph, float(most_work))

    def structure(self) -> Structure:
        starts = np.r_[0, np.cumsum(self.counts)]
        graph = self._order, self._first, self._last, self._edges
        row_starts, rows, by_row, entry_of_edge = _place(*graph, self._parent, starts)
        columns = np.repeat(self._order, self.counts)
        return Structure(self._order, starts, row_starts, rows, columns, by_row, entry_of_edge)


@compiled
def _count(
    first: Ends, last: Ends, edges: Ends, nodes: int, most_work: float
) -> tuple[Ends, Starts, int]:
    """A row has entries along the tree's paths from its earlier neighbours up to itself."""
    parent, reached_by = np.zeros(nodes, np.uint32), np.arange(nodes)
    counts, work = np.zeros(nodes, np.int64), 0
    for edge in edges:
        if work > most_work:
            break
        column, row = first[edge], last[edge]
        while reached_by[column] != row and column != row:
            if not counts[column]:
                parent[column] = row
            work += 2 * counts[column] + 1
            counts[column] += 1
            reached_by[column], column = row, parent[column]
    return parent, counts, work


@compiled
def _place(
    order: Ends, first: Ends, last: Ends, edges: Ends, parent: Ends, starts: Starts
) -> tuple[Starts, Ends, Ends, Ends]:
    """Walk the same paths as `_count`, and list the entries."""
    rows, by_row = np.empty(starts[-1], np.uint32), np.empty(starts[-1], np.uint32)
    row_starts, entry_of_edge = np.zeros_like(starts), np.empty_like(edges)
    reached_by, free, listed = np.arange(len(order)), starts.copy(), 0
    for edge in edges:
        column, row = first[edge], last[edge]
        while reached_by[column] != row and column != row:
            rows[free[column]], by_row[listed] = order[row], free[column]
            free[column] += 1
            listed += 1
            reached_by[column], column = row, parent[column]
        entry_of_edge[edge], row_starts[row + 1] = free[first[edge]] - 1, listed
    for row in range(len(order)):
        row_starts[row + 1] = max(row_starts[row + 1], row_starts[row])
    return row_starts, rows, by_row, entry_of_edge


@compiled
def eliminate(structure: Structure, weights: Floats, shift: Floats, shares: Floats) -> Floats:
    """Fill in `shares` and return the pivots, by the left-looking method.

    Eliminating a node joins each two of its neighbours by an edge. A pivot is the sum of the edges
    that its node has by then, and of its `excess`. Nothing is subtracted, so nothing cancels.
    """
    order, column_starts, row_starts, rows, columns, by_row, entry_of_edge = structure
    excess, pivots, added = shift.copy(), np.empty(len(order)), np.zeros(len(order))
    column_ends = np.empty(len(order), np.uint32)
    shares[:] = 0
    for edge in range(len(weights)):
        shares[entry_of_edge[edge]] = weights[edge]
    for position in range(len(order)):
        node, total = order[position], excess[order[position]]
        for listed in range(np.uint64(row_starts[position]), np.uint64(row_starts[position + 1])):
            entry = by_row[listed]
            earlier = columns[entry]
            total += shares[entry] * excess[earlier]
            weight = shares[entry] * pivots[earlier]
            for below in range(np.uint64(entry + 1), np.uint64(column_ends[earlier])):
                added[rows[below]] += weight * shares[below]
        excess[node], column_ends[node] = total, column_starts[position + 1]
        start, stop = np.uint64(column_starts[position]), np.uint64(column_ends[node])
        for own in range(start, stop):
            shares[own] += added[rows[own]]
            total, added[rows[own]] = total + shares[own], 0
        pivots[node] = total
        for own in range(start, stop):
            shares[own] /= total
    return pivots
