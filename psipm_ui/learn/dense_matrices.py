"""The eigenvalues and Cholesky pattern of a small Newton matrix, for lessons' figures and facts."""

from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Bools, Floats
from psipm_core.linear.laplacian import Laplacian


class FactorPattern(NamedTuple):
    """The non-zeros of a matrix and of its Cholesky factor, both in elimination order."""

    matrix: Bools
    factor: Bools

    @property
    def fill_count(self) -> int:
        return int(np.sum(self.factor & ~self.matrix))


def dense(matrix: Laplacian) -> Floats:
    lower = matrix.lower_triangle().toarray()
    return np.asarray(lower + np.tril(lower, -1).T)


def spectrum_of(matrix: Laplacian) -> Floats:
    """The eigenvalues, in ascending order.

    They come from the singular values of the weighted incidence matrix, because forming the Newton
    matrix would lose the small ones to rounding.
    """
    pattern = matrix.pattern
    rows = np.zeros((max(pattern.edges, pattern.nodes), pattern.nodes))
    edges, roots = np.arange(pattern.edges), np.sqrt(matrix.weights)
    rows[edges, pattern.low], rows[edges, pattern.high] = roots, -roots
    return np.asarray(np.linalg.svd(rows, compute_uv=False)[::-1] ** 2 + matrix.shift)


def factor_pattern(matrix: Laplacian) -> FactorPattern:
    """Eliminate the nodes in minimum-degree order. Each elimination joins the node's neighbours."""
    entries = dense(matrix) != 0
    joined, left, order = entries.copy(), np.ones(len(entries), bool), []
    for _ in entries:
        node = int(np.where(left, joined[:, left].sum(axis=1), len(left) + 1).argmin())
        order.append(node)
        left[node] = False
        neighbours = np.flatnonzero(joined[node] & left)
        joined[np.ix_(neighbours, neighbours)] = True
    return FactorPattern(entries[np.ix_(order, order)], np.tril(joined[np.ix_(order, order)]))
