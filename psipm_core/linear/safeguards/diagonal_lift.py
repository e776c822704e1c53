"""Keep Cholesky's pivots positive when δ is lost in rounding beside very large weights."""

from dataclasses import replace

from psipm_core.arrays import Floats
from psipm_core.linear.interface import BreakdownError, Factorization, OutOfMemoryError
from psipm_core.linear.laplacian import Laplacian

FIRST_LIFT, LARGEST_LIFT = 1e-14, 1e-8  # as shares of each diagonal entry


class DiagonalLift:
    """A factorization of the matrix with a slightly larger diagonal.

    The rounding error in a pivot grows with the node's degree. So when a pivot is not positive,
    the lift is raised for the rest of the run.
    """

    def __init__(self, factorization: Factorization) -> None:
        self._factorization, self._lift = factorization, FIRST_LIFT

    @property
    def name(self) -> str:
        return self._factorization.name

    @property
    def exact(self) -> bool:
        return self._factorization.exact

    def update(self, matrix: Laplacian) -> int:
        lifted = replace(matrix, shift=matrix.shift + self._lift * matrix.diagonal)
        try:
            return self._factorization.update(lifted)
        except BreakdownError as error:
            self._lift *= 10
            if self._lift > LARGEST_LIFT or isinstance(error, OutOfMemoryError):
                raise
        return self.update(matrix)

    def solve(self, rhs: Floats) -> Floats:
        return self._factorization.solve(rhs)
