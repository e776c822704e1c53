"""Recommend settings. For many problems, search on some of them and confirm on the others."""

import itertools
import math
import statistics
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from psipm_core.errors import InputError
from psipm_core.formatting import counted
from psipm_core.problem import Problem
from psipm_core.result import Status
from psipm_core.settings import Settings
from psipm_core.solver.run import solve
from psipm_core.tuning.instances import (
    Instance,
    Member,
    ProblemFamily,
    Problems,
    generated_member,
    members,
)
from psipm_core.tuning.search import (
    MIN_GAIN,
    MIN_REPEATS,
    SEARCH_SHARE,
    SIGNIFICANCE,
    Recommendation,
    Timer,
    candidates,
    defaults_for,
    fastest,
    search,
)
from psipm_core.tuning.trial import Solver, TrialRunner

FAILURE_SECONDS = 1e9  # what an uncertified run adds to a total: more than any real time
NEW_PROBLEMS = 12  # about this many are generated to confirm a gain
MIN_MORE_CERTIFIED = 2


def recommend(
    problem: Problems, settings: Settings | None = None, *, budget: float = 10.0
) -> Recommendation:
    """Search for the fastest settings that give a certified answer.

    The search changes one of Cₜ, the linear solver, ρ, δ and the drop tolerance at a time. Then
    the fastest settings and the defaults are timed again, in turn, to tell a gain from noise.

    With many problems, that second timing uses problems that the search never saw. For a
    `ProblemFamily` the search uses its seeds, and the second timing uses other seeds. Of a list,
    the search uses up to a third, and leaves at least six for the second timing.

    Args:
        problem: A `Problem`, a `ProblemFamily`, or a list or a dictionary by name of problems.
        settings: Settings to try first, after the defaults. Their `method`, `tol`,
            `max_iterations` and `time_limit` are kept in every run.
        budget: About how many seconds to spend on solving.

    Returns:
        The settings to use, and the evidence for them.

    Raises:
        InputError: if `budget` is not a positive, finite number, or a list has fewer than seven
            problems.

    Example:
        >>> problem = Problem([0, 1, 0], [1, 2, 2], costs=[1, 1, 3], supply=[2, 0, -2])
        >>> recommend(problem, Settings(method="manual"), budget=0.1).settings.method
        'manual'
    """
    return search_problems(problem, settings or Settings(), budget)


def search_problems(
    problems: Problems,
    given: Settings,
    budget: float,
    on_run: Callable[[float], object] | None = None,
    solver: Solver = solve,
) -> Recommendation:
    """As `recommend`. After each run, `on_run` is given the share of the budget that is used."""
    if isinstance(problems, Problem):
        return search(TrialRunner(problems, solver), given, budget, on_run)
    defaults, timer = defaults_for(given), Timer(budget, on_run)
    for_search, for_confirming = split(problems)
    runners = [TrialRunner(build(), solver, instance) for instance, build in for_search]
    totals = {defaults: _total(timer, runners, defaults, math.inf)}
    for candidate in candidates(totals, given, timer.starts[defaults]):
        if timer.spent >= SEARCH_SHARE * budget:
            break
        totals[candidate] = _total(timer, runners, candidate, min(totals.values()))
    best = fastest(totals, timer)
    found = Recommendation(
        settings=defaults,
        defaults=defaults,
        candidate=None,
        confirmed=False,
        message="The budget ran out before the defaults had been compared. Allow more time.",
        tried=len(totals),
        searched_on=tuple(runner.instance for runner in runners),
    )
    tried = f"Of {counted(len(totals), 'setting')} tried on {counted(len(runners), 'problem')}"
    if math.isinf(totals[best]) or len(totals) == 1:
        return found
    if totals[best] >= FAILURE_SECONDS * len(runners):
        return replace(found, message=f"{tried}, none gave a certified answer.")
    if best == defaults:
        message = f"{tried}, none did better than the defaults. Keep the defaults."
        return replace(found, candidate=best, message=message)
    others = (TrialRunner(build(), solver, instance) for instance, build in for_confirming)
    return _confirm(replace(found, candidate=best), best, others, timer)


