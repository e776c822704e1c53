"""`solve`: run the two loops, record them, and stop with a verdict."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from psipm_core.formatting import format_identifier
from psipm_core.linear.interface import BreakdownError
from psipm_core.problem import Problem
from psipm_core.result import Iteration, Result, Status
from psipm_core.settings import Settings
from psipm_core.solver.method import resolve
from psipm_core.solver.proximal_point import proximal_point
from psipm_core.solver.recording.history import SnapshotBuffer
from psipm_core.solver.recording.monitor import RunMonitor
from psipm_core.solver.termination.verdict import Verdict


def solve(
    problem: Problem,
    settings: Settings | None = None,
    on_iteration: Callable[[Iteration], object] | None = None,
    *,
    snapshots: bool = False,
    snapshot_bytes: int | None = None,
) -> Result:
    """Find a cheapest flow by the proximal-stabilized interior point method.

    A run that fails raises nothing: read the result's `status` and `message`.

    Args:
        problem: the arcs, costs, supplies and bounds.
        settings: the method and its parameters. The default is `Settings()`.
        on_iteration: called with each row of the history as it is made. It cancels the run by
            returning True. To confirm that a problem is unbounded takes a second solve. Its
            rows come here too, but are not kept in the history.
        snapshots: whether to keep the flow and potentials of every iterate.
        snapshot_bytes: a limit on their memory. Evenly spaced iterates are then kept, always
            with the first and the last.

    Returns:
        The status, the cost, a flow for each arc, a potential for each node, the certificate
        and the history.

    Examples:
        >>> result = solve(Problem([0, 1, 0], [1, 2, 2], costs=[1, 1, 3], supply=[2, 0, -2]))
        >>> print(result.status, round(result.cost, 9), result.flow.round(9))
        optimal 4.0 [2. 2. 0.]
    """
    began = time.perf_counter()
    settings = settings or Settings()
    buffer = SnapshotBuffer(snapshot_bytes) if snapshots else None
    # Overflow in a failing run is caught by checking each iterate, and must not warn.
    with np.errstate(all="ignore"):
        method = resolve(problem, settings)
        monitor = RunMonitor(method, settings, began, on_iteration, buffer)
        try:
            proximal_point(method, monitor)
        except BreakdownError as error:
            monitor.verdict = monitor.give_up(Status.STALLED, f"The run stopped because {error}")
    verdict = monitor.verdict
    assert verdict
    if verdict.cycle:
        verdict = _confirm_unbounded(verdict, problem, settings, monitor.history[-1], on_iteration)
    answered = verdict.status in (Status.OPTIMAL, Status.INACCURATE)
    return Result(
        status=verdict.status,
        message=verdict.message,
        cost=verdict.answer.cost if answered else None,
        flow=verdict.answer.flow,
        potential=verdict.answer.potential,
        certificate=verdict.answer.certificate,
        history=tuple(monitor.history),
        seconds=time.perf_counter() - began,
        cut=verdict.cut,
        cycle=verdict.cycle,
        notes=problem.notes,
        snapshots=tuple(buffer.snapshots) if buffer else (),
    )


def _confirm_unbounded(
    verdict: Verdict,
    problem: Problem,
    settings: Settings,
    last: Iteration,
    on_iteration: Callable[[Iteration], object] | None,
) -> Verdict:
    """A negative cycle makes a problem unbounded only if it has a flow at all, so look for one.

    That is a second solve, with unit costs. Its rows go to the callback, numbered on from `last`.
    """

    def report(row: Iteration) -> object:
        iteration, seconds = last.iteration + 1 + row.iteration, last.seconds + row.seconds
        return on_iteration and on_iteration(replace(row, iteration=iteration, seconds=seconds))

    ends, bounds = (problem.tails, problem.heads), (problem.lower, problem.capacity)
    limit = None if settings.time_limit is None else max(settings.time_limit - last.seconds, 0)
    unit_costs = Problem(*ends, np.ones(problem.arcs), problem.supply, *bounds)
    trial = solve(unit_costs, Settings(time_limit=limit), report)
    if trial.cost is not None:
        return verdict
    message = trial.message
    if trial.status != Status.INFEASIBLE:
        message = (
            "A cycle of negative cost was found, but the check that any flow exists ended with "
            f"the status {format_identifier(trial.status)}."
        )
    return replace(verdict, status=trial.status, message=message, cut=trial.cut, cycle=None)
