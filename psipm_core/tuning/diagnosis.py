"""Read a run's history, and say which setting made the run slow or made it fail."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from psipm_core.formatting import counted, format_number
from psipm_core.result import Iteration, Result, Safeguard, Status
from psipm_core.settings import DECLARED, Settings

MIN_REGULARIZATION = 1e-10  # the smallest ρ or δ that the sliders offer
TREND_ITERATIONS = 10  # the fewest iterations that show a trend
ROUNDING_ERROR = 1e-11  # a certificate error below this is due to rounding alone
MUCH_FILL, LARGE_FACTOR = 15, 50_000  # entries of a factor: for each edge, and in all
_DIRECT_SOLVERS = ("CHOLMOD", "SuperLU")
_UNFINISHED = (Status.STALLED, Status.ITERATION_LIMIT, Status.TIME_LIMIT)


@dataclass(frozen=True)
class Advice:
    """One change to the settings that `diagnose` suggests, with the reason for it.

    Attributes:
        parameter: The name of the setting to change. A change from the published method to the
            automatic one is named `"safeguards"`, and one from the manual method `"method"`.
        action: A sentence that says what to do, such as "Try a smaller ρ."
        evidence: One or two sentences that say what the history shows.
        settings: The run's settings, with this change made.

    Example:
        >>> from psipm_core import load_sample, solve
        >>> problem, settings = load_sample("four-nodes").problem(), Settings(max_iterations=2)
        >>> advice = diagnose(solve(problem, settings), settings)[0]
        >>> advice.parameter, advice.action
        ('max_iterations', 'Raise the iteration limit.')
        >>> str(solve(problem, advice.settings).status)
        'optimal'
    """

    parameter: str
    action: str
    evidence: str
    settings: Settings


def diagnose(result: Result, settings: Settings) -> list[Advice]:
    """Find the settings that made a run slow or made it fail.

    Only the run's history is read; nothing is solved again. So a piece of advice is a likely
    cause, and not a promise. `check_advice` tries it.

    Args:
        result: The result of `solve`.
        settings: The settings that `result` was solved with.

    Returns:
        The advice, with the most likely cause first. The list is empty if the history shows no
        such setting, and for an infeasible or unbounded problem.

    Example:
        >>> from psipm_core import load_sample, solve
        >>> settings = Settings(method="manual", rho=0.01)
        >>> result = solve(load_sample("terrain").problem(), settings)
        >>> [advice.action for advice in diagnose(result, settings)]
        ['Try a smaller ρ.']
    """
    if result.status in (Status.INFEASIBLE, Status.UNBOUNDED):
        return []
    if not result.iterations:
        return list(_time_limit(result, settings))
    rules = (_breakdown, _sparsification, _inner_loop, _regularization, _preconditioner, _step_rule)
    advice = [each for rule in rules for each in rule(result, settings)]
    advice = advice or list(_fill(result, settings))
    ending = _ending(result, settings, explained=bool(advice))
    return [*advice, *ending, *_time_limit(result, settings)]


def _advice(settings: Settings, name: str, value: Any, evidence: str, action: str = "") -> Advice:
    if not action:
        direction = "smaller" if value < getattr(settings, name) else "larger"
        action = f"Try a {direction} {DECLARED[name].label}."
    return Advice(name, action, evidence, replace(settings, **{name: value}))


def _breakdown(result: Result, settings: Settings) -> Iterator[Advice]:
    if "pivot" in result.message and settings.delta < 1e-6 and settings.method != "automatic":
        evidence = (
            f"δ = {format_number(settings.delta)} is smaller than the rounding errors in the "
            "matrix, so the Cholesky factorization failed."
        )
        yield _advice(settings, "delta", Settings.delta, evidence)


def _sparsification(result: Result, settings: Settings) -> Iterator[Advice]:
    """Dropped arcs cost CG steps in the automatic method, and accuracy in the other two."""
    start, *steps = result.history
    sparsified = [pair for pair in pairwise(result.history) if pair[1].arcs_kept < start.arcs_kept]
    if settings.method == "automatic":
        cg_steps = sum(row.cg_steps for _, row in sparsified) / len(steps)
        usual = 12 if steps[0].linear_solver in _DIRECT_SOLVERS else 50
        if cg_steps > usual and settings.c_t > Settings.c_t:
            evidence = f"CG took {cg_steps:.0f} steps per iteration to correct for dropped arcs."
            yield _advice(settings, "c_t", Settings.c_t, evidence)
    elif settings.method == "manual":
        # Its steps stay stable, but remove only a part of the primal residual.
        inexact = sum(
            _error_exceeds(0.5, before, row, settings) and row.primal_residual > row.dual_residual
            for before, row in sparsified
        )
        if _is_trend(inexact, result):
            evidence = (
                f"In {inexact} of {len(steps)} steps, the error ‖ζ‖ from dropped arcs was more "
                "than half of the residual that the step should remove."
            )
            yield _advice(settings, "c_t", Settings.c_t * (settings.c_t > Settings.c_t), evidence)
    elif result.status in _UNFINISHED:
        inexact = sum(_error_exceeds(1, before, row, settings) for before, row in sparsified)
        if inexact >= 0.2 * len(steps):
            evidence = (
                f"In {inexact} of {len(steps)} steps, the error ‖ζ‖ from dropped arcs was larger "
                "than the residual that the step should remove. This method does not scale the "
                "data, so Cₜ must shrink with the square of the costs."
            )
            yield _advice(settings, "c_t", _published_c_t(result, settings), evidence)


def _published_c_t(result: Result, settings: Settings) -> float:
    """A Cₜ that drops only arcs that are far from being used.

    An arc leaves the matrix when its reduced cost is above about 1/√Cₜ. Aim to put that at five
    times the mean cost of the arcs that carry flow.
    """
    flow = float(abs(result.flow).sum())
    cost = abs(result.history[-1].primal_objective) / flow if flow else 0
    value = min(settings.c_t / 10, 0.04 / cost / cost) if 0 < cost < math.inf else 0
    # Rounded down to the default times a power of ten.
    return float(f"4e{math.floor(math.log10(value / 4) + 0.01)}") if value > 1e-300 else 0


def _fill(result: Result, settings: Settings) -> Iterator[Advice]:
    """Each method has its own way to avoid a Cholesky factor that is far denser than the graph."""
    start, *steps = result.history
    size = sum(row.factor_nonzeros for row in steps) / len(steps)
    direct = all(row.linear_solver in _DIRECT_SOLVERS for row in steps)
    large = size > max(MUCH_FILL * start.edges_kept, LARGE_FACTOR)
    if not (direct and large and result.status == Status.OPTIMAL):
        return
    evidence = f"The Cholesky factor had {size:,.0f} entries, for {start.edges_kept:,} edges."
    if settings.method == "published":
        action = "Try CG with incomplete Cholesky."
        yield _advice(settings, "linear_solver", "pcg-ichol", evidence, action)
    elif settings.method == "manual" and settings.c_t < 40:
        yield _advice(settings, "c_t", 40, evidence)
    elif settings.method == "automatic" and settings.linear_solver == "cholesky":
        action = "Try CG with approximate Cholesky."
        yield _advice(settings, "linear_solver", "pcg-approx", evidence, action)


def _error_exceeds(share: float, before: Iteration, row: Iteration, settings: Settings) -> bool:
    """Whether the step's error ‖ζ‖ is above `share` of the primal residual before the step."""
    return row.newton_error > max(share * before.subproblem_primal_residual, settings.tol)