def split(problems: Problems) -> tuple[list[Member], list[Member]]:
    """The problems to search on, and those to confirm on."""
    given = members(problems)
    if isinstance(problems, ProblemFamily):
        unused = (seed for seed in itertools.count(1) if seed not in problems.seeds)
        seeds = itertools.islice(unused, math.ceil(NEW_PROBLEMS / len(problems.sizes)))
        return given, [generated_member(problems, n, s) for s in seeds for n in problems.sizes]
    if len(given) <= MIN_REPEATS:
        raise InputError(
            f"To search on some problems and confirm on others takes {MIN_REPEATS + 1} or more; "
            f"got {len(given)}."
        )
    chosen = range(1, len(given), 3)[: len(given) - MIN_REPEATS]
    return [given[i] for i in chosen], [m for i, m in enumerate(given) if i not in chosen]


def _total(timer: Timer, runners: Sequence[TrialRunner], settings: Settings, best: float) -> float:
    """The seconds for all problems. Infinite once that passes `best`, or the budget ends."""
    total = 0.0
    for runner in runners:
        left = SEARCH_SHARE * timer.budget - timer.spent
        total += min(timer.time(runner, settings, min(left, best - total)), FAILURE_SECONDS)
        if total > best or timer.last_status == Status.CANCELLED:
            return math.inf
    return total


def _confirm(
    found: Recommendation, best: Settings, runners: Iterable[TrialRunner], timer: Timer
) -> Recommendation:
    seen = {instance.fingerprint for instance in found.searched_on}
    times: dict[Instance, dict[Settings, float]] = {}
    remedy = "Other seeds give the same problems. Choose random costs or random mass."
    for runner in runners:
        if runner.instance.fingerprint in seen:
            continue
        seen.add(runner.instance.fingerprint)
        pair = {}
        # The two take turns to go first, because the second finds the problem in the cache.
        for settings in (found.defaults, best)[:: -1 if len(times) % 2 else 1]:
            seconds = timer.time(runner, settings, timer.budget - timer.spent)
            if timer.last_status != Status.CANCELLED:
                pair[settings] = seconds
        if len(pair) < 2:
            remedy = "Allow more time."
            break
        times[runner.instance] = pair
    old, new = (tuple(pair[each] for pair in times.values()) for each in (found.defaults, best))
    confirmed, message = compare_on_new_problems(old, new)
    return replace(
        found,
        settings=best if confirmed else found.defaults,
        confirmed=confirmed,
        message=message if confirmed or len(new) >= MIN_REPEATS else f"{message} {remedy}",
        default_seconds=old,
        candidate_seconds=new,
        confirmed_on=tuple(times),
    )


def compare_on_new_problems(old: Sequence[float], new: Sequence[float]) -> tuple[bool, str]:
    """Whether the `new` times are better, and a message. An uncertified run's time is infinite."""
    from scipy.stats import wilcoxon  # slow to import, and seldom needed

    where = f"{counted(len(new), 'problem')} that the search never saw"
    pairs = list(zip(old, new, strict=True))
    if lost := sum(before < after == math.inf for before, after in pairs):
        return False, (
            f"Of {where}, these settings failed on {lost} that the defaults certify. "
            "Keep the defaults."
        )
    before, after = (sum(map(math.isfinite, times)) for times in (old, new))
    certified = f"these settings certify {after} and the defaults {before}"
    if after >= before + MIN_MORE_CERTIFIED:
        return True, f"Of {where}, {certified}."
    if len(new) < MIN_REPEATS:
        return False, f"The gain was checked on {where}: too few to rule out noise."
    ratios = [after / before for before, after in pairs if math.isfinite(before)]
    if len(ratios) < MIN_REPEATS:
        return False, f"Of {where}, {certified}: too few to compare their times."
    median, logs = statistics.median(ratios), [math.log(ratio) for ratio in ratios]
    figures = (
        f"On {where}, these settings take {median:.0%} of the defaults' time "
        f"(the median; from {min(ratios):.0%} to {max(ratios):.0%})."
    )
    if after < len(new) or before < after:
        figures += f" Of those problems, {certified}."
    if median > 1 - MIN_GAIN or wilcoxon(logs, alternative="less").pvalue > SIGNIFICANCE:
        return False, f"The defaults are as good. {figures}"
    return True, f"The gain is {1 - median:.0%}. {figures}"
