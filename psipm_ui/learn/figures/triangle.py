"""A figure of three parallel routes: their feasible set is a triangle around the central path."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from psipm_core import InputError, Problem
from psipm_core.arrays import Floats, Ints
from psipm_core.formatting import format_number
from psipm_ui.learn.facts import Run
from psipm_ui.learn.figures.traces import FigureFrame, dots, figure_data, label, path
from psipm_ui.text.escaping import escape_plotly

CORNERS = np.array([[0.5, np.sqrt(3) / 2], [0, 0], [1, 0]])


def triangle(run: Run) -> dict[str, Any]:
    first, lengths = _routes(run.problem)
    flows = np.array([snapshot.flow[first] for snapshot in run.result.snapshots], np.float64)
    points = flows / flows.sum(axis=1, keepdims=True) @ CORNERS
    static_traces = [
        path(CORNERS[[0, 1, 2, 0]], "@edge") | {"fill": "toself", "fillcolor": "@line"},
        path(central_path(lengths) @ CORNERS, "@source", width=3),
        label(0.5, -0.2, "━ the central path", "middle center", "@source"),
        label(0.5, -0.27, "● the iterates", "middle center", "@flow"),
    ]
    places = ("top center", "bottom right", "bottom left")
    for arc, length, (x, y), place in zip(first, lengths, CORNERS, places, strict=True):
        via = escape_plotly(run.scenario.graph.node_name(run.problem.heads[arc]))
        lift = 0.02 if y else -0.02
        static_traces.append(
            label(x, y + lift, f"all by {via}<br>cost {format_number(length)}", place)
        )

    frames = []
    for index, row in enumerate(run.result.history):
        so_far = path(points[: index + 1], "@flow", width=1.5) | {"mode": "lines+markers"}
        caption = "This iterate is feasible: the mass balances at every node."
        if row.primal_residual > 1e-3:
            caption = (
                "This iterate is not feasible: the error in its balance is "
                f"{format_number(row.primal_residual, 2)} times the mass. "
                "The dot shows its three flows, scaled to a total of 1."
            )
        frames.append(
            FigureFrame([so_far, dots(points[index, 0], points[index, 1], "@flow", 15)], caption)
        )
    return figure_data(
        "Every way to share the mass",
        frames,
        static_traces,
        xaxis={"visible": False, "range": [-0.06, 1.06]},
        yaxis={"visible": False, "range": [-0.32, 1.05], "scaleanchor": "x"},
        margin={"l": 4, "r": 4, "t": 4, "b": 4},
    )


def central_path(lengths: Floats) -> Floats:
    """Points of the path as μ falls: the shares μ / (length - y), with y such that they total 1."""
    extra = lengths - lengths.min()

    def shares(mu: float) -> Floats:
        slack = brentq(lambda s: np.sum(mu / (extra + s)) - 1, 0.99 * mu, 3.01 * mu)
        return np.asarray(mu / (extra + slack))

    return np.array([shares(mu) for mu in np.geomspace(1e3, 1e-4, 90) * (extra.max() or 1)])


def _routes(problem: Problem) -> tuple[Ints, Floats]:
    """The first arc of each route, and the route's cost."""
    source, sink = problem.supply.argmax(), problem.supply.argmin()
    first, second = np.flatnonzero(problem.tails == source), np.flatnonzero(problem.heads == sink)
    onward = dict(zip(problem.tails[second].tolist(), problem.costs[second], strict=True))
    if problem.arcs != 6 or len(first) != 3 or set(problem.heads[first].tolist()) != set(onward):
        raise InputError("The triangle needs three one-way routes of two arcs each.")
    return first, problem.costs[first] + [onward[via] for via in problem.heads[first].tolist()]
