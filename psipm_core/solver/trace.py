"""The matrices and products of each step of a run, for drawing them. It suits small problems."""

from dataclasses import dataclass

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.linear.laplacian import Laplacian
from psipm_core.problem import Problem
from psipm_core.settings import Settings
from psipm_core.solver.method import Method, resolve
from psipm_core.solver.proximal_point import proximal_point
from psipm_core.solver.sparsification import normal_matrix
from psipm_core.solver.step import Step


@dataclass(frozen=True, eq=False)
class StepDetails:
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


def trace(problem: Problem, settings: Settings, iterations: int) -> list[StepDetails]:
    """Run again for as many `iterations` as `solve` took; the same input gives the same run."""
    with np.errstate(all="ignore"):
        steps = first_steps(resolve(problem, settings), iterations + 1)
        origins = [steps[0], *steps[:-1]]
        return [_details(*pair, settings.c_t) for pair in zip(origins, steps, strict=True)]


def first_steps(method: Method, count: int) -> list[Step]:
    """The start and the steps after it, `count` in all, with no stopping test."""
    collector = _Collector(count)
    proximal_point(method, collector)
    return collector.steps


class _Collector:
    def __init__(self, count: int) -> None:
        self.steps: list[Step] = []
        self._count = count

    @property
    def run_has_ended(self) -> bool:
        return len(self.steps) >= self._count

    def record(self, step: Step) -> None:
        self.steps.append(step)


def _details(origin: Step, step: Step, c_t: float) -> StepDetails:
    point, subproblem = step.iterate.point, step.iterate.subproblem
    matrix = normal_matrix(subproblem, origin.iterate.point, c_t)
    return StepDetails(
        point.x * point.s / point.mu,
        matrix.arc_weights,
        matrix.threshold if step is origin else step.stats.threshold,
        matrix.full,
        matrix.with_threshold(step.stats.threshold).sparsified,
        subproblem.rho,
        subproblem.delta,
    )
