"""Sparse Cholesky by SciPy's SuperLU: with diagonal pivots, its LU is LDLᵀ."""

from typing import Any, Literal

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import splu

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.linear.interface import BreakdownError
from psipm_core.linear.laplacian import Laplacian

Matrix = sp.csc_array


class SuperLU:
    name = "SuperLU"
    exact = True

    def __init__(self) -> None:
        self._order: Ints | None = None  # None leaves the order to SuperLU
        self._present = np.empty(0, bool)

    def update(self, matrix: Laplacian) -> int:
        whole = _whole(matrix)
        if not np.array_equal(present := matrix.weights > 0, self._present):
            hubs, self._present = matrix.pattern.hubs, present
            self._order = _hubs_last(whole, hubs) if 0 < hubs.mean() < 1 else None
        if self._order is None:
            self._factor = _factorize(whole, "MMD_AT_PLUS_A")
        else:
            self._factor = _factorize(whole[self._order][:, self._order], "NATURAL")
        upper = self._factor.U
        if not np.all(upper.diagonal() > 0):
            raise BreakdownError("Cholesky met a pivot that is not positive")
        return int(upper.nnz)

    def order(self, matrix: Laplacian) -> Ints:
        return _hubs_last(_whole(matrix), matrix.pattern.hubs)

    def solve(self, rhs: Floats) -> Floats:
        if self._order is None:
            return np.asarray(self._factor.solve(rhs))
        solution = np.empty(len(rhs))
        solution[self._order] = self._factor.solve(rhs[self._order])
        return solution


def _whole(matrix: Laplacian) -> Matrix:
    lower = matrix.lower_triangle()
    return Matrix(lower + sp.tril(lower, -1).T)


def _hubs_last(whole: Matrix, hubs: Bools) -> Ints:
    """SuperLU's minimum degree ordering takes quadratic time in the degree of a hub."""
    others = np.flatnonzero(~hubs)
    if not len(others):
        return np.arange(len(hubs))
    position = _factorize(whole[others][:, others], "MMD_AT_PLUS_A").perm_c
    return np.concatenate([others[np.argsort(position)], np.flatnonzero(hubs)])


def _factorize(whole: Matrix, ordering: Literal["MMD_AT_PLUS_A", "NATURAL"]) -> Any:
    try:
        return splu(
            whole,
            permc_spec=ordering,
            diag_pivot_thresh=0,
            relax=1,  # padded supernodes only slow down factors as sparse as these
            panel_size=4,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:
        raise BreakdownError("Cholesky met a pivot that is not positive") from error
