"""The matrices and products of each step of a run, for drawing them. It suits small problems."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from psipm_core.arrays import Floats, Ints, norm
from psipm_core.linear.laplacian import Laplacian, Pattern
from psipm_core.linear.normal_matrix import NormalMatrix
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
    arcs: Ints | slice  # which of the problem's arcs have `weights`; the others have a fixed flow
    mu: float  # of the iterate that the weights come from
    x_shift: float  # ‖x - x_k‖, the distance from the proximal point
    y_shift: float  # ‖y - y_k‖


def trace(problem: Problem, settings: Settings, iterations: int) -> list[StepDetails]:
    """Run again for as many `iterations` as `solve` took; the same input gives the same run."""
    steps: list[StepDetails] = []
    watch_steps(problem, settings, iterations, steps.append)
    return steps


def watch_steps(
    problem: Problem, settings: Settings, iterations: int, watch: Callable[[StepDetails], object]
) -> None:
    """Like `trace`, but pass each step to `watch` and keep none. It stops the run by True."""
    with np.errstate(all="ignore"):
        proximal_point(resolve(problem, settings), _Watcher(iterations + 1, settings.c_t, watch))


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


class _Watcher:
    def __init__(self, count: int, c_t: float, watch: Callable[[StepDetails], object]) -> None:
        self._left, self._c_t, self._watch = count, c_t, watch
        self._origin: Step | None = None

    @property
    def run_has_ended(self) -> bool:
        return self._left <= 0

    def record(self, step: Step) -> None:
        stop = self._watch(_details(self._origin or step, step, self._c_t))
        self._origin, self._left = step, 0 if stop else self._left - 1


def _details(origin: Step, step: Step, c_t: float) -> StepDetails:
    point, subproblem = step.iterate.point, step.iterate.subproblem
    matrix, model = normal_matrix(subproblem, origin.iterate.point, c_t), subproblem.model
    if model.large:  # its nodes have other numbers than the caller's
        ends = model.problem.tails[model.free], model.problem.heads[model.free]
        given = matrix.arc_weights, subproblem.delta, matrix.mu, matrix.threshold
        matrix = NormalMatrix.assemble(Pattern(*ends, model.nodes), *given)
    return StepDetails(
        point.x * point.s / point.mu,
        matrix.arc_weights,
        matrix.threshold if step is origin else step.stats.threshold,
        matrix.full,
        matrix.with_threshold(step.stats.threshold).sparsified,
        subproblem.rho,
        subproblem.delta,
        model.free,
        matrix.mu,
        step.iterate.norms.x_shift,
        norm(step.iterate.y_shift),
    )