def _is_trend(count: int, result: Result) -> bool:
    return count >= max(TREND_ITERATIONS, result.iterations / 3)


def _regularization(result: Result, settings: Settings) -> Iterator[Advice]:
    first, last = result.history[0], result.history[-1]
    for name, lowered, variables, side in (
        ("rho", Safeguard.RHO_RELEASED, "flow", "dual"),
        ("delta", Safeguard.DELTA_RELEASED, "potentials", "primal"),
    ):
        # The history has the value that the run began with. The automatic method may choose it.
        value, label = getattr(first, name), DECLARED[name].label
        if value <= MIN_REGULARIZATION:
            continue
        slow_steps = _slow_steps(result, settings, side)
        if settings.method == "automatic":
            times = sum(lowered in row.safeguards for row in result.history)
            if times >= 4 or (times and slow_steps >= max(4, result.iterations / 3)):
                evidence = (
                    f"{label} kept the {variables} from moving, so the method lowered it "
                    f"from {format_number(value)} to {format_number(getattr(last, name))}."
                )
                yield _advice(settings, name, MIN_REGULARIZATION, evidence)
        elif _is_trend(slow_steps, result):
            evidence = (
                f"The {side} residual fell slowly in {slow_steps} of {result.iterations} steps. "
                f"With {label} = {format_number(value)}, the {variables} can move only a little "
                "in each proximal step."
            )
            yield _advice(settings, name, max(value / 1e4, MIN_REGULARIZATION), evidence)


