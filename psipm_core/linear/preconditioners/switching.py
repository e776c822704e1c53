"""Replace a preconditioner, for the rest of the run, once CG needs too many steps with it."""

from collections.abc import Callable

from psipm_core.arrays import Floats
from psipm_core.linear.interface import Factorization
from psipm_core.linear.laplacian import Laplacian


class Switching:
    """`better` is asked once, after an iteration of more than `most_steps`. It may decline."""

    def __init__(
        self, first: Factorization, most_steps: int, better: Callable[[], Factorization | None]
    ) -> None:
        self._current, self._most_steps, self._steps = first, most_steps, 0
        self._better: Callable[[], Factorization | None] | None = better

    @property
    def name(self) -> str:
        return self._current.name

    @property
    def exact(self) -> bool:
        return self._current.exact

    def update(self, matrix: Laplacian) -> int:
        if self._better and self._steps > self._most_steps:
            self._current, self._better = self._better() or self._current, None
        self._steps = 0
        return self._current.update(matrix)

    def solve(self, rhs: Floats) -> Floats:
        self._steps += 1
        return self._current.solve(rhs)
