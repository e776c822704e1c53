"""Sparse Cholesky by CHOLMOD, through scikit-sparse."""

import warnings
from functools import cache
from typing import Any

import numpy as np
import scipy.sparse as sp

from psipm_core.arrays import Floats, Ints
from psipm_core.linear.interface import BreakdownError
from psipm_core.linear.laplacian import Laplacian, Pattern


class Cholmod:
    name = "CHOLMOD"
    exact = True

    def __init__(self, *, supernodal: bool = True) -> None:
        """`supernodal` uses BLAS, whose threads pay only for a factor with large dense blocks."""
        from sksparse import cholmod

        self._library = cholmod
        self._mode = "auto" if supernodal else "simplicial"
        self._factor: Any = None
        self._present = np.empty(0, bool)
        self._nonzeros = 0

    def update(self, matrix: Laplacian) -> int:
        lower = sp.csc_matrix(matrix.lower_triangle())
        present = matrix.weights > 0
        fresh = self._factor is None or not np.array_equal(present, self._present)
        try:
            if fresh:
                self._factor = self._library.analyze(lower, self._mode, ordering_method="amd")
                self._present = present
            self._factor.cholesky_inplace(lower)
            if not np.all(self._factor.D() > 0):  # LDLᵀ accepts an indefinite matrix
                raise BreakdownError("Cholesky met a pivot that is not positive")
        except (self._library.CholmodError, self._library.CholmodWarning) as error:
            self._factor = None
            raise BreakdownError("Cholesky met a pivot that is not positive") from error
        if fresh:
            self._nonzeros = int(self._factor.copy().LD().nnz)  # LD() converts its factor
        return self._nonzeros

    def order(self, matrix: Laplacian) -> Ints:
        lower = sp.csc_matrix(matrix.lower_triangle())
        return np.asarray(self._library.analyze(lower, "simplicial", ordering_method="amd").P())

    def solve(self, rhs: Floats) -> Floats:
        return np.asarray(self._factor(rhs))


@cache
def usable() -> bool:
    """Whether scikit-sparse is installed, loads its libraries and solves a small system."""
    pattern = Pattern(np.array([0]), np.array([1]), 2)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            backend = Cholmod()
            backend.update(Laplacian(pattern, np.ones(1), np.ones(2)))
            return bool(np.allclose(backend.solve(np.ones(2)), 1))
    except Exception:  # a mismatched build can fail in any way
        return False
