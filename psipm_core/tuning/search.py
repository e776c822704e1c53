"""Search for the fastest settings with a certified answer, and test the gain against noise."""

import math
import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from psipm_core.errors import InputError
from psipm_core.formatting import counted, duration, format_identifier
from psipm_core.result import Iteration, Status
from psipm_core.settings import Settings
from psipm_core.tuning.instances import Instance
from psipm_core.tuning.trial import TrialRunner

CANDIDATES: dict[str, tuple[Any, ...]] = {
    "c_t": (0, 4, 40, 0.04, 400, 0.4),
    "linear_solver": ("cholesky", "pcg-approx", "pcg-ichol"),
    "rho": (1e-8, 1e-6, 1e-2, 1e-10, 1e-4),
    "delta": (1e-10, 1e-8, 1e-4, 1e-6),
    "drop_tol": (1e-4, 1e-2, 1e-3),
}
SMALL_C_T = (4e-3, 4e-4)  # for the published method, whose Cₜ must shrink as the costs grow
SEARCH_SHARE = 0.6  # of the budget; the rest is for the repeated runs
MIN_REPEATS, MAX_REPEATS = 6, 21  # luck alone wins all of six pairs once in 64 times
KEPT = ("method", "tol", "max_iterations", "time_limit")
SIGNIFICANCE = 0.02
MIN_GAIN = 0.05


@dataclass(frozen=True, kw_only=True)
class Recommendation:
    """The result of `recommend`.

    Attributes:
        settings: The settings to use: `candidate` if it is `confirmed`, and otherwise `defaults`.
        defaults: The default settings, with the caller's method, tolerance and limits.
        candidate: The fastest settings that were tried, or None if no run was certified.
        confirmed: Whether `candidate` is better than `defaults`: it was faster in repeated runs,
            or it gave a certified answer and `defaults` did not.
        message: One or two sentences that state the finding.
        tried: The number of different settings that were tried.
        default_seconds: The times of the repeated runs of `defaults`, if any were made.
        candidate_seconds: The times of the repeated runs of `candidate`, in the same order. For
            many problems there is a time for each of `confirmed_on`, infinite if not certified.
        searched_on: For many problems, those that the search used.
        confirmed_on: For many problems, those on which `candidate` and `defaults` were then
            compared. The search used none of them.

    Example:
        >>> from psipm_core import Problem, recommend
        >>> problem = Problem([0, 1, 0], [1, 2, 2], costs=[1, 1, 3], supply=[2, 0, -2])
        >>> found = recommend(problem, budget=0.1)
        >>> found.settings == (found.candidate if found.confirmed else found.defaults)
        True
    """

    settings: Settings
    defaults: Settings
    candidate: Settings | None
    confirmed: bool
    message: str
    tried: int
    default_seconds: tuple[float, ...] = ()
    candidate_seconds: tuple[float, ...] = ()
    searched_on: tuple[Instance, ...] = ()
    confirmed_on: tuple[Instance, ...] = ()


def search(
    runner: TrialRunner,
    given: Settings,
    budget: float,
    on_run: Callable[[float], object] | None = None,
) -> Recommendation:
    """`recommend` for one problem. `on_run` is given the share of the budget that is used."""
    defaults, timer = defaults_for(given), Timer(budget, on_run)
    times = {defaults: timer.time(runner, defaults, SEARCH_SHARE * budget)}
    default_status = timer.last_status
    for candidate in candidates(times, given, timer.starts[defaults]):
        if (left := SEARCH_SHARE * budget - timer.spent) <= 0:
            break
        times[candidate] = timer.time(runner, candidate, min(left, min(times.values())))
    best = fastest(times, timer)

    def recommendation(message: str, *, confirmed: bool = False, **repeats: Any) -> Recommendation:
        return Recommendation(
            settings=best if confirmed else defaults,
            defaults=defaults,
            candidate=best if math.isfinite(times[best]) else None,
            confirmed=confirmed,
            message=message,
            tried=len(times),
            **repeats,
        )

    tried = counted(len(times), "setting")
    if math.isinf(times[best]):
        if default_status == Status.CANCELLED:
            return recommendation("The budget ran out before one solve had ended. Allow more time.")
        return recommendation(f"Of {tried} tried, none gave a certified answer.")
    if best == defaults:
        return recommendation(f"Of {tried} tried, none was faster than the defaults.")
    if math.isinf(times[defaults]):
        message = (
            "These settings give a certified answer. The defaults do not: "
            f"their status is “{format_identifier(default_status)}”."
        )
        return recommendation(message, confirmed=True)
    old, new = _repeats(timer, runner, defaults, best)
    confirmed, message = compare_times(old, new)
    if len(new) < MIN_REPEATS:
        needed = MIN_REPEATS * (times[defaults] + times[best]) / (1 - SEARCH_SHARE)
        message += f" Allow {duration(1.2 * max(needed, budget))} or more."
    return recommendation(message, confirmed=confirmed, default_seconds=old, candidate_seconds=new)


