"""Pick a back end from the settings and the fill that the graph promises."""

import os

import numpy as np

from psipm_core.connectivity import components, hops_from, largest_per_group
from psipm_core.linear.direct import cholmod
from psipm_core.linear.direct.superlu import SuperLU
from psipm_core.linear.full_solver import FullSolver
from psipm_core.linear.interface import Factorization
from psipm_core.linear.laplacian import Pattern
from psipm_core.linear.sparsified_solver import SparsifiedSolver
from psipm_core.settings import Settings

# Cholesky is chosen while the cube of the separator, which its work follows, stays below either.
AFFORDABLE_WORK = 600**3
AFFORDABLE_WORK_PER_EDGE = 2000
DENSE_WORK = 500**3


def sparsified_solver(pattern: Pattern, settings: Settings) -> SparsifiedSolver:
    return SparsifiedSolver(choose_backend(pattern, settings))


def full_solver(pattern: Pattern, settings: Settings) -> FullSolver:
    backend = choose_backend(pattern, settings)
    weak = backend.name in ("incomplete Cholesky", "spanning forest")
    repair = not backend.exact and settings.step_rule == "mehrotra"
    return FullSolver(backend, _approximate_cholesky if weak else None, repair=repair)


def choose_backend(pattern: Pattern, settings: Settings) -> Factorization:
    name = settings.linear_solver
    # The compiled back ends are imported only when chosen, so that Cholesky never waits for Numba.
    if name == "auto" and pattern.large and settings.safeguards:  # CG wins here, even on a mesh
        if expands(pattern):
            from psipm_core.linear.preconditioners.forest import ForestPreconditioner

            return ForestPreconditioner()
        name = "pcg-approx"
    if name in ("auto", "cholesky"):
        work = separator_size(pattern) ** 3
        budget = max(AFFORDABLE_WORK, AFFORDABLE_WORK_PER_EDGE * pattern.edges)
        if name == "cholesky" or work <= budget:
            return cholesky_backend(dense=work > DENSE_WORK or pattern.large)
        name = "pcg-approx" if settings.safeguards else "pcg-ichol"
    if name == "pcg-ichol":
        from psipm_core.linear.preconditioners.incomplete_cholesky import IncompleteCholesky

        return IncompleteCholesky(settings.drop_tol)
    return _approximate_cholesky()


def _approximate_cholesky() -> Factorization:
    from psipm_core.linear.preconditioners.approximate_cholesky import ApproximateCholesky

    return ApproximateCholesky()


def cholesky_backend(*, dense: bool = True) -> Factorization:
    """CHOLMOD where it is usable, unless the environment sets PSIPM_CHOLESKY=superlu."""
    if os.environ.get("PSIPM_CHOLESKY", "").lower() != "superlu" and cholmod.usable():
        return cholmod.Cholmod(dense=dense)
    return SuperLU()


def expands(pattern: Pattern) -> bool:
    """Whether a few hops from a busy node reach much of the graph."""
    ones, reached = np.ones(pattern.edges), np.zeros(pattern.nodes)
    reached[pattern.incidence.totals(ones).argmax()] = 1
    for _ in range(round(np.log2(pattern.nodes) * 0.7)):
        reached = np.sign(np.abs(pattern.incidence.currents(ones, reached, reached)))
    return bool(reached.mean() > 0.3)


def separator_size(pattern: Pattern) -> int:
    """Estimate the side of the dense block that Cholesky ends on.

    Each level of a breadth-first search separates the graph. The widest has about √nodes members
    on a map or mesh, and a fixed share of all nodes on an expander. A graph that is nearly a tree
    has wide levels too, but no more fill than it has independent cycles.
    """
    low, high, nodes = pattern.low, pattern.high, pattern.nodes
    tails, heads = np.r_[low, high], np.r_[high, low]
    part = components(low, high, nodes)
    hops = np.zeros(nodes)
    for _ in range(2):  # the second search starts from a far end
        hops = hops_from(largest_per_group(part, hops), tails, heads, nodes)
    _, widths = np.unique(part * nodes + hops.astype(np.intp), return_counts=True)
    return min(int(widths.max()), pattern.edges - nodes + int(part.max()) + 1)
