"""Run a problem over a grid of settings."""

import itertools
import os
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing
from typing import Any

import numpy as np

from psipm_core.errors import InputError
from psipm_core.problem import Problem
from psipm_core.settings import DECLARED, Settings, with_stated
from psipm_core.solver.monitor import says_stop
from psipm_core.tuning.sweep_file import SweepFile
from psipm_core.tuning.trial import Trial, TrialRunner

SWEEPABLE = ("rho", "delta", "c_t", "tau_1", "drop_tol")
MAX_RUNS = 1_000_000
BATCH_SIZE = 256  # runs handed to an executor at once, each with a copy of the problem


def log_range(low: float, high: float, count: int) -> list[float]:
    """Up to `count` distinct values, evenly spaced on a log scale, with three digits each.

    >>> log_range(1e-6, 1e-2, 3)
    [1e-06, 0.0001, 0.01]
    """
    if not (0 < low <= high < np.inf and 1 <= count <= 10_000):
        raise InputError(
            f"A range needs 0 < low ≤ high and 1 to 10,000 values; got {low:g}, {high:g}, {count}."
        )
    return list(dict.fromkeys(float(f"{v:.3g}") for v in np.geomspace(low, high, count)))


def grid(axes: Mapping[str, Iterable[Any]], settings: Settings) -> list[Settings]:
    """Every combination, with the last axis changing fastest."""
    values = {}
    for name, axis in axes.items():
        if name not in DECLARED:
            raise InputError(f"There is no setting {name!r}; there are {', '.join(DECLARED)}.")
        values[name] = [] if isinstance(axis, str) or not isinstance(axis, Iterable) else list(axis)
        if not values[name]:
            raise InputError(f"{name} needs a list of one or more values; got {axis!r}.")
    if (cells := np.prod([float(len(axis)) for axis in values.values()])) > MAX_RUNS:
        raise InputError(f"That is {cells:,.0f} runs, and the limit is {MAX_RUNS:,}.")
    points = itertools.product(*values.values())
    return [with_stated(settings, dict(zip(values, point, strict=True))) for point in points]


def sweep(
    problem: Problem,
    axes: Mapping[str, Iterable[Any]],
    settings: Settings | None = None,
    *,
    executor: Executor | None = None,
    out: str | os.PathLike[str] | None = None,
    on_trial: Callable[[Trial], object] | None = None,
) -> list[Trial]:
    """Solve `problem` with every combination of the values in `axes`, and the rest from `settings`.

    The trials come back in the grid's order, the last axis changing fastest. They run on
    `executor`, or else one at a time in this process. Each is added to the CSV file `out` as it
    ends, and those that the file already holds are not run again. `on_trial` is given each new
    one, and ends the sweep early by returning True.

    >>> problem = Problem([0, 1, 0], [1, 2, 2], costs=[1, 1, 3], supply=[2, 0, -2])
    >>> [(t.settings.rho, str(t.status)) for t in sweep(problem, {"rho": [1e-4, 1e-2]})]
    [(0.0001, 'optimal'), (0.01, 'optimal')]
    """
    cells, runner = grid(axes, settings or Settings()), TrialRunner(problem)
    file = None if out is None else SweepFile(out, runner.fingerprint)
    done = {trial.settings: trial for trial in (file.trials if file else ())}
    with ExitStack() as stack:
        executor = executor or stack.enter_context(ThreadPoolExecutor(1))
        missing = [cell for cell in dict.fromkeys(cells) if cell not in done]
        for trial in stack.enter_context(closing(_trials(runner, missing, executor))):
            done[trial.settings] = trial
            if file:
                file.append(trial)
            if on_trial and says_stop(on_trial(trial)):
                break
    return [done[cell] for cell in cells if cell in done]


def _trials(
    runner: TrialRunner, cells: Sequence[Settings], executor: Executor
) -> Generator[Trial, None, None]:
    """As they finish. Closing the generator withdraws the runs that have not started."""
    optimum = executor.submit(runner.optimum).result() if cells else None
    futures: list[Future[Trial]] = []
    try:
        for start in range(0, len(cells), BATCH_SIZE):
            batch = cells[start : start + BATCH_SIZE]
            futures = [executor.submit(runner.trial, cell, optimum) for cell in batch]
            for future in as_completed(futures):
                yield future.result()
    finally:
        for future in futures:
            future.cancel()
