"""Threshold incomplete Cholesky, the paper's preconditioner."""

import numpy as np
from numba.extending import register_jitable

from psipm_core.arrays import Floats, Ints, sum_at
from psipm_core.compiling import compiled
from psipm_core.linear.incidence import Ends
from psipm_core.linear.kernels.triangular import Entries, Triangular
from psipm_core.linear.laplacian import Laplacian


class IncompleteCholesky:
    """Cholesky in the given order, which drops each entry of column j that is smaller, before
    division by the pivot, than `drop_tol` times the 1-norm of the matrix's column from j down."""

    name = "incomplete Cholesky"
    exact = False

    def __init__(self, drop_tol: float) -> None:
        self._drop_tol = drop_tol

    def update(self, matrix: Laplacian) -> int:
        low, high, weights = matrix.present()
        nodes = matrix.pattern.nodes
        limits = self._drop_tol * (matrix.diagonal + sum_at(low, weights, nodes))
        columns = np.searchsorted(low, np.arange(nodes + 1))
        starts, rows, shares, pivots = _factorize(
            columns, high, weights, matrix.shift.copy(), limits
        )
        owners = np.repeat(np.arange(nodes, dtype=np.uint32), np.diff(starts))
        self._factor = Triangular(
            Entries(rows[: len(owners)], owners, shares[: len(owners)]), pivots
        )
        return self._factor.nonzeros

    def solve(self, rhs: Floats) -> Floats:
        return self._factor.solve(rhs)


@compiled
def _factorize(
    columns: Ints, high: Ints, weights: Floats, excess: Floats, limits: Floats
) -> tuple[Ints, Ends, Floats, Floats]:
    """Left-looking elimination. `excess` is each row's sum, so a pivot is that plus the column's
    weights: found by additions alone, it stays positive however far apart the weights are."""
    nodes = len(excess)
    starts, pivots = np.zeros(nodes + 1, np.intp), np.empty(nodes)
    rows, shares = np.empty(len(high) + nodes, np.uint32), np.empty(len(high) + nodes)
    column, members = np.zeros(nodes), np.empty(nodes, np.intp)
    seen = np.full(nodes, -1)
    # Each finished column waits in the list of the row where its `cursor` stands.
    waiting, after, cursor = np.full(nodes, -1), np.full(nodes, -1), np.zeros(nodes, np.intp)

    for j in range(nodes):
        count = 0
        for p in range(columns[j], columns[j + 1]):
            members[count], seen[high[p]], column[high[p]] = high[p], j, weights[p]
            count += 1
        k = waiting[j]
        while k >= 0:
            following, at = after[k], cursor[k]
            link = shares[at] * pivots[k]
            for p in range(at + 1, starts[k + 1]):
                i = rows[p]
                if seen[i] != j:
                    members[count], seen[i], column[i] = i, j, 0.0
                    count += 1
                column[i] += link * shares[p]
            if at + 1 < starts[k + 1]:
                cursor[k], after[k] = at + 1, waiting[rows[at + 1]]
                waiting[rows[at + 1]] = k
            k = following

        kept, total = 0, 0.0
        for m in range(count):
            i = members[m]
            if column[i] >= limits[j]:
                members[kept] = i
                kept += 1
                total += column[i]
            else:  # the entry goes and both diagonals stay as they are
                excess[i] += column[i]
                excess[j] += column[i]
        pivots[j] = excess[j] + total

        _sort(members, kept)
        starts[j + 1] = starts[j] + kept
        if starts[j + 1] > len(rows):
            rows, shares = np.concatenate((rows, rows)), np.concatenate((shares, shares))
        for m in range(kept):
            i = members[m]
            rows[starts[j] + m], shares[starts[j] + m] = i, column[i] / pivots[j]
            excess[i] += excess[j] * column[i] / pivots[j]
        if kept:
            cursor[j], after[j] = starts[j], waiting[members[0]]
            waiting[members[0]] = j
    return starts, rows, shares, pivots


@register_jitable
def _sort(items: Ints, count: int) -> None:
    """Shell sort, which compiles in a fraction of the time that NumPy's sort does."""
    gap = 1
    while gap < count // 3:
        gap = 3 * gap + 1
    while gap:
        for i in range(gap, count):
            item, at = items[i], i
            while at >= gap and items[at - gap] > item:
                items[at] = items[at - gap]
                at -= gap
            items[at] = item
        gap //= 3
