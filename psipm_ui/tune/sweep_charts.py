"""Draw a sweep's results as a clickable heat map and as curves."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from psipm_core import Settings, Status, Trial
from psipm_core.formatting import duration, format_identifier, format_number
from psipm_core.settings import DECLARED
from psipm_ui.display.charts import ALERT, DASHES, LOG_AXIS, PALETTE, Trace, show_chart
from psipm_ui.player.assets import styles
from psipm_ui.player.component import web_component
from psipm_ui.tune.state import SweepOptions
from psipm_ui.workspace.session import session_value


class Metric(NamedTuple):
    """A number that is measured for each run: its label, and how to format a value."""

    label: str
    to_text: Callable[[Any], str]


METRICS = {
    "iterations": Metric("Iterations", "{:,}".format),
    "seconds": Metric("Time", duration),
    "cg_steps": Metric("CG steps", "{:,}".format),
    "factor_nonzeros": Metric("Factor size", "{:,}".format),
    "edges_kept": Metric("Edges kept", "{:,}".format),
    "error": Metric("Cost error", lambda error: format_number(error, 1)),
}
ERROR_FLOOR = 1e-16  # where a log scale draws an error of 0
MIN_LOG_RANGE = math.log(2)  # so that timing noise does not use up the whole colour scale


def value_of(trial: Trial | None, metric: str) -> float | None:
    """A trial's value of `metric`. A run that is not optimal has only the metric "error"."""
    if trial is None or (trial.status != Status.OPTIMAL and metric != "error"):
        return None
    value: float | None = getattr(trial, metric)
    return value


def heat_map(
    options: SweepOptions, cells: Mapping[Settings, Trial | None], current: Settings
) -> dict[str, Any]:
    """The data that `web/charts/sweep-heatmap.js` documents."""
    axes, metric = options.axes, options.metric
    floor = {"error": ERROR_FLOOR, "seconds": 1e-6}.get(metric, 1)
    logs = {
        cell: math.log(max(value, floor))
        for cell, trial in cells.items()
        if (value := value_of(trial, metric)) is not None
    }
    low, high = min(logs.values(), default=0), max(logs.values(), default=0)

    def cell_data(cell: Settings, trial: Trial | None) -> dict[str, Any]:
        text, about = "", "Not run yet."
        if trial:
            value, status = value_of(trial, metric), format_identifier(trial.status)
            text = status if value is None else METRICS[metric].to_text(value)
            if value is not None and trial.status != Status.OPTIMAL:
                text += f" {status}"
            effort = f"{trial.iterations} iterations, {trial.cg_steps:,} CG steps"
            about = f"{effort}, {duration(trial.seconds)}. {trial.message}"
        return {
            "name": ", ".join(
                f"{DECLARED[n].label} = {format_number(getattr(cell, n))}" for n in axes
            ),
            "text": text,
            "help": about,
            "state": "done" if cell in logs else "failed" if trial else "pending",
            "shade": (logs.get(cell, low) - low) / max(high - low, MIN_LOG_RANGE),
            "current": cell == current,
        }

    down = options.down if len(axes) > 1 else None
    return {
        "across": DECLARED[options.across].label,
        "down": DECLARED[down].label if down else "",
        "columns": [format_number(value) for value in axes[options.across]],
        "rows": [format_number(value) for value in axes[down]] if down else [""],
        "cells": [cell_data(*each) for each in cells.items()],
    }


def show_heat_map(data: dict[str, Any]) -> int | None:
    """Return the number of a cell that has just been chosen."""
    component = web_component("charts/sweep-heatmap.js", styles("sweep-heatmap"))
    choice = component(key="cells", data=data, on_choice_change=lambda: None).get("choice")
    handled: list[Any] = session_value("cell choice", lambda: [None])
    if not isinstance(choice, dict) or choice == handled[0]:
        return None
    handled[0], cell = choice, choice.get("cell")
    return cell if type(cell) is int and 0 <= cell < len(data["cells"]) else None


def show_curves(options: SweepOptions, cells: Mapping[Settings, Trial | None]) -> None:
    """Draw a curve for each row. Failed runs go in a strip above, so that they do not look fast."""
    metric, values = options.metric, options.axes[options.across]
    each = list(cells.items())
    traces: list[Trace] = []
    for index in range(len(each) // len(values)):
        row = each[index * len(values) : (index + 1) * len(values)]
        heights = [value_of(trial, metric) for _, trial in row]
        if metric == "error":
            heights = [None if error is None else max(error, ERROR_FLOOR) for error in heights]
        down = options.down if len(options.axes) > 1 else None
        name = f"{DECLARED[down].label} = {format_number(getattr(row[0][0], down))}" if down else ""
        line = {"color": PALETTE[index % len(PALETTE)], "dash": DASHES[index % len(DASHES)]}
        curve = {"x": values, "y": heights, "mode": "lines+markers", "line": line}
        traces.append(curve | {"name": name, "showlegend": bool(down)})
    failed = [(c, t) for c, t in each if t and value_of(t, metric) is None]
    marks = {
        "x": [getattr(cell, options.across) for cell, _ in failed],
        "y": ["failed"] * len(failed),
        "hovertext": [format_identifier(trial.status) for _, trial in failed],
        "mode": "markers",
        "marker": {"symbol": "x", "size": 10, "color": ALERT},
        "yaxis": "y2",
        "showlegend": False,
    }
    label = "Seconds" if metric == "seconds" else METRICS[metric].label
    scale = LOG_AXIS if metric == "error" else {"rangemode": "tozero"}
    show_chart(
        traces + [marks] * bool(failed),
        f"{label} against {DECLARED[options.across].label}",
        380,
        xaxis={**LOG_AXIS, "title": DECLARED[options.across].label},
        yaxis={**scale, "title": label, "domain": [0, 0.88 if failed else 1]},
        yaxis2={"domain": [0.9, 1], "showgrid": False},
    )
