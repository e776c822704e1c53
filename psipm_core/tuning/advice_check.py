"""Check a piece of advice by solving the problem again with it."""

import math
from dataclasses import dataclass, replace

from psipm_core.formatting import counted, duration, format_identifier, format_number
from psipm_core.problem import Problem
from psipm_core.result import Result, Status
from psipm_core.tuning.diagnosis import Advice
from psipm_core.tuning.trial import Trial, TrialRunner

CG_STEPS_PER_ITERATION = 10  # this many CG steps count as much work as one iteration


@dataclass(frozen=True)
class AdviceCheck:
    """The result of `check_advice`.

    Attributes:
        advice: The advice. Its `settings` are those of the run in `trial`.
        trial: The run with the advice. Its status is cancelled if the time ran out.
        helps: Whether that run ended better than the first, or as well and with clearly less work.
        message: A sentence that compares the two runs.

    Example:
        >>> from psipm_core import Settings, diagnose, load_sample, solve
        >>> problem, settings = load_sample("four-nodes").problem(), Settings(max_iterations=2)
        >>> result = solve(problem, settings)
        >>> str(check_advice(problem, result, diagnose(result, settings)[0]).trial.status)
        'optimal'
    """

    advice: Advice
    trial: Trial
    helps: bool
    message: str


def check_advice(
    problem: Problem, result: Result, advice: Advice, *, seconds: float = math.inf
) -> AdviceCheck:
    """Solve again with a piece of advice, and compare that run with the first.

    The published method needs a Cₜ that suits the costs. If the advised value gives no certified
    answer, a tenth and a hundredth of it are tried, and then 0.

    Args:
        problem: The problem that was solved.
        result: The result that `diagnose` was given.
        advice: One piece of its advice.
        seconds: Each new run is cancelled after about this long.

    Returns:
        The new run, and whether the advice helped.

    Example:
        >>> from psipm_core import Settings, diagnose, load_sample, solve
        >>> problem, settings = load_sample("terrain").problem(), Settings(method="published")
        >>> result = solve(problem, settings)
        >>> checked = check_advice(problem, result, diagnose(result, settings)[0])
        >>> checked.helps, checked.advice.settings.c_t > 0
        (True, True)
    """
    return run_advice(TrialRunner(problem), result, advice, seconds)


def run_advice(runner: TrialRunner, result: Result, advice: Advice, seconds: float) -> AdviceCheck:
    values, trials = [advice.settings.c_t], []
    if (advice.parameter, advice.settings.method) == ("c_t", "published"):
        values += [float(f"{values[0] * share:.6g}") for share in (0.1, 0.01, 0)]
    for c_t in dict.fromkeys(values):
        settings = replace(advice.settings, c_t=c_t)
        trials.append(Trial.of(runner.run(settings, seconds), settings, None))
        if trials[-1].status == Status.OPTIMAL:
            break
    old, new = Trial.of(result, advice.settings, None), min(trials, key=_ending)
    helps = _ending(new) < _ending(old) or (
        _ending(new) == _ending(old) and new.cost is not None and _is_less_work(new, old)
    )
    return AdviceCheck(replace(advice, settings=new.settings), new, helps, _comparison(new, old))


def _ending(trial: Trial) -> int:
    """0 for a certified answer, 1 for an uncertified one, and 2 for none."""
    return (trial.status != Status.OPTIMAL) + (trial.cost is None)


def _is_less_work(new: Trial, old: Trial) -> bool:
    """Counts decide, because one time is noisy. A smaller factor must also save time."""
    after, before = (t.iterations + t.cg_steps / CG_STEPS_PER_ITERATION for t in (new, old))
    smaller = new.factor_nonzeros < 0.5 * old.factor_nonzeros
    return after < 0.9 * before or (smaller and new.seconds < old.seconds)


def _comparison(new: Trial, old: Trial) -> str:
    if new.status == Status.CANCELLED:
        return f"The run was stopped after {duration(new.seconds)}, with no answer yet."
    parts = [f"{counted(new.iterations, 'iteration')} (was {old.iterations:,})"]
    if new.cg_steps or old.cg_steps:
        parts.append(f"{counted(new.cg_steps, 'CG step')} (was {old.cg_steps:,})")
    if new.factor_nonzeros < 0.5 * old.factor_nonzeros:
        share = format_number(100 * new.factor_nonzeros / old.factor_nonzeros, 2)
        parts.append(f"a factor {share}% of the size")
    parts.append(f"{duration(new.seconds)} (was {duration(old.seconds)})")
    return f"{format_identifier(new.status).capitalize()}: {', '.join(parts)}."
