"""Figures of the paper's experiments: stored benchmark results, and one small live experiment."""

import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from psipm_core import Settings
from psipm_core.arrays import Floats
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
MAX_FIXED_SHARE = 0.15  # of a run's time, for that run to count in an exponent
MIN_FITTED_SPAN = 10  # the largest size in a fit, over the smallest


def recorded(prefix: str) -> Rows:
    known: dict[str, Rows] = json.loads(FILE.read_text("utf-8"))
    return [row for name, rows in known.items() if name.startswith(prefix) for row in rows]


def density(metric: str = "seconds") -> dict[str, Any]:
    rows = recorded("density")
    return _panels(rows, metric, f"Measured beforehand, on {rows[0]['nodes']:,} nodes.")


@cache
def live_density() -> dict[str, Any]:
    rows = list(against_density("Erdős–Rényi", LIVE_NODES, (4, 8, 16, 32), limit=3))
    caption = f"Timed once, on {LIVE_NODES} nodes, by the computer that prepared this page."
    return _panels(rows, "seconds", caption)


def _panels(rows: Rows, metric: str, caption: str) -> dict[str, Any]:
    if not all(row["answered"] for row in rows):
        caption += " A cross is a run that failed."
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
        layout[f"xaxis{tag}"] |= {"tickvals": ticks, "showticklabels": down == side - 1}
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
            traces.append(
                trace | axes | {"name": name.removeprefix("Paper: "), "showlegend": not index}
            )
    legend = _LEGEND | {"entrywidth": 0.5, "entrywidthmode": "fraction", "font": {"size": 11}}
    layout |= {"annotations": titles, "showlegend": True, "legend": legend}
    layout["margin"] = _MARGIN | {"t": 60}
    return figure_data(
        "Four ways to solve, on four kinds of graph", [FigureFrame([], caption)], traces, **layout
    )


def exponent(rows: Rows, solver: str) -> float:
    """The slope of time against arcs on logarithmic axes, by least squares.

    Only sizes with small fixed costs count. It is NaN if they span less than `MIN_FITTED_SPAN`.
    """
    return float(_fit(fitted_rows(rows, solver), solver)[0])


def fitted_rows(rows: Rows, solver: str) -> Rows:
    """The runs on the sizes at which fixed costs are small. The quickest run bounds those costs."""
    runs = [row for row in rows if row.get(solver)]
    enough = min((row[solver] for row in runs), default=0) / MAX_FIXED_SHARE
    largest_quick = max((row["nodes"] for row in runs if row[solver] < enough), default=0)
    return [row for row in runs if row["nodes"] > largest_quick]


def _fit(rows: Rows, solver: str) -> Floats:
    sizes = [row["nodes"] for row in rows]
    if not sizes or max(sizes) < MIN_FITTED_SPAN * min(sizes):
        return np.full(2, np.nan)
    points = np.log([(row["arcs"], row[solver]) for row in rows])
    return np.polyfit(points[:, 0], points[:, 1], 1)


def growth() -> dict[str, Any]:
    """Time against size. Every point is from one run of the benchmark, so that they compare."""
    rows = recorded("growth")
    traces: list[Trace] = []
    ranges: dict[str, list[str]] = {}  # the solvers that were fitted on each range of sizes
    for solver, name, short_name, colour in (
        ("lemon", "LEMON's network simplex", "LEMON", "@source"),
        ("published", "Published method", "the published method", "@sink"),
        ("ours", "Automatic method", "the automatic method", "@flow"),
    ):
        runs, fitted = [row for row in rows if row.get(solver)], fitted_rows(rows, solver)
        if np.isfinite(fit := _fit(fitted, solver)).all():
            ends = np.array([extreme(row["arcs"] for row in fitted) for extreme in (min, max)])
            trend = line(ends, np.exp(np.polyval(fit, np.log(ends))), colour, width=1.2)
            traces.append(trend | {"showlegend": False})
            low, high = (extreme(row["nodes"] for row in fitted) for extreme in (min, max))
            ranges.setdefault(f"{low:,} to {high:,} nodes", []).append(short_name)
            name += f": exponent {fit[0]:.1f}"
        points = dots([r["arcs"] for r in runs], [r[solver] for r in runs], colour, 8, opacity=0.7)
        traces.append(points | {"name": name, "showlegend": True})
    spans = [f"{span} for {' and '.join(names)}" for span, names in ranges.items()]
    caption = (
        "Measured beforehand. Each line is fitted only on large graphs, where the time to start "
        "does not matter" + (f": {'; '.join(spans)}." if spans else ".")
    )
    return figure_data(
        "Time against size",
        [FigureFrame([], caption)],
        traces,
        xaxis=LOG_AXIS | {"title": {"text": "arcs"}, "dtick": 1},
        yaxis=LOG_AXIS | {"title": {"text": "seconds"}, "dtick": 1},
        showlegend=True,
        legend=_LEGEND | {"y": 1.04},
        margin=_MARGIN,
    )


MEASURED: dict[str, Callable[[], dict[str, Any]]] = {
    "density": density,
    "live-density": live_density,
    "growth": growth,
}
