"""Sparse Cholesky by SciPy's SuperLU: with diagonal pivots, its LU is LDLᵀ."""

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import splu

from psipm_core.arrays import Floats
from psipm_core.linear.interface import BreakdownError
from psipm_core.linear.laplacian import Laplacian


class SuperLU:
    name = "SuperLU"
    exact = True

    def update(self, matrix: Laplacian) -> int:
        lower = matrix.lower_triangle()
        whole = sp.csc_array(lower + sp.tril(lower, -1).T)
        try:
            self._factor = splu(
                whole,
                permc_spec="MMD_AT_PLUS_A",
                diag_pivot_thresh=0,
                relax=1,  # padded supernodes only slow down factors as sparse as these
                panel_size=4,
                options={"SymmetricMode": True},
            )
        except RuntimeError as error:
            raise BreakdownError("Cholesky met a pivot that is not positive") from error
        upper = self._factor.U
        if not np.all(upper.diagonal() > 0):
            raise BreakdownError("Cholesky met a pivot that is not positive")
        return int(upper.nnz)

    def solve(self, rhs: Floats) -> Floats:
        return np.asarray(self._factor.solve(rhs))
