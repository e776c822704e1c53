"""What the interior point method asks of a linear solver, and what it gets back."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from psipm_core.arrays import Floats, Ints
from psipm_core.linear.laplacian import Laplacian
from psipm_core.linear.normal_matrix import NormalMatrix
from psipm_core.result import Safeguard


class BreakdownError(ArithmeticError):
    """The run cannot go on, as a rule because of rounding. The message says why."""


class OutOfMemoryError(BreakdownError):
    """A factor is predicted not to fit in memory."""


@dataclass(frozen=True)
class Tolerance:
    """How accurate a solution has to be."""

    primal_residual: float  # ‖ξ_p‖, which the Newton step is meant to remove
    bound: float = math.inf  # a limit on ‖ζ‖ that every solver must keep
    rough: bool = False  # the solution only guides the next one, so its error is not measured


@dataclass(frozen=True, kw_only=True)
class LinearSolveStats:
    """The work done since the last `update`."""

    linear_solver: str  # the name of the factorization
    threshold: float = 0.0  # arcs of less weight were left out of the factorized matrix
    edges_kept: int
    factor_nonzeros: int = 0
    cg_steps: int = 0
    error: float = 0.0  # ‖ζ‖ of the last solution
    safeguards: frozenset[Safeguard] = frozenset()


class Solution(NamedTuple):
    dy: Floats
    stats: LinearSolveStats
    # Per edge, a potential difference to add to that of `dy`. See `safeguards/repair.py`.
    repair: Floats | None = None


def require_within_bound(error: float, tolerance: Tolerance) -> float:
    if error > tolerance.bound:
        raise BreakdownError("rounding errors exceed Algorithm 2's bound on ‖ζ‖")
    return error


class LinearSolver(Protocol):
    """Solves S·Δy = rhs, where S is the full normal matrix.

    The solution leaves an error ζ = S·Δy - rhs, and `stats.error` is its norm. Each solver's
    docstring says how large that may be. No solver returns an error above `tolerance.bound`:
    where rounding prevents that, it raises `BreakdownError`.
    """

    @property
    def name(self) -> str:
        """The name of the factorization in use."""

    def update(self, matrix: NormalMatrix) -> None:
        """Factorize, once for each iteration."""

    def solve(self, rhs: Floats, tolerance: Tolerance) -> Solution:
        """Solve with the matrix of the last `update`."""


class Factorization(Protocol):
    """The part of a linear solver that differs between back ends.

    When `exact`, `solve` inverts the matrix up to rounding. Otherwise it applies a symmetric
    positive definite approximation of the inverse, which can precondition CG.
    """

    @property
    def name(self) -> str: ...

    @property
    def exact(self) -> bool: ...

    def update(self, matrix: Laplacian) -> int:
        """Factorize `matrix` and return the factor's non-zeros, or raise `BreakdownError`."""

    def solve(self, rhs: Floats) -> Floats: ...


class LibraryCholesky(Factorization, Protocol):
    def order(self, matrix: Laplacian) -> Ints:
        """The nodes in an order of elimination that has little fill."""
