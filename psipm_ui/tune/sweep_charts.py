"""Draw a sweep: a heat map whose cells can be chosen, and curves."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from psipm_core import Settings, Status, Trial
from psipm_core.formatting import duration, short, spoken
from psipm_core.settings import DECLARED
from psipm_ui.display.charts import ALERT, DASHES, LOG, PALETTE, Trace, show_chart
from psipm_ui.player.assets import styles
from psipm_ui.player.component import web_component
from psipm_ui.tune.state import Request
from psipm_ui.workspace.session import kept


class Figure(NamedTuple):
    label: str
    say: Callable[[Any], str]


FIGURES = {
    "iterations": Figure("Iterations", "{:,}".format),
    "seconds": Figure("Time", duration),
    "cg_steps": Figure("CG steps", "{:,}".format),
    "factor_nonzeros": Figure("Factor size", "{:,}".format),
    "edges_kept": Figure("Edges kept", "{:,}".format),
    "error": Figure("Cost error", lambda error: short(error, 1)),
}
ROUNDING = 1e-16  # where a log scale draws an error of 0
LEAST_SPREAD = math.log(2)  # so that timing noise does not use up the whole colour scale


def value_of(trial: Trial | None, figure: str) -> float | None:
    """Only a certified run is ranked by its work. An inaccurate one still has an error."""
    if trial is None or (trial.status != Status.OPTIMAL and figure != "error"):
        return None
    value: float | None = getattr(trial, figure)
    return value


def heat_map(
    request: Request, cells: Mapping[Settings, Trial | None], current: Settings
) -> dict[str, Any]:
    """The data that `web/cells.js` documents."""
    axes, figure = request.axes, request.figure
    floor = {"error": ROUNDING, "seconds": 1e-6}.get(figure, 1)
    logs = {
        cell: math.log(max(value, floor))
        for cell, trial in cells.items()
        if (value := value_of(trial, figure)) is not None
    }
    low, high = min(logs.values(), default=0), max(logs.values(), default=0)

    def drawn(cell: Settings, trial: Trial | None) -> dict[str, Any]:
        text, about = "", "Not run yet."
        if trial:
            value, ending = value_of(trial, figure), spoken(trial.status)
            text = ending if value is None else FIGURES[figure].say(value)
            if value is not None and trial.status != Status.OPTIMAL:
                text += f" {ending}"
            effort = f"{trial.iterations} iterations, {trial.cg_steps:,} CG steps"
            about = f"{effort}, {duration(trial.seconds)}. {trial.message}"
        return {
            "name": ", ".join(f"{DECLARED[n].label} = {short(getattr(cell, n))}" for n in axes),
            "text": text,
            "help": about,
            "state": "done" if cell in logs else "failed" if trial else "pending",
            "shade": (logs.get(cell, low) - low) / max(high - low, LEAST_SPREAD),
            "current": cell == current,
        }

    down = request.down if len(axes) > 1 else None
    return {
        "across": DECLARED[request.across].label,
        "down": DECLARED[down].label if down else "",
        "columns": [short(value) for value in axes[request.across]],
        "rows": [short(value) for value in axes[down]] if down else [""],
        "cells": [drawn(*each) for each in cells.items()],
    }


def show_heat_map(data: dict[str, Any]) -> int | None:
    """Return the number of a cell that has just been chosen."""
    component = web_component("cells.js", styles("cells"))
    choice = component(key="cells", data=data, on_choice_change=lambda: None).get("choice")
    handled: list[Any] = kept("cell choice", lambda: [None])
    if not isinstance(choice, dict) or choice == handled[0]:
        return None
    handled[0], cell = choice, choice.get("cell")
    return cell if type(cell) is int and 0 <= cell < len(data["cells"]) else None


def show_curves(request: Request, cells: Mapping[Settings, Trial | None]) -> None:
    """A curve for each row. Failed runs sit in a strip above, where they cannot look fast."""
    figure, values = request.figure, request.axes[request.across]
    each = list(cells.items())
    traces: list[Trace] = []
    for index in range(len(each) // len(values)):
        row = each[index * len(values) : (index + 1) * len(values)]
        heights = [value_of(trial, figure) for _, trial in row]
        if figure == "error":
            heights = [None if error is None else max(error, ROUNDING) for error in heights]
        down = request.down if len(request.axes) > 1 else None
        name = f"{DECLARED[down].label} = {short(getattr(row[0][0], down))}" if down else ""
        line = {"color": PALETTE[index % len(PALETTE)], "dash": DASHES[index % len(DASHES)]}
        curve = {"x": values, "y": heights, "mode": "lines+markers", "line": line}
        traces.append(curve | {"name": name, "showlegend": bool(down)})
    failed = [(c, t) for c, t in each if t and value_of(t, figure) is None]
    marks = {
        "x": [getattr(cell, request.across) for cell, _ in failed],
        "y": ["failed"] * len(failed),
        "hovertext": [spoken(trial.status) for _, trial in failed],
        "mode": "markers",
        "marker": {"symbol": "x", "size": 10, "color": ALERT},
        "yaxis": "y2",
        "showlegend": False,
    }
    label = "Seconds" if figure == "seconds" else FIGURES[figure].label
    scale = LOG if figure == "error" else {"rangemode": "tozero"}
    show_chart(
        traces + [marks] * bool(failed),
        f"{label} against {DECLARED[request.across].label}",
        380,
        xaxis={**LOG, "title": DECLARED[request.across].label},
        yaxis={**scale, "title": label, "domain": [0, 0.88 if failed else 1]},
        yaxis2={"domain": [0.9, 1], "showgrid": False},
    )