def _slow_steps(result: Result, settings: Settings, side: str) -> int:
    """Count the steps that did not halve one residual, while it was far above the other one.

    A step with a large error ‖ζ‖ does not count, since that error could be the cause. In a stable
    method ζ adds only to the primal residual.
    """
    error_matters = side == "primal" or settings.method == "published"
    count = 0
    for before, row in pairwise(result.history):
        new, old = (getattr(each, f"{side}_residual") for each in (row, before))
        lagging = new > max(100 * min(row.primal_residual, row.dual_residual), settings.tol)
        inexact = error_matters and _error_exceeds(0.1, before, row, settings)
        count += lagging and new > 0.5 * old and not inexact
    return count


def _inner_loop(result: Result, settings: Settings) -> Iterator[Advice]:
    steps = result.history[-1].proximal_step + 1
    # With a negligible ρ and δ, the subproblem is the problem itself, and no work on it is wasted.
    regularized = max(result.history[0].rho, result.history[0].delta) > MIN_REGULARIZATION
    if regularized and result.iterations > 3 * steps and settings.tau_1 > Settings.tau_1:
        evidence = (
            f"The run took {result.iterations} iterations for {counted(steps, 'proximal step')}, "
            "so it solved each subproblem more exactly than is needed."
        )
        yield _advice(settings, "tau_1", Settings.tau_1, evidence)


def _preconditioner(result: Result, settings: Settings) -> Iterator[Advice]:
    steps = [row for row in result.history[1:] if row.linear_solver == "incomplete Cholesky"]
    cg_steps = sum(row.cg_steps for row in steps) / max(len(steps), 1)
    if cg_steps > 15 and settings.drop_tol > Settings.drop_tol:
        evidence = (
            "The incomplete Cholesky factor kept so few entries that CG took "
            f"{cg_steps:.0f} steps per iteration."
        )
        action = "Try a smaller drop tolerance."
        yield _advice(settings, "drop_tol", settings.drop_tol / 100, evidence, action)


def _step_rule(result: Result, settings: Settings) -> Iterator[Advice]:
    if settings.step_rule == "path-following" and result.iterations > 30:
        evidence = f"One step of Algorithm 2 can at best multiply μ by σ = {settings.sigma:g}."
        yield _advice(settings, "step_rule", "mehrotra", evidence, "Try the predictor-corrector.")


def _ending(result: Result, settings: Settings, *, explained: bool) -> Iterator[Advice]:
    """Advice on a run without a certified answer. `explained` says that a cause is known."""
    if result.status in (Status.OPTIMAL, Status.CANCELLED):
        return
    error = result.certificate.error
    at_limit = result.status in (Status.ITERATION_LIMIT, Status.TIME_LIMIT)
    converging = error > ROUNDING_ERROR and _converging(result.history)
    needs_longer = converging and not explained
    if result.status == Status.TIME_LIMIT and needs_longer:
        return
    if result.status == Status.ITERATION_LIMIT and needs_longer and settings.max_iterations < 500:
        evidence = "μ was still falling when the run reached its iteration limit."
        limit = 200 if settings.max_iterations < 100 else 500
        yield _advice(settings, "max_iterations", limit, evidence, "Raise the iteration limit.")
    elif settings.method == "published":
        evidence = "The published method neither scales the data nor checks its Newton steps."
        if result.status == Status.INACCURATE:
            evidence = "On these data, the paper's stopping test is weaker than the certificate."
        yield _advice(settings, "safeguards", True, evidence, "Try the automatic method.")
    elif settings.method == "manual" and error > ROUNDING_ERROR:
        evidence = "The manual method never lowers ρ and δ, and does not correct for dropped arcs."
        yield _advice(settings, "method", "automatic", evidence, "Try the automatic method.")
    elif error < 1e-4 and not (at_limit and converging):
        evidence = f"The error stopped falling at {format_number(error, 2)}."
        looser = float(f"{10 * error:.0e}")
        yield _advice(settings, "tol", looser, evidence, "Try a larger tolerance.")


def _time_limit(result: Result, settings: Settings) -> Iterator[Advice]:
    if result.status == Status.TIME_LIMIT:
        evidence = (
            f"The time limit stopped the run after {counted(result.iterations, 'iteration')}."
        )
        yield _advice(settings, "time_limit", None, evidence, "Raise or remove the time limit.")


def _converging(history: Sequence[Iteration]) -> bool:
    return len(history) <= TREND_ITERATIONS or history[-1].mu < 0.5 * history[-TREND_ITERATIONS].mu
