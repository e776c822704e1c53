"""Build the data of a lesson's figure from Plotly traces.

A colour such as "@flow" names a colour of the player's theme, and is resolved in the browser.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from psipm_core.arrays import Floats

Trace = dict[str, Any]
AXIS = {"gridcolor": "@line", "zeroline": False, "automargin": False}
LOG_AXIS = AXIS | {"type": "log", "exponentformat": "power"}
MARGIN = {"l": 62, "r": 10, "t": 8, "b": 44}


class FigureFrame(NamedTuple):
    """The part of a figure that changes with the iteration."""

    traces: list[Trace]
    caption: str


def figure_data(
    title: str, frames: list[FigureFrame], static_traces: list[Trace] | None = None, **layout: Any
) -> dict[str, Any]:
    return {
        "title": title,
        "layout": {"margin": MARGIN} | layout,
        "backdrop": static_traces or [],
        "frames": [frame._asdict() for frame in frames],
    }


def json_numbers(values: ArrayLike) -> list[float]:
    """Make values finite and round them to four digits, which is enough for a chart."""
    finite = np.nan_to_num(np.asarray(values, np.float64), posinf=1e300, neginf=-1e300)
    return [float(f"{value:.4g}") for value in finite.ravel()]


def line(x: ArrayLike, y: ArrayLike, colour: str, **style: Any) -> Trace:
    return {
        "x": json_numbers(x),
        "y": json_numbers(y),
        "mode": "lines",
        "line": {"color": colour, **style},
    }


def path(points: Floats, colour: str, **style: Any) -> Trace:
    """A line through rows of x and y."""
    return line(points[:, 0], points[:, 1], colour, **style)


def dots(x: ArrayLike, y: ArrayLike, colour: str, size: float, **style: Any) -> Trace:
    marker = {"color": colour, "size": size, **style}
    return {"x": json_numbers(x), "y": json_numbers(y), "mode": "markers", "marker": marker}


def label(x: float, y: float, text: str, position: str, colour: str = "@text") -> Trace:
    words = {"text": [text], "textposition": position, "textfont": {"color": colour}}
    return {
        "x": json_numbers(x),
        "y": json_numbers(y),
        "mode": "text",
        "cliponaxis": False,
        **words,
    }