def defaults_for(given: Settings) -> Settings:
    return Settings(**{name: getattr(given, name) for name in KEPT})


def fastest(times: dict[Settings, float], timer: "Timer") -> Settings:
    """The settings with the least time. The first in `times` are the defaults."""
    best, defaults = min(times, key=times.__getitem__), next(iter(times))
    if timer.starts[best].linear_solver == timer.starts[defaults].linear_solver:
        # This is the linear solver that "auto" chooses, so there is no need to name it.
        seconds, best = times[best], replace(best, linear_solver="auto")
        times[best] = seconds
    return best


def compare_times(old: tuple[float, ...], new: tuple[float, ...]) -> tuple[bool, str]:
    """Test whether the `new` times are below the `old`, pair by pair. Also return a message."""
    from scipy.stats import wilcoxon  # slow to import, and seldom needed

    if len(new) < MIN_REPEATS:
        return False, "One run was faster, but there were too few repeats to rule out noise."
    before, after = statistics.median(old), statistics.median(new)
    figures = (
        f"{duration(after)}, compared with {duration(before)} for the defaults "
        f"(medians of {len(new)} runs each)"
    )
    p_value = wilcoxon(new, old, alternative="less").pvalue if new != old else 1
    if p_value > SIGNIFICANCE or after > (1 - MIN_GAIN) * before:
        return (
            False,
            f"The gain is only noise, or too small to matter: {figures}. Keep the defaults.",
        )
    return True, f"These settings take {1 - after / before:.0%} less time: {figures}."


class Timer:
    """Times runs, and counts the seconds spent. Warm-up runs are not counted."""

    def __init__(self, budget: float, on_run: Callable[[float], object] | None) -> None:
        if not 0 < budget < math.inf:
            raise InputError(f"The budget must be a positive number of seconds; got {budget}.")
        self.budget, self._on_run = budget, on_run
        self.spent, self.last_status = 0.0, Status.CANCELLED
        self.starts: dict[Settings, Iteration] = {}  # row 0 of each history

    def time(self, runner: TrialRunner, settings: Settings, limit: float) -> float:
        """The seconds to a certified answer; infinite if there is none within `limit`."""
        result = runner.run(settings, limit)
        self.spent += result.seconds
        self.last_status = result.status
        self.starts[settings] = result.history[0]
        if self._on_run:
            self._on_run(min(self.spent / self.budget, 1))
        return result.seconds if result.status == Status.OPTIMAL else math.inf


def candidates(
    times: dict[Settings, float], given: Settings, default_start: Iteration
) -> Iterator[Settings]:
    """Change one setting of the best so far at a time, until a whole round finds nothing new."""
    defaults = next(iter(times))
    # With ρ, δ and Cₜ fixed, a run can need several changes at once before it is certified.
    cautious = [replace(defaults, c_t=0, rho=1e-10, delta=1e-10)] * (given.method != "automatic")
    yield from (start for start in (given, *cautious) if start not in times)
    known = 0
    while known < len(times):
        known = len(times)
        for name, values in CANDIDATES.items():
            small = SMALL_C_T if (name, given.method) == ("c_t", "published") else ()
            for value in (*values, *small):
                # The automatic method chooses its own ρ and δ. Setting those changes nothing.
                as_default = name in ("rho", "delta") and value == getattr(default_start, name)
                change = {name: getattr(defaults, name) if as_default else value}
                candidate = replace(min(times, key=times.__getitem__), **change)
                unused = name == "drop_tol" and candidate.linear_solver != "pcg-ichol"
                if candidate not in times and not unused:
                    yield candidate


def _repeats(
    timer: Timer, runner: TrialRunner, defaults: Settings, best: Settings
) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Time both settings again, in turn, because the search chose `best` partly by luck."""
    old: list[float] = []
    new: list[float] = []
    while len(new) < MAX_REPEATS:
        pair = [timer.time(runner, each, timer.budget - timer.spent) for each in (defaults, best)]
        if math.inf in pair:
            break
        old.append(pair[0])
        new.append(pair[1])
    return tuple(old), tuple(new)
