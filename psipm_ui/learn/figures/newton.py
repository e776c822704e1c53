"""Figures of the Newton matrix: its entries, its factor, its eigenvalues and its arc weights."""

from typing import Any

import numpy as np

from psipm_core import InputError
from psipm_core.formatting import counted, format_number
from psipm_ui.learn.dense_matrices import dense, factor_pattern, spectrum_of
from psipm_ui.learn.facts import Run
from psipm_ui.learn.figures.traces import (
    AXIS,
    LOG_AXIS,
    FigureFrame,
    dots,
    figure_data,
    json_numbers,
    label,
    line,
)
from psipm_ui.text.escaping import escape_plotly

MAX_WRITTEN_NODES = 8
BINS = 44


def entries(run: Run) -> dict[str, Any]:
    nodes = run.problem.nodes
    if nodes > MAX_WRITTEN_NODES:
        raise InputError(f"The matrix's entries can be written out for {MAX_WRITTEN_NODES} nodes.")
    frames = []
    for system in run.newton_systems:
        matrix = dense(system.full)
        size = np.log10(np.maximum(np.abs(matrix), 1e-300))
        trace = {
            "type": "heatmap",
            "z": [json_numbers(row) for row in np.clip(size, -3, 4)],
            "text": [[format_number(value, 2) if value else "" for value in row] for row in matrix],
            "texttemplate": "%{text}",
            "textfont": {"color": "@text"},
            "colorscale": [[0, "@background"], [1, "@twoWayFlow"]],
            "zmin": -4,
            "zmax": 4,
            "showscale": False,
            "xgap": 2,
            "ygap": 2,
        }
        caption = (
            "Each entry off the diagonal is minus the conductance of an edge. Each row adds up to "
            f"δ = {format_number(system.delta)}, like a weak connection to the ground."
        )
        frames.append(FigureFrame([trace], caption))
    names = [escape_plotly(run.scenario.graph.node_name(node)) for node in range(nodes)]
    axis = {"tickvals": list(range(nodes)), "ticktext": names, "showgrid": False, "zeroline": False}
    return figure_data(
        "The Newton matrix",
        frames,
        xaxis=axis | {"side": "top", "constrain": "domain"},
        yaxis=axis | {"autorange": "reversed", "scaleanchor": "x", "constrain": "domain"},
        margin={"l": 24, "r": 4, "t": 24, "b": 4},
    )


def factor(run: Run) -> dict[str, Any]:
    nodes = run.problem.nodes
    size, below = max(2, 230 / nodes), 1.12 * nodes

    def spy(pattern: Any, colour: str, y_offset: float) -> dict[str, Any]:
        rows, columns = np.nonzero(pattern)
        return dots(columns, rows + y_offset, colour, size, symbol="square")

    frames = []
    for system in run.newton_systems:
        found = factor_pattern(system.sparse)
        traces = [
            spy(found.matrix, "@flow", 0),
            spy(found.factor & found.matrix, "@flow", below),
            spy(found.factor & ~found.matrix, "@source", below),
        ]
        edges = counted(np.count_nonzero(system.sparse.weights), "edge")
        caption = (
            f"The factor has {found.factor.sum():,} entries: one for each of {nodes} nodes and "
            f"{edges}, and {found.fill_count:,} of fill, in orange. The nodes are ordered to keep "
            "the fill small."
        )
        frames.append(FigureFrame(traces, caption))
    x, y = np.array([[0, 1, 1, 0, 0], [0, 0, 1, 1, 0]]) * (nodes + 1) - 1
    static_traces = [line(x, y + y_offset, "@edge", width=1) for y_offset in (0, below)]
    static_traces += [
        label(nodes + 1, nodes / 2 + y_offset, name, "middle right")
        for y_offset, name in ((0, "matrix"), (below, "factor"))
    ]
    return figure_data(
        "Where the non-zeros are",
        frames,
        static_traces,
        xaxis={"visible": False, "range": [-2, 1.25 * nodes]},
        yaxis={"visible": False, "range": [nodes + below + 1, -2], "scaleanchor": "x"},
        margin={"l": 4, "r": 4, "t": 4, "b": 4},
    )


