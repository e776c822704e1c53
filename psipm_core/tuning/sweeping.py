"""Run one problem, or a family of problems, over a grid of settings."""

import itertools
import math
import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from typing import Any

import numpy as np

from psipm_core.errors import InputError
from psipm_core.settings import DECLARED, Settings, with_stated
from psipm_core.solver.recording.monitor import says_stop
from psipm_core.tuning.instances import Problems, members
from psipm_core.tuning.scheduling import missing_trials, run_key
from psipm_core.tuning.strategies import STRATEGY, STRATEGY_SETTINGS, with_strategy
from psipm_core.tuning.sweep_file import SweepFile
from psipm_core.tuning.trial import Trial

SWEEPABLE = ("rho", "delta", "c_t", "tau_1", "drop_tol")
MAX_RUNS = 1_000_000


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
        if name not in DECLARED and name != STRATEGY:
            raise InputError(f"There is no setting {name!r}; there are {', '.join(DECLARED)}.")
        values[name] = [] if isinstance(axis, str) or not isinstance(axis, Iterable) else list(axis)
        if not values[name]:
            raise InputError(f"{name} needs a list of one or more values; got {axis!r}.")
    if STRATEGY in values and (both := values.keys() & {*STRATEGY_SETTINGS, "safeguards"}):
        raise InputError(f"A strategy sets {min(both)}, so the two cannot both be varied.")
    _require_few_runs(math.prod(map(len, values.values())))
    points = itertools.product(*values.values())
    return [_cell(settings, dict(zip(values, point, strict=True))) for point in points]


def _cell(settings: Settings, point: dict[str, Any]) -> Settings:
    if STRATEGY in point:
        settings = with_strategy(settings, point.pop(STRATEGY))
    return with_stated(settings, point)


def _require_few_runs(count: int) -> None:
    if count > MAX_RUNS:
        raise InputError(f"That is {count:,} runs, and the limit is {MAX_RUNS:,}.")


def sweep(
    problem: Problems,
    axes: Mapping[str, Iterable[Any]],
    settings: Settings | None = None,
    *,
    executor: Executor | None = None,
    out: str | os.PathLike[str] | None = None,
    on_trial: Callable[[Trial], object] | None = None,
) -> list[Trial]:
    """Solve one problem, or each of many, with every combination of some settings.

    Each trial's `error` is measured against its problem's optimum. That comes from the first
    combination that uses the automatic or manual method with a tolerance of at most 1e-9. If there
    is none, or it is not certified, one more run is made with the default settings.

    To see what ρ and δ do, use the manual method: the automatic method lowers them during a run,
    and replaces a default value by its own.

    Args:
        problem: A `Problem`, a `ProblemFamily`, or a list or a dictionary by name of problems.
        axes: For each setting to vary, its name and its values. The name `"strategy"` takes
            `"full-cholesky"`, `"sparsified-cholesky"` and `"sparsified-cg"`, which are the paper's
            three, and `"automatic"`.
        settings: The values of all other settings. By default, `Settings()`.
        executor: Where to run the solves, such as a process pool or a Dask executor. By default
            they run one at a time in this process, which gives the most reliable times.
        out: A CSV file. Each trial is added when it ends, and trials that are already in the file
            are not run again.
        on_trial: Called with each new trial. It stops the sweep by returning True.

    Returns:
        A trial for each problem and combination, with the last axis changing fastest. If
        `on_trial` stopped the sweep, the runs that were not made are left out.

    Raises:
        InputError: if an axis is empty, names no setting or has a value out of range; if `method`
            and `safeguards` axes conflict; if there are over a million runs; if a problem is
            given twice; or if `out` cannot be written or is a sweep of other problems.

    Example:
        >>> from psipm_core import Problem, ProblemFamily
        >>> problem = Problem([0, 1, 0], [1, 2, 2], costs=[1, 1, 3], supply=[2, 0, -2])
        >>> trials = sweep(problem, {"rho": [1e-4, 1e-2]}, Settings(method="manual"))
        >>> [(trial.settings.rho, str(trial.status)) for trial in trials]
        [(0.0001, 'optimal'), (0.01, 'optimal')]
        >>> family = ProblemFamily("erdos-renyi", sizes=[30, 60], seeds=2)
        >>> len(sweep(family, {"c_t": [0, 4, 40]}, Settings(method="manual")))
        12
    """
    cells, problems = grid(axes, settings or Settings()), members(problem)
    _require_few_runs(len(cells) * len(problems))
    file = None if out is None else SweepFile(out, [member.instance for member in problems])
    done = {run_key(t.instance, t.settings): t for t in (file.trials if file else ())}
    with closing(missing_trials(problems, cells, done, executor)) as trials:
        for trial in trials:
            done[run_key(trial.instance, trial.settings)] = trial
            if file:
                file.append(trial)
            if on_trial and says_stop(on_trial(trial)):
                break
    keys = (run_key(member.instance, cell) for member in problems for cell in cells)
    return [done[key] for key in keys if key in done]
