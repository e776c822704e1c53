"""Summarize the runs of each setting over many problems, and fit how they grow with size."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from psipm_core.errors import InputError
from psipm_core.formatting import format_identifier
from psipm_core.result import Status
from psipm_core.settings import DECLARED, INDEPENDENT, Settings
from psipm_core.tuning.reports.labels import METRICS
from psipm_core.tuning.strategies import STRATEGY, STRATEGY_SETTINGS, STRATEGY_TITLES, strategy_of
from psipm_core.tuning.trial import Trial

_Key = TypeVar("_Key", bound=Hashable)


@dataclass(frozen=True, kw_only=True)
class Summary:
    """One measurement of one setting, over several problems.

    A run with no answer counts as infinite, so it raises the median and is never left out. An
    `inaccurate` run counts with its own value, and is not among the `certified`.

    Attributes:
        settings: The settings of the runs.
        size: The size that the problems were generated with, or None.
        median: The median value. It is infinite if half of the runs or more have no answer.
        low: The smallest value.
        high: The largest value. It is infinite if any run has no answer.
        runs: The number of runs.
        certified: The number of runs whose status is optimal.
        failure: The most common status of the other runs, or None if all are certified.

    Example:
        >>> from psipm_core import ProblemFamily, sweep
        >>> (cell,) = summarize(sweep(ProblemFamily("grid", [20]), {"max_iterations": [1]}))
        >>> cell.median, cell.certified, cell.runs, str(cell.failure)
        (inf, 0, 3, 'iteration_limit')
    """

    settings: Settings
    size: int | None
    median: float
    low: float
    high: float
    runs: int
    certified: int
    failure: Status | None


class GrowthFit(NamedTuple):
    """The law value = factor · arcs ** exponent, fitted between `low` and `high` arcs."""

    exponent: float
    margin: float  # half the width of the exponent's 95% confidence interval
    factor: float
    low: int
    high: int


def summarize(trials: Iterable[Trial], metric: str = "iterations") -> list[Summary]:
    """Find the median, the spread and the number of certified runs, for each size and setting.

    Args:
        trials: The result of `sweep` or `read_sweep`.
        metric: `"iterations"`, `"seconds"`, `"seconds_per_iteration"`, `"cg_steps"`,
            `"factor_nonzeros"`, `"edges_kept"` or `"error"`.

    Returns:
        A summary for each size and setting, in the order of their first trials. Problems that
        were not generated have no size, and are summarized together.

    Raises:
        InputError: if `metric` is unknown.

    Example:
        >>> from psipm_core import ProblemFamily, sweep
        >>> trials = sweep(ProblemFamily("grid", [20], seeds=2), {"c_t": [0, 4]})
        >>> [(cell.settings.c_t, cell.certified) for cell in summarize(trials)]
        [(0.0, 2), (4.0, 2)]
    """
    require_metric(metric)
    groups = grouped(trials, lambda trial: (trial.instance.size, trial.settings))
    return [summary_of(group, metric) for group in groups.values()]


def require_metric(metric: str) -> None:
    if metric not in METRICS:
        raise InputError(f"metric must be one of {', '.join(METRICS)}; got {metric!r}.")


def grouped(trials: Iterable[Trial], key: Callable[[Trial], _Key]) -> dict[_Key, list[Trial]]:
    groups = defaultdict[_Key, list[Trial]](list)
    for trial in trials:
        groups[key(trial)].append(trial)
    return dict(groups)


def value_of(trial: Trial, metric: str) -> float:
    answered = trial.status in (Status.OPTIMAL, Status.INACCURATE)
    value = METRICS[metric].read(trial) if answered else None
    return math.inf if value is None else value


def summary_of(trials: Sequence[Trial], metric: str) -> Summary:
    values = [value_of(trial, metric) for trial in trials]
    failures = Counter(trial.status for trial in trials if trial.status != Status.OPTIMAL)
    return Summary(
        settings=trials[0].settings,
        size=trials[0].instance.size,
        median=statistics.median(values),
        low=min(values),
        high=max(values),
        runs=len(trials),
        certified=len(trials) - failures.total(),
        failure=max(sorted(failures), key=failures.__getitem__, default=None),
    )


def best_of(summaries: Iterable[Summary]) -> Summary | None:
    """The least median, among the settings with the largest share of certified runs."""
    usable = (each for each in summaries if each.certified and math.isfinite(each.median))
    return min(usable, key=lambda each: (-each.certified / each.runs, each.median), default=None)


def median_text(summary: Summary, metric: str) -> str:
    if math.isfinite(summary.median):
        return METRICS[metric].to_text(summary.median)
    return format_identifier(summary.failure or "unknown")


def spread_text(summary: Summary, metric: str) -> str:
    """Such as "11–14", or "11–failed". Empty if all runs have the same value, or none has one."""
    if summary.low == summary.high:
        return ""
    to_text = METRICS[metric].to_text
    low, high = to_text(summary.low), "failed"
    if math.isfinite(summary.high):
        high = to_text(summary.high)
    number, _, unit = low.partition(" ")
    return f"{number if unit and high.endswith(f' {unit}') else low}–{high}"


def setting_value(settings: Settings, name: str) -> Any:
    return strategy_of(settings) if name == STRATEGY else getattr(settings, name)


def varied_axes(settings: Iterable[Settings]) -> dict[str, list[Any]]:
    """The settings that differ between runs, each with its values in order."""
    every = list(dict.fromkeys(settings))
    axes = {}
    for name in INDEPENDENT:
        if len(values := {getattr(each, name) for each in every}) > 1:
            order = DECLARED[name].choices.index if DECLARED[name].choices else _none_last
            axes[name] = sorted(values, key=order)
    # Strategies change several settings together, and are shown as one axis.
    if len(axes.keys() & STRATEGY_SETTINGS) > 1 and all(map(strategy_of, every)):
        found = {strategy_of(each) for each in every}
        if len(found) == len({(s.method, s.linear_solver, s.c_t) for s in every}):
            others = {name: axis for name, axis in axes.items() if name not in STRATEGY_SETTINGS}
            return {STRATEGY: [name for name in STRATEGY_TITLES if name in found], **others}
    return axes


def _none_last(value: Any) -> Any:
    return math.inf if value is None else value


def by_size(trials: Iterable[Trial]) -> list[list[Trial]]:
    """The runs of each generated size, or of each number of arcs, from the smallest."""
    groups = grouped(trials, lambda trial: trial.instance.size or trial.instance.arcs or 0)
    return [groups[size] for size in sorted(groups) if size]


def fit_growth(trials: Iterable[Trial], metric: str) -> GrowthFit | None:
    """Fit a line to the logarithms of one setting's runs, by least squares.

    A size at which any run has no answer is left out whole, because its other runs are the easy
    ones. None if fewer than two sizes or three runs remain.
    """
    from scipy.stats import linregress, t  # slow to import, and seldom needed

    sizes = [
        group
        for group in by_size(trials)
        if all(run.instance.arcs and 0 < value_of(run, metric) < math.inf for run in group)
    ]
    runs = [run for group in sizes for run in group]
    arcs = [run.instance.arcs or 1 for run in runs]
    if len(sizes) < 2 or len(runs) < 3 or min(arcs) == max(arcs):
        return None
    line = linregress(list(map(math.log, arcs)), [math.log(value_of(r, metric)) for r in runs])
    # SciPy gives no standard error for values that are all equal.
    error = float(line.stderr) if math.isfinite(line.stderr) else 0.0
    margin = float(t.ppf(0.975, len(runs) - 2)) * error
    factor = math.exp(min(line.intercept, 700))
    return GrowthFit(float(line.slope), margin, factor, min(arcs), max(arcs))