def spectrum(run: Run) -> dict[str, Any]:
    newton_systems, problem = run.newton_systems, run.problem
    degree = np.bincount(np.r_[problem.tails, problem.heads]).max()
    values = np.array([spectrum_of(system.full) for system in newton_systems])
    floor = np.array([system.delta for system in newton_systems])
    ceiling = floor + 2 * degree / np.array([system.rho for system in newton_systems])
    steps = np.arange(len(newton_systems))
    static_traces = [
        dots(np.repeat(steps, problem.nodes), values, "@edge", 4),
        line(steps, ceiling, "@source", dash="dash", shape="hvh"),
        line(steps, floor, "@sink", dash="dash", shape="hvh"),
        label(0, ceiling[0], "δ + 2d/ρ", "top right", "@source"),
        label(0, floor[0] / 1.5, "δ", "bottom right", "@sink"),
    ]
    frames = [
        FigureFrame(
            [dots(np.full(len(row), index), row, "@flow", 8)],
            f"The eigenvalues range from {format_number(row[0], 2)} to "
            f"{format_number(row[-1], 2)}, so the condition "
            f"number is {format_number(row[-1] / row[0], 2)}. The bounds allow "
            f"{format_number(ceiling[index] / floor[index], 2)}.",
        )
        for index, row in enumerate(values)
    ]
    span = json_numbers([np.log10(floor.min()) - 1.2, np.log10(ceiling.max()) + 1.2])
    return figure_data(
        "The Newton matrix's eigenvalues",
        frames,
        static_traces,
        xaxis=AXIS | {"title": {"text": "iteration"}, "showgrid": False},
        yaxis=LOG_AXIS | {"range": span},
    )


def weights(run: Run) -> dict[str, Any]:
    logs = np.log10(np.maximum([system.weights for system in run.newton_systems], 1e-300))
    edges = np.linspace(logs.min() - 0.5, logs.max() + 0.5, BINS + 1)
    middles, width = json_numbers((edges[1:] + edges[:-1]) / 2), float(edges[1] - edges[0])
    tallest = max(np.histogram(row, edges)[0].max() for row in logs[len(logs) // 2 :])
    top = 1.25 * float(tallest)
    frames = []
    for index, (system, row) in enumerate(zip(run.newton_systems, logs, strict=True)):
        dropped = (system.weights < system.threshold) & bool(index)
        traces: list[dict[str, Any]] = [
            {
                "type": "bar",
                "x": middles,
                "y": np.histogram(row[part], edges)[0].tolist(),
                "width": width,
                "marker": {"color": colour},
            }
            for part, colour in ((dropped, "@amber"), (~dropped, "@flow"))
        ]
        if system.threshold:
            at = float(np.log10(system.threshold))
            traces.append(line([at, at], [0, top], "@text", dash="dash", width=1.5))
            traces.append(label(at, 0.97 * top, " threshold", "middle right"))
        caption = (
            f"{dropped.sum():,} of {len(row):,} arcs are dropped, in amber. The threshold, about "
            f"Cₜ·μ, is {format_number(system.threshold, 2)}."
        )
        frames.append(FigureFrame(traces, caption))
    stride = max(1, round((edges[-1] - edges[0]) / 4))
    powers = list(range(int(edges[0]), int(edges[-1]) + 1, stride))
    ticks = {"tickvals": powers, "ticktext": [f"10<sup>{power}</sup>" for power in powers]}
    return figure_data(
        "The arcs' weights",
        frames,
        barmode="stack",
        xaxis=AXIS | ticks | {"title": {"text": "weight"}, "range": json_numbers(edges[[0, -1]])},
        yaxis=AXIS | {"title": {"text": "arcs"}, "range": [0, top]},
    )
