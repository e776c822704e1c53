"""Build the linear solver of each method, with the factorization that the predicted fill suits.

Whatever needs Numba is imported only when it is chosen, so that a small problem never waits for it.
"""

import os
from functools import partial

from psipm_core.linear.direct import cholmod
from psipm_core.linear.direct.memory import MemoryCheck, fits_in_memory
from psipm_core.linear.direct.superlu import SuperLU
from psipm_core.linear.fill import Prediction, is_expander, predict_cholesky
from psipm_core.linear.full_solver import FullSolver
from psipm_core.linear.interface import Factorization, LibraryCholesky
from psipm_core.linear.laplacian import Pattern
from psipm_core.linear.preconditioners.switching import Switching
from psipm_core.linear.profile import profile_of
from psipm_core.linear.safeguards.diagonal_lift import DiagonalLift
from psipm_core.linear.safeguards.stabilization import stabilize
from psipm_core.linear.sparsified_solver import SparsifiedSolver
from psipm_core.settings import Settings

# The automatic method takes Cholesky while its work is at most this for each edge. CG is quicker
# beyond that, unless the whole work is less than the wait for CG's compiled loops.
WORK_PER_EDGE = 300
WORK_BEFORE_COMPILING = 8e7
WORTH_COUNTING = 2.5  # times that work, up to which a rough estimate is followed by an exact count
SLOW_STEPS, SLOW_WORK_PER_EDGE = 40, 500  # CG steps in an iteration, and Cholesky's work to match
FOREST_STEPS = 80  # CG steps in an iteration, which cost about what approximate Cholesky would
EXPANDER = 0.15  # the share of the nodes that one level of a search holds, in an expander
# The other two methods keep Cholesky for longer: while the dense block that it ends on has at most
# so many rows, or the cube of its rows is at most so much for each edge.
PUBLISHED_ROWS, MANUAL_ROWS = 600, 2000
CUBE_PER_EDGE = 2000
FEW_STEPS, MANY_STEPS = 15, 150  # of CG, after which the automatic method stops sparsifying
SUPERNODAL_ROWS = 400  # from which a dense block repays the use of BLAS


def published_solver(pattern: Pattern, settings: Settings) -> SparsifiedSolver:
    fill = predict_cholesky(pattern)
    name = _named(settings, fill, PUBLISHED_ROWS, otherwise="pcg-ichol")
    return SparsifiedSolver(factorization(name, fill, settings))


def manual_solver(pattern: Pattern, settings: Settings) -> SparsifiedSolver:
    fill = predict_cholesky(pattern)
    name = _named(settings, fill, MANUAL_ROWS, otherwise="pcg-approx")
    return SparsifiedSolver(DiagonalLift(factorization(name, fill, settings)), stabilize)


def automatic_solver(pattern: Pattern, settings: Settings) -> FullSolver:
    # Sparsification goes on for longer with a solver that the user named, or a quick one.
    if settings.linear_solver != "auto":
        fill = predict_cholesky(pattern)
        chosen, steps = factorization(settings.linear_solver, fill, settings), MANY_STEPS
    elif pattern.large:
        # These factorizations gain nothing from it, so it is tried only if the user has set Cₜ.
        chosen, steps = _for_large(pattern), FEW_STEPS * (settings.c_t != Settings.c_t)
    else:
        chosen = _for_small(predict_cholesky(pattern), settings)
        steps = MANY_STEPS if chosen.exact else FEW_STEPS
    fallback = None if chosen.exact else lambda: DiagonalLift(_approximate_cholesky())
    # Algorithm 2's own step rule has a bound on the error, which a repair would not keep.
    repair = settings.step_rule == "mehrotra"
    return FullSolver(DiagonalLift(chosen), fallback, sparsified_steps=steps, repair=repair)


def factorization(name: str, fill: Prediction, settings: Settings) -> Factorization:
    if name == "cholesky":
        backend = cholesky_backend(supernodal=fill.separator > SUPERNODAL_ROWS)
        if fits_in_memory(fill.memory):
            return backend
        return MemoryCheck(backend, lambda pattern: predict_cholesky(pattern).memory)
    if name == "pcg-ichol":
        from psipm_core.linear.preconditioners.incomplete_cholesky import IncompleteCholesky

        return IncompleteCholesky(settings.drop_tol)
    assert name == "pcg-approx", f"the linear solver {name} needs a factorization"
    return _approximate_cholesky()


def rough_factorization(pattern: Pattern) -> Factorization:
    """For one solve that only has to be about right."""
    return _approximate_cholesky() if pattern.large else cholesky_backend(supernodal=False)


def cholesky_backend(*, supernodal: bool = True) -> LibraryCholesky:
    """CHOLMOD where it is usable, unless the environment sets PSIPM_CHOLESKY=superlu."""
    if os.environ.get("PSIPM_CHOLESKY", "").lower() != "superlu" and cholmod.usable():
        return cholmod.Cholmod(supernodal=supernodal)
    return SuperLU()


def _named(settings: Settings, fill: Prediction, rows: int, otherwise: str) -> str:
    if settings.linear_solver != "auto":
        return settings.linear_solver
    small_block = fill.separator**3 <= max(rows**3, CUBE_PER_EDGE * fill.pattern.edges)
    return "cholesky" if small_block and fits_in_memory(fill.memory) else otherwise


def _for_small(fill: Prediction, settings: Settings) -> Factorization:
    if fill.work <= max(WORK_PER_EDGE * fill.pattern.edges, WORK_BEFORE_COMPILING):
        return factorization("cholesky", fill, settings)
    return _forest() if is_expander(fill.pattern) else _approximate_cholesky()


def _for_large(pattern: Pattern) -> Factorization:
    """An exact count takes long where the fill is heavy. So it is made only after a low
    estimate, or once CG has proved slow.
    """
    from psipm_core.linear.direct.compiled import cholesky_if_cheap

    profile, allowed = profile_of(pattern), WORK_PER_EDGE * pattern.edges
    promising = profile.work <= WORTH_COUNTING * allowed
    if promising and (exact := cholesky_if_cheap(allowed, pattern, cholesky_backend())):
        return exact
    first = _forest() if profile.widest > EXPANDER * pattern.nodes else _approximate_cholesky()
    later = partial(
        cholesky_if_cheap, SLOW_WORK_PER_EDGE * pattern.edges, pattern, cholesky_backend()
    )
    return Switching(first, SLOW_STEPS, later)


def _forest() -> Factorization:
    from psipm_core.linear.preconditioners.forest import ForestPreconditioner

    return Switching(ForestPreconditioner(), FOREST_STEPS, _approximate_cholesky)


def _approximate_cholesky() -> Factorization:
    from psipm_core.linear.preconditioners.approximate_cholesky import ApproximateCholesky

    return ApproximateCholesky()
