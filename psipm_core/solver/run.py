"""`solve`: run the two loops, record them, and stop with a verdict."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from psipm_core.linear.laplacian import BreakdownError
from psipm_core.problem import Problem
from psipm_core.result import Iteration, Result, Status
from psipm_core.settings import Settings
from psipm_core.solver.history import SnapshotBuffer, history_row
from psipm_core.solver.model import Model
from psipm_core.solver.proximal_point import proximal_point
from psipm_core.solver.termination.certificate import CertificateChecker
from psipm_core.solver.termination.stopping import StoppingTest, Verdict


def solve(
    problem: Problem,
    settings: Settings | None = None,
    on_iteration: Callable[[Iteration], object] | None = None,
    *,
    snapshots: bool = False,
    snapshot_bytes: int | None = None,
) -> Result:
    """Find a cheapest flow by the proximal-stabilized interior point method.

    `on_iteration` is given each row of the history as it is made, and cancels the run by
    returning True. With `snapshots`, the result also holds the flow and potentials of every
    iterate, or of as many evenly spaced ones as fit in `snapshot_bytes`. A run that fails
    raises nothing: read `status` and `message`.

    >>> result = solve(Problem([0, 1, 0], [1, 2, 2], costs=[1, 1, 3], supply=[2, 0, -2]))
    >>> print(result.status, round(result.cost, 9), result.flow.round(9))
    optimal 4.0 [2. 2. 0.]
    """
    began = time.perf_counter()
    settings = settings or Settings()
    history: list[Iteration] = []
    buffer = SnapshotBuffer(snapshot_bytes)
    # Overflow in a failing run is caught by checking each iterate, and must not warn.
    with np.errstate(all="ignore"):
        model = Model(problem, scaled=settings.safeguards)
        checker = CertificateChecker(problem, settings.tol)
        stopping_test = StoppingTest(model, checker, settings)
        try:
            for step in proximal_point(model, settings):
                index, point = len(history), step.iterate.point
                raw = checker.check(model.flow(point.x), model.potential(point.y))
                seconds = time.perf_counter() - began
                row = history_row(
                    step, raw, index=index, typical_cost=checker.typical_cost, seconds=seconds
                )
                history.append(row)
                if snapshots:
                    buffer.add(step, raw, index)
                if on_iteration and says_stop(on_iteration(row)):
                    verdict = Verdict(Status.CANCELLED, f"Cancelled at iteration {index}.", raw)
                    break
                if ruling := stopping_test.judge(step.iterate, raw, history):
                    verdict = ruling
                    break
                if index == settings.max_iterations:
                    reason = f"The limit of {index} iterations was reached"
                    verdict = stopping_test.give_up(Status.ITERATION_LIMIT, reason, raw)
                    break
                del step  # and its anchor, for which a large problem has no memory to spare
        except BreakdownError as error:
            verdict = stopping_test.give_up(Status.STALLED, f"The run stopped because {error}", raw)
    if verdict.cycle:
        verdict = _unless_infeasible(verdict, problem)
    answered = verdict.status in (Status.OPTIMAL, Status.INACCURATE)
    return Result(
        status=verdict.status,
        message=verdict.message,
        cost=verdict.answer.cost if answered else None,
        flow=verdict.answer.flow,
        potential=verdict.answer.potential,
        certificate=verdict.answer.certificate,
        history=tuple(history),
        seconds=time.perf_counter() - began,
        cut=verdict.cut,
        cycle=verdict.cycle,
        notes=problem.notes,
        snapshots=tuple(buffer.snapshots),
    )


def says_stop(reply: object) -> bool:
    """Only True cancels: a callback such as `file.write` returns a count, and means nothing."""
    return isinstance(reply, bool | np.bool_) and bool(reply)


def _unless_infeasible(verdict: Verdict, problem: Problem) -> Verdict:
    """A paying cycle makes a problem unbounded only if it has a flow at all: try unit costs."""
    ends, bounds = (problem.tails, problem.heads), (problem.lower, problem.capacity)
    trial = solve(Problem(*ends, np.ones(problem.arcs), problem.supply, *bounds))
    if trial.cost is not None:
        return verdict
    return replace(verdict, status=trial.status, message=trial.message, cut=trial.cut, cycle=None)
