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
    """Make values for an axis of a sweep, evenly spaced on a logarithmic scale.

    Args:
        low: The first value. It must be positive.
        high: The last value. It must be finite, and at least `low`.
        count: The number of values, from 1 to 10,000.

    Returns:
        The values in ascending order, rounded to three significant digits. Values that are equal
        after rounding appear once, so there can be fewer than `count`.

    Raises:
        InputError: if an argument is out of range.

    Example:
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
    """Solve one problem with every combination of some settings.

    One more run, with the default settings and no time limit, finds the optimum that each trial's
    `error` is measured against. To see what ρ and δ do, use the manual method: the automatic
    method lowers them during a run, and replaces a default value by its own.

    Args:
        problem: The problem to solve.
        axes: For each setting to vary, its name and its values.
        settings: The values of all other settings. By default, `Settings()`.
        executor: Where to run the solves, such as a process pool or a Dask executor. By default
            they run one at a time in this process, which gives the most reliable times.
        out: A CSV file. Each trial is added when it ends, and trials that are already in the file
            are not run again.
        on_trial: Called with each new trial. It stops the sweep by returning True.

    Returns:
        A trial for each combination, with the last axis changing fastest. If `on_trial` stopped
        the sweep, the combinations that were not run are left out.

    Raises:
        InputError: if an axis is empty, names no setting or has a value out of range; if `method`
            and `safeguards` axes conflict; if there are over a million combinations; or if `out`
            cannot be written or is not a sweep of this problem.

    Example:
        >>> problem = Problem([0, 1, 0], [1, 2, 2], costs=[1, 1, 3], supply=[2, 0, -2])
        >>> trials = sweep(problem, {"rho": [1e-4, 1e-2]}, Settings(method="manual"))
        >>> [(trial.settings.rho, str(trial.status)) for trial in trials]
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
    """Yield trials as they finish. Closing the generator cancels runs that have not started."""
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
