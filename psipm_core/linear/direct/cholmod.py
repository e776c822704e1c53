"""Sparse Cholesky by CHOLMOD, through scikit-sparse."""

import warnings
from functools import cache
from typing import Any

import numpy as np

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.linear.interface import BreakdownError
from psipm_core.linear.laplacian import Laplacian, LowerTriangle, Pattern

SPARE = 0.005  # as a share of the edges that are present


class Cholmod:
    name = "CHOLMOD"
    exact = True

    def __init__(self, *, supernodal: bool = True) -> None:
        """`supernodal` uses BLAS, whose threads pay only for a factor with large dense blocks."""
        from sksparse import cholmod

        self._library = cholmod
        self._mode = "auto" if supernodal else "simplicial"
        self._factor: Any = None
        self._edges = np.empty(0, bool)  # that the factor has room for
        self._nonzeros = 0

    def update(self, matrix: Laplacian) -> int:
        edges = self._with_spare_edges(matrix.weights > 0)
        if fresh := self._factor is None or not np.array_equal(edges, self._edges):
            self._edges, self._lower = edges, LowerTriangle(matrix.pattern, edges)
        lower = self._lower.of(matrix)
        try:
            if fresh:
                self._factor = self._library.analyze(lower, self._mode, ordering_method="amd")
            self._factor.cholesky_inplace(lower)
            if not self._factor.D().min() > 0:  # LDLᵀ accepts an indefinite matrix
                raise self._library.CholmodNotPositiveDefiniteError("a pivot is not positive")
        except (self._library.CholmodError, self._library.CholmodWarning) as error:
            self._factor = None
            raise BreakdownError("Cholesky met a pivot that is not positive") from error
        if fresh:
            self._nonzeros = int(self._factor.copy().LD().nnz)  # LD() converts its factor
        return self._nonzeros

    def _with_spare_edges(self, present: Bools) -> Bools:
        """Keep room for a few edges that have gone. A new ordering takes longer than a factor."""
        if self._factor is None:
            return present
        both = present | self._edges
        few = np.count_nonzero(both) <= (1 + SPARE) * np.count_nonzero(present)
        return both if few else present

    def order(self, matrix: Laplacian) -> Ints:
        lower = matrix.lower_triangle()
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
