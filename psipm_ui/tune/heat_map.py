"""Show a sweep's heat map, whose cells can be chosen."""

import itertools
from collections.abc import Mapping, Sequence
from typing import Any

from psipm_core import Trial
from psipm_core.formatting import counted, duration
from psipm_core.tuning.reports.figure import Cell, HeatMap
from psipm_core.tuning.reports.labels import point_label
from psipm_core.tuning.reports.views import Axes
from psipm_ui.player.assets import styles
from psipm_ui.player.component import web_component
from psipm_ui.workspace.session import session_value

MAX_RUNS_IN_HELP = 8


def heat_map_data(
    figure: HeatMap,
    axes: Axes,
    runs: Mapping[tuple[Any, ...], Sequence[Trial]],
    current: Sequence[bool],
) -> dict[str, Any]:
    """The data that `web/charts/sweep-heatmap.js` documents. `runs` go by the values of `axes`."""
    places = itertools.product(*axes.values())
    cells = [
        {
            "name": point_label(zip(axes, place, strict=True)),
            "text": cell.text,
            "detail": cell.detail,
            "help": "\n".join(map(_about, runs.get(place, ())[:MAX_RUNS_IN_HELP])),
            "state": _state(cell),
            "shade": cell.shade or 0,
            "current": is_current,
        }
        for place, cell, is_current in zip(places, figure.cells, current, strict=True)
    ]
    labels = {name: getattr(figure, name) for name in ("across", "down", "columns", "rows")}
    return labels | {"cells": cells}


def _state(cell: Cell) -> str:
    if cell.summary is None:
        return "pending"
    if cell.shade is None:
        return "failed"
    return "uncertified" if cell.summary.failure else "done"


def _about(trial: Trial) -> str:
    about = trial.instance
    name = f"Seed {about.seed}" if about.family else about.file or "The run"
    effort = f"{counted(trial.iterations, 'iteration')}, {counted(trial.cg_steps, 'CG step')}"
    return f"{name}: {effort}, {duration(trial.seconds)}. {trial.message}"


def show_heat_map(data: dict[str, Any]) -> int | None:
    """Return the number of a cell that has just been chosen."""
    component = web_component("charts/sweep-heatmap.js", styles("sweep-heatmap"))
    choice = component(key="cells", data=data, on_choice_change=lambda: None).get("choice")
    handled: list[Any] = session_value("cell choice", lambda: [None])
    if not isinstance(choice, dict) or choice == handled[0]:
        return None
    handled[0], cell = choice, choice.get("cell")
    return cell if type(cell) is int and 0 <= cell < len(data["cells"]) else None
