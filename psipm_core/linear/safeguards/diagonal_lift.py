"""Keep Cholesky's pivots positive when δ is lost in rounding beside very large weights."""

from dataclasses import replace

from psipm_core.linear.laplacian import Laplacian

LIFT = 1e-14  # of each diagonal entry


def lift_diagonal(matrix: Laplacian) -> Laplacian:
    return replace(matrix, shift=matrix.shift + LIFT * matrix.diagonal)
