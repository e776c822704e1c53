"""The part of a payload that the sliders show. `web/data/sliders.js` documents every field."""

from dataclasses import replace
from typing import Any

from psipm_core import Settings, Status
from psipm_core.settings import DECLARED, changed_values
from psipm_ui.sliders.stops import SLIDERS, stops
from psipm_ui.sliders.summary import RunSummary
from psipm_ui.sliders.what_changed import (
    Side,
    cause_of_failure,
    describe_ending,
    has_failed,
    what_changed,
)
from psipm_ui.text.setting_labels import format_in_method
from psipm_ui.workspace.outcome import Outcome, same_problem


def slider_data(outcome: Outcome) -> dict[str, Any]:
    settings = outcome.scenario.settings
    return {
        "method": settings.method,
        "items": [_slider(name, settings) for name in SLIDERS],
        "whatChanged": _sentence(outcome),
        "failed": bool(outcome.result and has_failed(outcome.result.status)),
        "wayBack": way_back(outcome),
    }


def _slider(name: str, settings: Settings) -> dict[str, Any]:
    values = stops(name, settings)
    return {
        "name": name,
        "symbol": DECLARED[name].label,
        "title": SLIDERS[name],
        "help": DECLARED[name].meaning,
        "stops": values,
        "labels": [format_in_method(name, value, settings.method) for value in values],
        "value": getattr(settings, name),
        "defaultValue": getattr(Settings, name),
    }


def _sentence(outcome: Outcome) -> str:
    if (result := outcome.result) is None:
        return ""
    now, previous = Side(outcome.scenario, RunSummary.of(result)), outcome.previous
    sentence = what_changed(Side(previous.scenario, previous.summary), now) if previous else ""
    if not sentence and has_failed(result.status):
        sentence = f"With these settings, {describe_ending(now.run)}."
    return f"{sentence} {cause_of_failure(result, outcome.scenario.settings)}".strip()


def way_back(outcome: Outcome) -> dict[str, Any] | None:
    """After a failure, a button's label and the values that it sets.

    It offers the settings of the previous run if that run solved this problem. Otherwise it offers
    the sliders' defaults, and then the automatic method.
    """
    if not (outcome.result and has_failed(outcome.result.status)):
        return None
    settings, previous = outcome.scenario.settings, outcome.previous
    defaults = replace(settings, **{name: getattr(Settings, name) for name in SLIDERS})
    choices = [("Back to", defaults), ("Try", replace(settings, method="automatic"))]
    if outcome.result.status == Status.TIME_LIMIT:
        choices = [("Back to", replace(settings, time_limit=None))]
    solved = previous and previous.summary.status == Status.OPTIMAL
    if previous and solved and same_problem(previous.scenario, outcome.scenario):
        choices.insert(0, ("Back to", previous.scenario.settings))
    for verb, choice in choices:
        if values := changed_values(choice, settings):
            return {"label": f"{verb} {_describe(values, choice.method)}", "values": values}
    return None


def _describe(values: dict[str, Any], method: str) -> str:
    if values.keys() == {"method"}:
        return f"the {values['method']} method"
    if not values.keys() <= SLIDERS.keys():
        return "no time limit" if values == {"time_limit": None} else "the earlier settings"
    return ", ".join(
        f"{DECLARED[name].label} = {format_in_method(name, value, method)}"
        for name, value in values.items()
    )
