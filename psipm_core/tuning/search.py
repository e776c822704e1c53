"""Search for the quickest settings that still certify, and check that the gain is real."""

import math
import statistics
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from psipm_core.errors import InputError
from psipm_core.formatting import counted, duration, format_identifier
from psipm_core.problem import Problem
from psipm_core.result import Status
from psipm_core.settings import Settings
from psipm_core.tuning.trial import TrialRunner

CANDIDATES: dict[str, tuple[Any, ...]] = {
    "c_t": (0, 4, 40, 0.04, 400, 0.4),
    "linear_solver": ("cholesky", "pcg-approx", "pcg-ichol"),
    "rho": (1e-8, 1e-6, 1e-2, 1e-10, 1e-4),
    "delta": (1e-10, 1e-8, 1e-4, 1e-6),
    "drop_tol": (1e-4, 1e-2, 1e-3),
}
SEARCH_SHARE = 0.6  # the share of the budget that is not kept for the repeats
MIN_REPEATS, MAX_REPEATS = 6, 21  # winning all of six pairs has a chance of 1 in 64
SIGNIFICANCE = 0.02
MIN_GAIN = 0.05


@dataclass(frozen=True, kw_only=True)
class Recommendation:
    """`settings` differ from `defaults` only when that is `confirmed` to be better."""

    settings: Settings
    defaults: Settings
    candidate: Settings | None  # the quickest that the search met; None if nothing certified
    confirmed: bool
    message: str
    tried: int
    default_seconds: tuple[float, ...] = ()  # the repeat runs
    candidate_seconds: tuple[float, ...] = ()


def recommend(
    problem: Problem, settings: Settings | None = None, *, budget: float = 10.0
) -> Recommendation:
    """Spend about `budget` seconds looking for the quickest settings that give `optimal`.

    `tol`, `max_iterations` and `safeguards` are taken from `settings` and never changed.
    """
    return search(TrialRunner(problem), settings or Settings(), budget)


def search(
    runner: TrialRunner,
    given: Settings,
    budget: float,
    on_run: Callable[[float], object] | None = None,
) -> Recommendation:
    """`on_run` is told the share of the budget that has gone. Loading kernels does not count."""
    if not 0 < budget < math.inf:
        raise InputError(f"The budget must be a positive number of seconds; got {budget}.")
    defaults = Settings(
        tol=given.tol, max_iterations=given.max_iterations, safeguards=given.safeguards
    )
    timer = _Timer(runner, budget, on_run)
    times = {defaults: timer.time(defaults, SEARCH_SHARE * budget)}
    defaults_ended = timer.last_status
    for candidate in _candidates(times, given):
        if (left := SEARCH_SHARE * budget - timer.spent) <= 0:
            break
        times[candidate] = timer.time(candidate, min(left, min(times.values())))
    best = min(times, key=times.__getitem__)
    if timer.backends[best] == timer.backends[defaults]:  # naming what auto chose changes nothing
        seconds, best = times[best], replace(best, linear_solver="auto")
        times[best] = seconds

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
        if defaults_ended == Status.CANCELLED:
            return recommendation("The budget ran out before one solve had ended. Allow more time.")
        return recommendation(f"Of {tried} tried, none gave a certified answer.")
    if best == defaults:
        return recommendation(f"Of {tried} tried, none was quicker than the defaults. Keep them.")
    if math.isinf(times[defaults]):
        ending = format_identifier(defaults_ended)
        message = f"These settings give a certified answer, where the defaults end as {ending}."
        return recommendation(message, confirmed=True)
    old, new = _repeats(timer, defaults, best)
    confirmed, message = compare_times(old, new)
    if len(new) < MIN_REPEATS:
        needed = MIN_REPEATS * (times[defaults] + times[best]) / (1 - SEARCH_SHARE)
        message += f" Allow {duration(1.2 * max(needed, budget))} or more."
    return recommendation(message, confirmed=confirmed, default_seconds=old, candidate_seconds=new)


def compare_times(old: tuple[float, ...], new: tuple[float, ...]) -> tuple[bool, str]:
    """Whether the `new` times are really less than the `old`, pair by pair, and a sentence."""
    from scipy.stats import wilcoxon  # slow to import, and seldom needed

    if len(new) < MIN_REPEATS:
        return False, "One run was quicker, but with too few repeats to tell that from noise."
    before, after = statistics.median(old), statistics.median(new)
    figures = (
        f"{duration(after)} against the defaults' {duration(before)}, "
        f"as medians of {len(new)} repeat runs each"
    )
    chance = wilcoxon(new, old, alternative="less").pvalue if new != old else 1
    if chance > SIGNIFICANCE or after > (1 - MIN_GAIN) * before:
        return (
            False,
            f"The gain is only noise, or too small to matter: {figures}. Keep the defaults.",
        )
    return True, f"These settings take {1 - after / before:.0%} less time: {figures}."


class _Timer:
    def __init__(
        self, runner: TrialRunner, budget: float, on_run: Callable[[float], object] | None
    ) -> None:
        self._runner, self.budget, self._on_run = runner, budget, on_run
        self.spent, self.last_status = 0.0, Status.CANCELLED
        self.backends: dict[Settings, str] = {}

    def time(self, settings: Settings, limit: float) -> float:
        """The seconds to a certified answer; infinite if there is none within `limit`."""
        self._runner.warm_up(settings)
        began = time.perf_counter()
        result = self._runner.run(settings, limit)
        self.spent += time.perf_counter() - began
        self.last_status = result.status
        self.backends[settings] = result.history[0].linear_solver
        if self._on_run:
            self._on_run(min(self.spent / self.budget, 1))
        return result.seconds if result.status == Status.OPTIMAL else math.inf


def _candidates(times: dict[Settings, float], given: Settings) -> Iterator[Settings]:
    """Change one setting of the best so far at a time, until a whole round finds nothing new."""
    defaults = next(iter(times))
    # The published method tends to need several changes at once before it certifies at all.
    cautious = [] if given.safeguards else [replace(defaults, c_t=0, rho=1e-10, delta=1e-10)]
    yield from (start for start in (given, *cautious) if start not in times)
    known = 0
    while known < len(times):
        known = len(times)
        for name, values in CANDIDATES.items():
            for value in values:
                candidate = replace(min(times, key=times.__getitem__), **{name: value})
                idle = name == "drop_tol" and candidate.linear_solver != "pcg-ichol"
                if candidate not in times and not idle:
                    yield candidate


def _repeats(
    timer: _Timer, defaults: Settings, best: Settings
) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Fresh runs in turn, since the search's own winner was partly picked by luck."""
    old: list[float] = []
    new: list[float] = []
    while len(new) < MAX_REPEATS:
        pair = [timer.time(each, timer.budget - timer.spent) for each in (defaults, best)]
        if math.inf in pair:
            break
        old.append(pair[0])
        new.append(pair[1])
    return tuple(old), tuple(new)
