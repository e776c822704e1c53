"""Check that a Cholesky factor will fit, before the system ends the process for lack of memory."""

from collections.abc import Callable

from psipm_core.arrays import Floats
from psipm_core.linear.interface import Factorization, OutOfMemoryError
from psipm_core.linear.laplacian import Laplacian, Pattern

NEGLIGIBLE = 1e8  # bytes


def free_memory() -> float:
    import psutil

    return float(psutil.virtual_memory().available)


def fits_in_memory(size: float) -> bool:
    return size <= NEGLIGIBLE or size <= free_memory()


class MemoryCheck:
    """For a graph whose full factor would not fit. That of a sparsified matrix still may."""

    def __init__(self, cholesky: Factorization, predict: Callable[[Pattern], float]) -> None:
        self._cholesky, self._predict = cholesky, predict
        self.name, self.exact = cholesky.name, cholesky.exact

    def update(self, matrix: Laplacian) -> int:
        size = self._predict(Pattern(*matrix.present()[:2], matrix.pattern.nodes))
        if not fits_in_memory(size):
            raise OutOfMemoryError(
                f"its Cholesky factor would take about {size / 1e9:.3g} GB, and "
                f"{free_memory() / 1e9:.3g} GB of memory are free. A linear solver that uses CG "
                "needs far less"
            )
        return self._cholesky.update(matrix)

    def solve(self, rhs: Floats) -> Floats:
        return self._cholesky.solve(rhs)
