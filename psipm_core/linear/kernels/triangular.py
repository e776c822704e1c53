"""The LDLᵀ factor that both preconditioners produce, and its compiled solve."""

from functools import partial
from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.compiling import compiled
from psipm_core.linear.incidence import Ends
from psipm_core.parallel import run_parallel


class Entries(NamedTuple):
    """L is 1 on its diagonal, and -shares at (rows, columns), listed in the order of elimination.

    Columns are so short that one flat loop over the entries is twice as fast as a loop for each.
    """

    rows: Ends
    columns: Ends
    shares: Floats


class Triangular(NamedTuple):
    entries: Entries
    pivots: Floats

    @property
    def nonzeros(self) -> int:
        return len(self.entries.shares) + len(self.pivots)

    def solve(self, rhs: Floats) -> Floats:
        vector = np.empty(len(rhs))
        _forward(*self.entries, self.pivots, 0, len(rhs), rhs, vector)
        _backward(*self.entries, vector)
        return vector


class SplitTriangular(NamedTuple):
    """The factor of a graph in two halves, which are solved for side by side.

    The nodes from `middle` on are the second half. It meets the first only at the `border`, of
    which it has a copy past the last node. That is where the `last` entries eliminate the border.
    """

    halves: tuple[Entries, Entries]
    last: Entries
    pivots: Floats  # with 1 at the border itself
    middle: int
    border: Ends

    @property
    def nonzeros(self) -> int:
        entries = sum(len(part.shares) for part in (*self.halves, self.last))
        return entries + len(self.pivots) - len(self.border)

    def solve(self, rhs: Floats) -> Floats:
        nodes, vector, size = len(rhs), np.empty(len(self.pivots)), self.nonzeros
        vector[nodes:] = 0
        spans = zip(self.halves, ((0, self.middle), (self.middle, nodes)), strict=True)
        tasks = [partial(_forward, *half, self.pivots, *span, rhs, vector) for half, span in spans]
        run_parallel(tasks, size)
        vector[nodes:] += vector[self.border]
        _forward(*self.last, self.pivots, nodes, len(vector), vector, vector)
        _backward(*self.last, vector)
        vector[self.border] = vector[nodes:]
        run_parallel([partial(_backward, *half, vector) for half in self.halves], size)
        return vector[:nodes]


@compiled
def _forward(
    rows: Ends,
    columns: Ends,
    shares: Floats,
    pivots: Floats,
    start: int,
    stop: int,
    rhs: Floats,
    vector: Floats,
) -> None:
    """Solve with L and D, for the nodes from `start` to `stop`."""
    for j in range(np.uint64(start), np.uint64(stop)):
        vector[j] = rhs[j]
    for p in range(len(shares)):
        vector[rows[p]] += shares[p] * vector[columns[p]]
    for j in range(np.uint64(start), np.uint64(stop)):
        vector[j] /= pivots[j]


@compiled
def _backward(rows: Ends, columns: Ends, shares: Floats, vector: Floats) -> None:
    for back in range(len(shares)):
        at = np.uint64(len(shares) - 1 - back)
        vector[columns[at]] += shares[at] * vector[rows[at]]
