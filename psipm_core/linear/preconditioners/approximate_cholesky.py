"""Randomized approximate Cholesky, after Gao, Kyng and Spielman.

The `approx-chol` package does this too, but on one core, and it does not tell the size of its
factor, which the history reports.
"""

from functools import partial

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.linear.kernels.elimination_order import Orderer, Ordering
from psipm_core.linear.kernels.sampled_elimination import END, NEW_EDGE, eliminate, move_to_copies
from psipm_core.linear.kernels.triangular import Entries, SplitTriangular, Triangular
from psipm_core.linear.laplacian import Laplacian, Pattern
from psipm_core.parallel import run_parallel

DROP_SHARE = 0.02  # an edge lighter than this share of its node's heaviest leaves no entry
ENTRIES_PER_EDGE = 8  # that are allocated for the factor at first


class ApproximateCholesky:
    name = "approximate Cholesky"
    exact = False

    def __init__(
        self, drop_share: float = DROP_SHARE, *, split: bool = True, degree_power: float = 2
    ) -> None:
        self._degree_power = degree_power
        self._drop_share, self._split = drop_share, split
        self._random = np.random.default_rng(0)  # the same input gives the same result
        self._pattern: Pattern | None = None
        self._buffers: list[Entries] = []

    def update(self, matrix: Laplacian) -> int:
        if matrix.pattern is not self._pattern:
            self._plan(matrix.pattern)
        ordering = self._orderer.order(matrix.diagonal)
        while not (factor := self._attempt(matrix, ordering)):
            self._buffers = [_buffer_for(3 * len(buffer.rows)) for buffer in self._buffers]
        self.factor = factor
        return factor.nonzeros

    def solve(self, rhs: Floats) -> Floats:
        return self.factor.solve(rhs)

    def _plan(self, pattern: Pattern) -> None:
        self._pattern, self._orderer = (
            pattern,
            Orderer(pattern, self._random, self._split, self._degree_power),
        )
        nodes, middle, border = pattern.nodes, self._orderer.middle, len(self._orderer.border)
        self._spans, entries = [(0, nodes)], [ENTRIES_PER_EDGE * pattern.edges + nodes]
        if middle < nodes:
            second = (middle - border, nodes - border)
            self._spans = [(0, second[0]), second, (nodes, nodes + border)]
            entries += [entries[0], 1 + 16 * ENTRIES_PER_EDGE * border]
        self._pool = np.empty(pattern.edges + 1, NEW_EDGE)
        self._buffers = [_buffer_for(count) for count in entries]

    def _attempt(
        self, matrix: Laplacian, ordering: Ordering
    ) -> Triangular | SplitTriangular | None:
        """The factor, or None if it did not fit in the buffers."""
        order, starts, edges, far, middle, border = ordering
        nodes, size = matrix.pattern.nodes, len(order)
        excess, pivots = np.zeros(size), np.ones(size)
        excess[:nodes] = matrix.shift[order[:nodes]]
        waiting, slots = np.full(size, END, np.uint32), np.zeros(size, np.uint32)
        seeds = self._random.integers(1, 2**63, len(self._spans), np.uint64)
        graph = order, starts, edges, far, matrix.weights
        shared = excess, waiting, slots, self._pool, pivots

        def segment(index: int) -> Entries | None:
            buffer, seed = self._buffers[index], np.uint64(seeds[index])
            count = eliminate(self._spans[index], graph, self._drop_share, seed, shared, buffer)
            if count < 0:
                return None
            return Entries(buffer.rows[:count], buffer.columns[:count], buffer.shares[:count])

        if middle == nodes:
            whole = segment(0)
            return whole and Triangular(whole, pivots)
        first, second = run_parallel(
            [partial(segment, 0), partial(segment, 1)], ENTRIES_PER_EDGE * len(self._pool)
        )
        if not (first and second):
            return None
        move_to_copies(nodes - len(border), len(border), excess, waiting, self._pool)
        last = segment(2)
        return last and SplitTriangular((first, second), last, pivots, middle, border)


def _buffer_for(entries: int) -> Entries:
    """Pages that are never written to take no memory."""
    return Entries(np.empty(entries, np.uint32), np.empty(entries, np.uint32), np.empty(entries))
