"""Figures of the paper's experiments: stored benchmark results, and one small live experiment."""

import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from psipm_core import Settings
from psipm_core.tuning.density import FAMILIES, against_density
from psipm_core.tuning.strategies import strategies
from psipm_ui.learn.figures.traces import (
    AXIS,
    LOG_AXIS,
    FigureFrame,
    Trace,
    dots,
    figure_data,
    line,
)

FILE = Path(__file__).parents[1] / "content" / "measured.json"
Rows = list[dict[str, Any]]
_COLOURS = dict(zip(strategies(Settings()), ("@source", "@alert", "@sink", "@flow"), strict=True))
_LEGEND = {"orientation": "h", "y": 1.07, "yanchor": "bottom", "x": -0.1, "font": {"size": 12}}
_MARGIN = {"l": 56, "r": 10, "t": 76, "b": 44}
LIVE_NODES = 500


def recorded(prefix: str) -> Rows:
    known: dict[str, Rows] = json.loads(FILE.read_text("utf-8"))
    return [row for name, rows in known.items() if name.startswith(prefix) for row in rows]


def density(metric: str = "seconds") -> dict[str, Any]:
    rows = recorded("density")
    caption = f"Measured beforehand, on {rows[0]['nodes']:,} nodes. A cross is a run that failed."
    return _panels(rows, metric, caption)


@cache
def live_density() -> dict[str, Any]:
    rows = list(against_density("Erdős–Rényi", LIVE_NODES, (4, 8, 16, 32), limit=3))
    caption = f"Timed once by this server, on {LIVE_NODES} nodes, when this step was first opened."
    return _panels(rows, "seconds", caption)


def _panels(rows: Rows, metric: str, caption: str) -> dict[str, Any]:
    families = [name for name in FAMILIES if any(row["family"] == name for row in rows)]
    side, traces, titles = (2 if len(families) > 1 else 1), [], []
    layout: dict[str, Any] = {}
    for index, family in enumerate(families):
        tag, (down, across) = str(index + 1) * bool(index), divmod(index, side)
        x_domain = [across * 0.56, 1 - (side - 1 - across) * 0.56]
        y_domain = [(side - 1 - down) * 0.58, 1 - down * 0.58]
        ticks = sorted({row["density"] for row in rows})
        x_title = {"text": "arcs per node" * (down == side - 1)}
        layout[f"xaxis{tag}"] = LOG_AXIS | {
            "domain": x_domain,
            "anchor": f"y{tag}",
            "title": x_title,
        }
        layout[f"xaxis{tag}"]["tickvals"] = ticks
        scale = AXIS | (
            {"type": "log", "dtick": 1} if metric == "seconds" else {"rangemode": "tozero"}
        )
        y_title = {"text": metric * (across == 0)}
        layout[f"yaxis{tag}"] = scale | {"domain": y_domain, "anchor": f"x{tag}", "title": y_title}
        place = {
            "xref": "paper",
            "yref": "paper",
            "x": x_domain[0],
            "y": y_domain[1],
            "xanchor": "left",
        }
        titles.append(place | {"text": family, "showarrow": False, "yanchor": "bottom"})
        for name, colour in _COLOURS.items():
            runs = [row for row in rows if (row["family"], row["strategy"]) == (family, name)]
            symbols = ["circle" if run["answered"] else "x" for run in runs]
            x, y = [run["density"] for run in runs], [run[metric] for run in runs]
            trace = dots(x, y, colour, 7, symbol=symbols) | line(x, y, colour)
            axes = {"xaxis": f"x{tag}", "yaxis": f"y{tag}", "mode": "lines+markers"}
            traces.append(trace | axes | {"name": name, "showlegend": not index})
    layout |= {"annotations": titles, "showlegend": True, "legend": _LEGEND, "margin": _MARGIN}
    return figure_data(
        "The strategies against density", [FigureFrame([], caption)], traces, **layout
    )


def exponent(rows: Rows, solver: str) -> float:
    """The slope of time against arcs on logarithmic axes, by least squares."""
    points = np.log([(row["arcs"], row[solver]) for row in rows if row.get(solver)])
    return float(np.polyfit(points[:, 0], points[:, 1], 1)[0])


def growth() -> dict[str, Any]:
    rows = recorded("growth")
    largest = max(row["nodes"] for row in rows)
    large_runs = [r for r in recorded("race") if r["workload"] == "Random" and r["nodes"] > largest]
    rows += [row | {"lemon": None if row["stopped"] else row["lemon"]} for row in large_runs]
    traces: list[Trace] = []
    for solver, name, colour in (
        ("lemon", "LEMON's network simplex", "@source"),
        ("published", "Published method", "@sink"),
        ("ours", "Automatic method", "@flow"),
    ):
        runs = [row for row in rows if row.get(solver)]
        arcs, seconds = np.array([(row["arcs"], row[solver]) for row in runs]).T
        fit = np.polyfit(np.log(arcs), np.log(seconds), 1)
        ends = np.array([arcs.min(), arcs.max()])
        named = {"name": f"{name}: exponent {fit[0]:.2f}", "showlegend": True}
        traces.append(dots(arcs, seconds, colour, 8, opacity=0.7) | named)
        traces.append(line(ends, np.exp(np.polyval(fit, np.log(ends))), colour, width=1.2))
        traces[-1]["showlegend"] = False
    caption = "Measured beforehand, on random graphs with degrees 1 to 10. A dot is one seed."
    if stopped := [row for row in large_runs if row["stopped"]]:
        x, y = [row["arcs"] for row in stopped], [row["lemon"] for row in stopped]
        traces.append(dots(x, y, "@source", 11, symbol="triangle-up") | {"showlegend": False})
        caption += " The triangle is a run of LEMON that was stopped. It is not used in the fit."
    return figure_data(
        "Time against size",
        [FigureFrame([], caption)],
        traces,
        xaxis=LOG_AXIS | {"title": {"text": "arcs"}, "dtick": 1},
        yaxis=LOG_AXIS | {"title": {"text": "seconds"}, "dtick": 1},
        showlegend=True,
        legend=_LEGEND | {"y": 1},
        margin=_MARGIN,
    )


MEASURED: dict[str, Callable[[], dict[str, Any]]] = {
    "density": density,
    "live-density": live_density,
    "growth": growth,
}
