"""Dense linear algebra on a small Newton matrix, for figures and facts."""

from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Bools, Floats
from psipm_core.linear.laplacian import Laplacian


class FactorPattern(NamedTuple):
    """Both are in the order of elimination."""

    matrix: Bools
    factor: Bools

    @property
    def fill_count(self) -> int:
        return int(np.sum(self.factor & ~self.matrix))


def dense(matrix: Laplacian) -> Floats:
    lower = matrix.lower_triangle().toarray()
    return np.asarray(lower + np.tril(lower, -1).T)


def spectrum_of(matrix: Laplacian) -> Floats:
    """The eigenvalues, ascending. From the singular values of the weighted incidence matrix, since
    the small ones would be lost in rounding if the matrix itself were formed."""
    pattern = matrix.pattern
    rows = np.zeros((max(pattern.edges, pattern.nodes), pattern.nodes))
    edges, roots = np.arange(pattern.edges), np.sqrt(matrix.weights)
    rows[edges, pattern.low], rows[edges, pattern.high] = roots, -roots
    return np.asarray(np.linalg.svd(rows, compute_uv=False)[::-1] ** 2 + matrix.shift)


def factor_pattern(matrix: Laplacian) -> FactorPattern:
    """Eliminate a node of least degree each time, which joins all its neighbours."""
    entries = dense(matrix) != 0
    joined, left, order = entries.copy(), np.ones(len(entries), bool), []
    for _ in entries:
        node = int(np.where(left, joined[:, left].sum(axis=1), len(left) + 1).argmin())
        order.append(node)
        left[node] = False
        neighbours = np.flatnonzero(joined[node] & left)
        joined[np.ix_(neighbours, neighbours)] = True
    return FactorPattern(entries[np.ix_(order, order)], np.tril(joined[np.ix_(order, order)]))
