"""Randomized approximate Cholesky, after Gao, Kyng and Spielman.

The `approx-chol` package does this too, but on one core, and it does not tell the size of its
factor, which the history reports.
"""

from functools import partial

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.linear.kernels.elimination_order import ordered
from psipm_core.linear.kernels.sampled_elimination import END, WAITING, eliminate, hand_over
from psipm_core.linear.kernels.triangular import Entries, SplitTriangular, Triangular
from psipm_core.linear.laplacian import Laplacian, Pattern
from psipm_core.parallel import run_parallel

FAINT = 0.02  # an edge lighter than this share of its node's heaviest leaves no entry
ROOM = 8  # entries for each edge, at first


class ApproximateCholesky:
    name = "approximate Cholesky"
    exact = False

    def __init__(self, faint: float = FAINT, *, split: bool = True) -> None:
        self._faint, self._split = faint, split
        self._random = np.random.default_rng(0)  # the same input gives the same result
        self._pattern: Pattern | None = None
        self._rooms: list[Entries] = []

    def update(self, matrix: Laplacian) -> int:
        if matrix.pattern is not self._pattern:
            self._plan(matrix.pattern)
        while not (factor := self._attempt(matrix)):
            self._rooms = [_room_for(3 * len(room.rows)) for room in self._rooms]
        self.factor = factor
        return factor.nonzeros

    def solve(self, rhs: Floats) -> Floats:
        return self.factor.solve(rhs)

    def _plan(self, pattern: Pattern) -> None:
        self._pattern, self._ordering = pattern, ordered(pattern, self._random, self._split)
        nodes, middle, border = pattern.nodes, self._ordering.middle, len(self._ordering.border)
        self._spans, entries = [(0, nodes)], [ROOM * pattern.edges + nodes]
        if middle < nodes:
            second = (middle - border, nodes - border)
            self._spans = [(0, second[0]), second, (nodes, nodes + border)]
            entries += [entries[0], 1 + 16 * ROOM * border]
        self._pool = np.empty(pattern.edges + 1, WAITING)
        self._rooms = [_room_for(count) for count in entries]

    def _attempt(self, matrix: Laplacian) -> Triangular | SplitTriangular | None:
        """The factor, unless there was no room for it."""
        order, starts, edges, far, middle, border = self._ordering
        nodes, size = matrix.pattern.nodes, len(order)
        excess, pivots = np.zeros(size), np.ones(size)
        excess[:nodes] = matrix.shift[order[:nodes]]
        waiting, slots = np.full(size, END, np.uint32), np.zeros(size, np.uint32)
        seeds = self._random.integers(1, 2**63, len(self._spans), np.uint64)
        graph = order, starts, edges, far, matrix.weights
        shared = excess, waiting, slots, self._pool, pivots

        def stretch(index: int) -> Entries | None:
            room, seed = self._rooms[index], np.uint64(seeds[index])
            count = eliminate(self._spans[index], graph, self._faint, seed, shared, room)
            if count < 0:
                return None
            return Entries(room.rows[:count], room.columns[:count], room.shares[:count])

        if middle == nodes:
            whole = stretch(0)
            return whole and Triangular(whole, pivots)
        first, second = run_parallel(
            [partial(stretch, 0), partial(stretch, 1)], ROOM * len(self._pool)
        )
        if not (first and second):
            return None
        hand_over(nodes - len(border), len(border), excess, waiting, self._pool)
        last = stretch(2)
        return last and SplitTriangular((first, second), last, pivots, middle, border)


def _room_for(entries: int) -> Entries:
    """Pages that are never written to take no memory."""
    return Entries(np.empty(entries, np.uint32), np.empty(entries, np.uint32), np.empty(entries))
