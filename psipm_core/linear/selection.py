"""Build the linear solver of each method, with the factorization that the predicted fill suits."""

import os

from psipm_core.linear.direct import cholmod
from psipm_core.linear.direct.superlu import SuperLU
from psipm_core.linear.fill import Prediction, is_expander
from psipm_core.linear.full_solver import FullSolver
from psipm_core.linear.interface import Factorization
from psipm_core.linear.laplacian import Pattern
from psipm_core.linear.safeguards.diagonal_lift import DiagonalLift
from psipm_core.linear.safeguards.stabilization import stabilize
from psipm_core.linear.sparsified_solver import SparsifiedSolver
from psipm_core.settings import Settings

# The automatic method takes Cholesky while its predicted work is at most this for each edge. CG
# is quicker beyond that, unless the whole work is less than the wait for CG's compiled loops.
WORK_PER_EDGE = 300
WORK_BEFORE_COMPILING = 8e7
# The other two methods keep Cholesky for longer: while the dense block that it ends on has at most
# so many rows, or the cube of its rows is at most so much for each edge.
PUBLISHED_ROWS, MANUAL_ROWS = 600, 2000
CUBE_PER_EDGE = 2000
FEW_STEPS, MANY_STEPS = 15, 150  # of CG, after which the automatic method stops sparsifying
SUPERNODAL_ROWS = 400  # from which a dense block repays the use of BLAS


def published_solver(fill: Prediction, settings: Settings) -> SparsifiedSolver:
    automatic = "cholesky" if _block_is_small(fill, PUBLISHED_ROWS) else "pcg-ichol"
    return SparsifiedSolver(factorization(_named(settings, automatic), fill, settings))


def manual_solver(fill: Prediction, settings: Settings) -> SparsifiedSolver:
    automatic = "cholesky" if _block_is_small(fill, MANUAL_ROWS) else "pcg-approx"
    chosen = factorization(_named(settings, automatic), fill, settings)
    return SparsifiedSolver(DiagonalLift(chosen), stabilize)


def automatic_solver(fill: Prediction, settings: Settings) -> FullSolver:
    name = _named(settings, by_fill(fill))
    fallback = _lifted_approximate_cholesky if name in ("pcg-ichol", "pcg-forest") else None
    # Repair is for where CG does the real work. Algorithm 2 has its own bound on the error.
    repair = name != "cholesky" and settings.step_rule == "mehrotra"
    # Sparsification goes on for longer with a solver that the user named, or a quick one.
    costly = settings.linear_solver == "auto" and (fill.pattern.large or name != "cholesky")
    steps = FEW_STEPS if costly else MANY_STEPS
    chosen = DiagonalLift(factorization(name, fill, settings))
    return FullSolver(chosen, fallback, sparsified_steps=steps, repair=repair)


def by_fill(fill: Prediction) -> str:
    pattern = fill.pattern
    if fill.work <= max(WORK_PER_EDGE * pattern.edges, WORK_BEFORE_COMPILING * (not pattern.large)):
        return "cholesky"
    return "pcg-forest" if is_expander(pattern) else "pcg-approx"


def factorization(name: str, fill: Prediction, settings: Settings) -> Factorization:
    """The preconditioners are imported only when chosen, so that Cholesky never waits for Numba."""
    if name == "cholesky":
        return cholesky_backend(supernodal=fill.separator > SUPERNODAL_ROWS)
    if name == "pcg-ichol":
        from psipm_core.linear.preconditioners.incomplete_cholesky import IncompleteCholesky

        return IncompleteCholesky(settings.drop_tol)
    if name == "pcg-forest":
        from psipm_core.linear.preconditioners.forest import ForestPreconditioner

        return ForestPreconditioner()
    assert name == "pcg-approx", f"the linear solver {name} needs a factorization"
    return _approximate_cholesky()


def rough_factorization(pattern: Pattern) -> Factorization:
    """For one solve that only has to be about right. A small graph must not wait for Numba."""
    return _approximate_cholesky() if pattern.large else cholesky_backend(supernodal=False)


def cholesky_backend(*, supernodal: bool = True) -> Factorization:
    """CHOLMOD where it is usable, unless the environment sets PSIPM_CHOLESKY=superlu."""
    if os.environ.get("PSIPM_CHOLESKY", "").lower() != "superlu" and cholmod.usable():
        return cholmod.Cholmod(supernodal=supernodal)
    return SuperLU()


def _approximate_cholesky() -> Factorization:
    from psipm_core.linear.preconditioners.approximate_cholesky import ApproximateCholesky

    return ApproximateCholesky()


def _lifted_approximate_cholesky() -> Factorization:
    return DiagonalLift(_approximate_cholesky())


def _named(settings: Settings, automatic: str) -> str:
    return automatic if settings.linear_solver == "auto" else settings.linear_solver


def _block_is_small(fill: Prediction, rows: int) -> bool:
    return fill.separator**3 <= max(rows**3, CUBE_PER_EDGE * fill.pattern.edges)
