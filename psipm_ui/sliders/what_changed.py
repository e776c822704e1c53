"""The sentence that says what the last change did, from the runs before and after it."""

from typing import NamedTuple

from psipm_core import Result, Scenario, Settings, Status, diagnose
from psipm_core.formatting import counted, format_cost, format_number
from psipm_core.settings import DECLARED, changed_values
from psipm_ui.sliders.stops import SLIDERS
from psipm_ui.sliders.summary import RunSummary
from psipm_ui.text.setting_labels import format_in_method

NOTICEABLE = 0.03  # a smaller relative change of the factor or the CG steps is not mentioned
MAX_LISTED_SETTINGS = 3
_FACTOR_SETTINGS = {"c_t", "method", "linear_solver", "drop_tol"}
_ENDINGS = {
    Status.INACCURATE: "ends after {} with an inaccurate answer",
    Status.INFEASIBLE: "finds that the mass cannot all be moved",
    Status.UNBOUNDED: "finds that the cost has no minimum",
    Status.ITERATION_LIMIT: "reaches its limit of {} with no answer",
    Status.TIME_LIMIT: "reaches its time limit after {} with no answer",
    Status.STALLED: "stalls after {} with no answer",
    Status.CANCELLED: "was cancelled after {}",
}
# By the setting that made a run fail, and whether that setting is too large.
_CAUSES = {
    ("rho", True): "ρ is too large: it keeps the flow from moving.",
    ("delta", True): "δ is too large: it keeps the potentials from moving.",
    ("delta", False): "δ is too small: the Newton matrix is almost singular.",
    ("c_t", True): "Without the dropped edges, the Newton steps are too inexact.",
}


class Side(NamedTuple):
    """A scenario and its run, on one side of a change."""

    scenario: Scenario
    run: RunSummary


def what_changed(before: Side, after: Side) -> str:
    """Such as "Cₜ 0.4 → 10: the factor is 31% smaller, but …". Empty if nothing was changed."""
    changes = _changes(before.scenario, after.scenario)
    if not changes:
        return ""
    was, now = before.run, after.run
    if now.status != Status.OPTIMAL:
        earlier = f" Before, it took {was.iterations}." * has_failed(now.status)
        effect = f"{describe_ending(now)}.{earlier * (was.status == Status.OPTIMAL)}"
    elif was.status != Status.OPTIMAL:
        effect = f"the run now finds the optimum, in {counted(now.iterations, 'iteration')}."
    else:
        effect = f"{_compare(before, after)}."
    return f"{changes}: {effect}"


def describe_ending(run: RunSummary) -> str:
    """How a run ends that is not optimal."""
    return f"the run {_ENDINGS[run.status].format(counted(run.iterations, 'iteration'))}"


def cause_of_failure(result: Result, settings: Settings) -> str:
    """Why a slider's value made the run fail. Empty if the diagnosis blames no slider."""
    for advice in diagnose(result, settings) if has_failed(result.status) else ():
        if (name := advice.parameter) in SLIDERS:
            too_large = getattr(advice.settings, name) < getattr(settings, name)
            return _CAUSES.get((name, too_large), advice.evidence)
    return ""


def has_failed(status: Status) -> bool:
    """Whether other settings could have given a certified answer."""
    return status in (Status.INACCURATE, Status.ITERATION_LIMIT, Status.STALLED, Status.TIME_LIMIT)


def _changes(before: Scenario, after: Scenario) -> str:
    names = list(changed_values(after.settings, before.settings))
    parts = [
        f"{DECLARED[name].label} {_value(name, before.settings)} → {_value(name, after.settings)}"
        for name in names
    ]
    if len(parts) > MAX_LISTED_SETTINGS:
        parts = [f"{len(parts)} settings changed"]
    if before.edits != after.edits:
        parts.append("the graph changed" if parts else "The graph changed")
    elif any(getattr(before, n) != getattr(after, n) for n in ("mass", "normalize", "partial")):
        parts.append("the mass changed" if parts else "The mass changed")
    return ", ".join(parts)


def _value(name: str, settings: Settings) -> str:
    return format_in_method(name, getattr(settings, name), settings.method)


def _compare(before: Side, after: Side) -> str:
    """Compare two optimal runs. "But" joins a gain with a loss."""
    was, now = before.run, after.run
    iterations = f"the run still takes {counted(now.iterations, 'iteration')}"
    if now.iterations != was.iterations:
        iterations = (
            f"the run takes {counted(now.iterations, 'iteration')} instead of {was.iterations}"
        )
    if was.cg_steps and _differ(was.cg_steps, now.cg_steps):
        iterations += f", with {counted(now.cg_steps, 'CG step')} instead of {was.cg_steps:,}"

    old, new = format_cost(was.cost or 0), format_cost(now.cost or 0)
    changed = changed_values(after.scenario.settings, before.scenario.settings)
    if not changed:
        cost = f"is still {new}" if old == new else f"goes from {old} to {new}"
        name = after.scenario.figure_name.replace("Cost", "the cost")
        return f"{name} {cost}, in {counted(now.iterations, 'iteration')}"
    if not (changed.keys() & _FACTOR_SETTINGS and was.factor_size and now.factor_size):
        return iterations
    if not _differ(was.factor_size, now.factor_size):
        return f"the factor keeps about its size, and {iterations}"
    trade_off = (now.factor_size - was.factor_size) * (now.iterations - was.iterations) < 0
    size = _relative_size(now.factor_size / was.factor_size)
    return f"the factor is {size}, {'but' if trade_off else 'and'} {iterations}"


def _differ(old: float, new: float) -> bool:
    return abs(new - old) > NOTICEABLE * old


def _relative_size(ratio: float) -> str:
    if ratio >= 2:
        return f"{format_number(ratio, 2)} times as large"
    if ratio <= 0.2:
        return f"{format_number(1 / ratio, 2)} times smaller"
    return f"{abs(ratio - 1):.0%} {'larger' if ratio > 1 else 'smaller'}"
