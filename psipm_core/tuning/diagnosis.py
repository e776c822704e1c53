"""Read a run's history, and say which setting held it back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

from psipm_core.formatting import counted, format_number
from psipm_core.result import Iteration, Result, Safeguard, Status
from psipm_core.settings import DECLARED, Settings

TINY = 1e-10  # the least ρ or δ that the sliders offer
RECENT = 10  # iterations that show where a run was heading
_EXACT = ("CHOLMOD", "SuperLU")


@dataclass(frozen=True)
class Advice:
    """Change `parameter` as in `settings`, because of `evidence`."""

    parameter: str
    action: str  # such as "Try a smaller ρ."
    evidence: str
    settings: Settings


def diagnose(result: Result, settings: Settings) -> list[Advice]:
    """Advice for the run that `settings` gave, the most telling first.

    The list is empty for a healthy run, and where the problem itself has no answer.
    """
    if result.status in (Status.INFEASIBLE, Status.UNBOUNDED) or not result.iterations:
        return []
    rules = (_breakdown, _sparsification, _inner_loop, _anchors, _preconditioner, _step_rule)
    advice = [each for rule in rules for each in rule(result, settings)]
    return advice + list(_ending(result, settings, explained=bool(advice)))


def _move(settings: Settings, name: str, value: Any, evidence: str, action: str = "") -> Advice:
    way = "smaller" if action or value < getattr(settings, name) else "larger"
    action = action or f"Try a {way} {DECLARED[name].label}."
    return Advice(name, action, evidence, replace(settings, **{name: value}))


def _failed(result: Result) -> bool:
    return result.status in (Status.STALLED, Status.ITERATION_LIMIT)


def _breakdown(result: Result, settings: Settings) -> Iterator[Advice]:
    if "pivot" in result.message and settings.delta < 1e-6 and not settings.safeguards:
        evidence = (
            f"δ = {format_number(settings.delta)} was lost in rounding, and Cholesky broke down."
        )
        yield _move(settings, "delta", Settings.delta, evidence)


def _sparsification(result: Result, settings: Settings) -> Iterator[Advice]:
    start, *steps = result.history
    thinned = [row for row in steps if row.arcs_kept < start.arcs_kept]
    if not thinned:
        return
    if settings.safeguards:
        effort = sum(row.cg_steps for row in thinned) / len(steps)
        if effort > (12 if steps[0].linear_solver in _EXACT else 50) and settings.c_t > 0.4:
            evidence = f"CG took {effort:.0f} steps an iteration to make up for the dropped arcs."
            yield _move(settings, "c_t", Settings.c_t, evidence)
    elif _failed(result):
        spoilt = sum(
            row.arcs_kept < start.arcs_kept
            and row.newton_error > max(before.subproblem_primal_residual, settings.tol)
            for before, row in pairwise(result.history)
        )
        if spoilt >= 0.2 * len(steps):
            evidence = (
                f"In {spoilt} of {len(steps)} steps, dropping arcs made an error ‖ζ‖ larger than "
                "the residual that the step was to remove."
            )
            yield _move(settings, "c_t", 0, evidence)


def _anchors(result: Result, settings: Settings) -> Iterator[Advice]:
    last = result.history[-1]
    for name, act, held, residual in (
        ("rho", Safeguard.RHO_RELEASED, "flow", "dual"),
        ("delta", Safeguard.DELTA_RELEASED, "potentials", "primal"),
    ):
        value, label = getattr(settings, name), DECLARED[name].label
        releases = sum(act in row.safeguards for row in result.history)
        if releases >= 4 and value > getattr(Settings, name):
            evidence = (
                f"{label} held the {held} back, and was cut {releases} times, "
                f"from {format_number(value)} "
                f"to {format_number(getattr(last, name))}."
            )
            yield _move(settings, name, max(float(f"{getattr(last, name):.3g}"), TINY), evidence)
        elif not settings.safeguards and value > TINY and _anchored(result, settings, residual):
            evidence = (
                f"The Newton steps were sound, yet the {residual} residual crawled to "
                f"{format_number(getattr(last, f'{residual}_residual'), 2)}: "
                f"{label} = {format_number(value)} "
                f"let the {held} move only a little in each proximal step."
            )
            yield _move(settings, name, max(value / 1e4, TINY), evidence)


def _anchored(result: Result, settings: Settings, side: str) -> bool:
    """Whether one residual crawled for long, far above the other, though the steps were sound."""
    held = 0
    for before, row in pairwise(result.history):
        now, then = (getattr(each, f"{side}_residual") for each in (row, before))
        lagging = now > max(100 * min(row.primal_residual, row.dual_residual), settings.tol)
        sound = row.newton_error < max(0.1 * before.subproblem_primal_residual, settings.tol)
        larger = now >= max(row.primal_residual, row.dual_residual)
        held += sound and lagging and larger and now > 0.5 * then
    return held >= max(RECENT, result.iterations / 3)


def _inner_loop(result: Result, settings: Settings) -> Iterator[Advice]:
    steps = result.history[-1].proximal_step + 1
    if result.iterations > 3 * steps and settings.tau_1 > Settings.tau_1:
        evidence = (
            f"{result.iterations} iterations went on {counted(steps, 'proximal step')}, solving "
            "each subproblem more exactly than is needed."
        )
        yield _move(settings, "tau_1", Settings.tau_1, evidence)


def _preconditioner(result: Result, settings: Settings) -> Iterator[Advice]:
    steps = [row for row in result.history[1:] if row.linear_solver == "incomplete Cholesky"]
    effort = sum(row.cg_steps for row in steps) / max(len(steps), 1)
    if effort > 15 and settings.drop_tol > Settings.drop_tol:
        evidence = (
            f"The incomplete factor was so thin that CG took {effort:.0f} steps an iteration."
        )
        advice = _move(settings, "drop_tol", settings.drop_tol / 100, evidence)
        yield replace(advice, action="Try a smaller drop tolerance.")


def _step_rule(result: Result, settings: Settings) -> Iterator[Advice]:
    if settings.step_rule == "path-following" and result.iterations > 30:
        evidence = f"Algorithm 2 can at best multiply μ by σ = {settings.sigma:g} in a step."
        yield _move(settings, "step_rule", "mehrotra", evidence, "Try the predictor-corrector.")


def _ending(result: Result, settings: Settings, *, explained: bool) -> Iterator[Advice]:
    cut_short = result.status == Status.ITERATION_LIMIT and not explained
    if cut_short and settings.max_iterations < 500 and _converging(result.history):
        evidence = "μ was still falling when the limit was reached."
        limit = 200 if settings.max_iterations < 100 else 500
        yield _move(settings, "max_iterations", limit, evidence, "Raise the iteration limit.")
    elif result.status in (Status.OPTIMAL, Status.CANCELLED):
        return
    elif not settings.safeguards:
        evidence = "The published method neither scales the data nor checks its Newton steps."
        if result.status == Status.INACCURATE:
            evidence = "The paper's stopping test is looser than the certificate on these data."
        yield _move(settings, "safeguards", True, evidence, "Turn the safeguards on.")
    elif (error := result.certificate.error) < 1e-4:
        evidence = f"Rounding kept the error at {format_number(error, 2)}."
        looser = float(f"{10 * error:.0e}")
        yield _move(settings, "tol", looser, evidence, "Try a looser tolerance.")


def _converging(history: Sequence[Iteration]) -> bool:
    return len(history) <= RECENT or history[-1].mu < 0.5 * history[-RECENT].mu
