"""The inside of a run, for those who want to draw it. It suits small problems."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.linear.laplacian import Laplacian
from psipm_core.problem import Problem
from psipm_core.settings import Settings
from psipm_core.solver.model import Model
from psipm_core.solver.proximal_point import proximal_point
from psipm_core.solver.sparsification import arc_weights, normal_matrix, threshold


@dataclass(frozen=True, eq=False)
class Inside:
    """An iterate, and the Newton matrix of the step that led to it, in the solver's units.

    The starting point has no such step, and shows the matrix of the first before any arc goes.
    """

    centrality: Floats  # each xᵢsᵢ/μ
    weights: Floats  # per arc
    threshold: float
    full: Laplacian
    sparse: Laplacian
    rho: float
    delta: float


def trace(problem: Problem, settings: Settings, iterations: int) -> list[Inside]:
    """Run again for as many `iterations` as `solve` took; the same input gives the same run."""
    insides: list[Inside] = []
    with np.errstate(all="ignore"):
        model, before = Model(problem, scaled=settings.safeguards), None
        for step in islice(proximal_point(model, settings), iterations + 1):
            point, subproblem = step.iterate.point, step.iterate.subproblem
            origin = before or point
            weights = arc_weights(subproblem, origin)
            insides.append(
                Inside(
                    point.x * point.s / point.mu,
                    weights,
                    threshold(origin.mu, subproblem.rho, settings.c_t),
                    normal_matrix(subproblem, weights),
                    normal_matrix(subproblem, weights * step.work.kept),
                    subproblem.rho,
                    subproblem.delta,
                )
            )
            before = point
    return insides
