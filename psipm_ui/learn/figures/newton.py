"""The Newton matrix: its entries, its factor, its spectrum and its weights."""

from typing import Any

import numpy as np

from psipm_core import InputError
from psipm_core.formatting import counted, short
from psipm_ui.learn.dense_matrices import dense, factor_pattern, spectrum_of
from psipm_ui.learn.facts import Run
from psipm_ui.learn.figures.traces import AXIS, LOG_AXIS, Frame, dots, exhibit, label, line, listed
from psipm_ui.text.escaping import plain

MOST_WRITTEN = 8  # nodes
BINS = 44


def entries(run: Run) -> dict[str, Any]:
    nodes = run.problem.nodes
    if nodes > MOST_WRITTEN:
        raise InputError(f"The matrix's entries can be written out for {MOST_WRITTEN} nodes.")
    frames = []
    for inside in run.insides:
        matrix = dense(inside.full)
        size = np.log10(np.maximum(np.abs(matrix), 1e-300))
        trace = {
            "type": "heatmap",
            "z": [listed(row) for row in np.clip(size, -3, 4)],
            "text": [[short(value, 2) if value else "" for value in row] for row in matrix],
            "texttemplate": "%{text}",
            "textfont": {"color": "@ink"},
            "colorscale": [[0, "@paper"], [1, "@haze"]],
            "zmin": -4,
            "zmax": 4,
            "showscale": False,
            "xgap": 2,
            "ygap": 2,
        }
        caption = (
            "Off the diagonal stands minus the conductance of each edge. Each row adds up to "
            f"δ = {short(inside.delta)}, a small leak to the ground."
        )
        frames.append(Frame([trace], caption))
    names = [plain(run.scenario.graph.node_name(node)) for node in range(nodes)]
    axis = {"tickvals": list(range(nodes)), "ticktext": names, "showgrid": False, "zeroline": False}
    return exhibit(
        "The Newton matrix",
        frames,
        xaxis=axis | {"side": "top", "constrain": "domain"},
        yaxis=axis | {"autorange": "reversed", "scaleanchor": "x", "constrain": "domain"},
        margin={"l": 24, "r": 4, "t": 24, "b": 4},
    )


def factor(run: Run) -> dict[str, Any]:
    nodes = run.problem.nodes
    size, below = max(2, 230 / nodes), 1.12 * nodes

    def spy(pattern: Any, colour: str, drop: float) -> dict[str, Any]:
        rows, columns = np.nonzero(pattern)
        return dots(columns, rows + drop, colour, size, symbol="square")

    frames = []
    for inside in run.insides:
        found = factor_pattern(inside.sparse)
        traces = [
            spy(found.matrix, "@flow", 0),
            spy(found.factor & found.matrix, "@flow", below),
            spy(found.factor & ~found.matrix, "@source", below),
        ]
        edges = counted(np.count_nonzero(inside.sparse.weights), "edge")
        caption = (
            f"The matrix has {edges}. Its Cholesky factor has those, and {found.fill_count} more "
            "entries of fill, in orange. The nodes are in minimum-degree order."
        )
        frames.append(Frame(traces, caption))
    x, y = np.array([[0, 1, 1, 0, 0], [0, 0, 1, 1, 0]]) * (nodes + 1) - 1
    backdrop = [line(x, y + drop, "@edge", width=1) for drop in (0, below)]
    backdrop += [
        label(nodes + 1, nodes / 2 + drop, name, "middle right")
        for drop, name in ((0, "matrix"), (below, "factor"))
    ]
    return exhibit(
        "Where the non-zeros are",
        frames,
        backdrop,
        xaxis={"visible": False, "range": [-2, 1.25 * nodes]},
        yaxis={"visible": False, "range": [nodes + below + 1, -2], "scaleanchor": "x"},
        margin={"l": 4, "r": 4, "t": 4, "b": 4},
    )


def spectrum(run: Run) -> dict[str, Any]:
    insides, problem = run.insides, run.problem
    degree = np.bincount(np.r_[problem.tails, problem.heads]).max()
    values = np.array([spectrum_of(inside.full) for inside in insides])
    floor = np.array([inside.delta for inside in insides])
    ceiling = floor + 2 * degree / np.array([inside.rho for inside in insides])
    steps = np.arange(len(insides))
    backdrop = [
        dots(np.repeat(steps, problem.nodes), values, "@edge", 4),
        line(steps, ceiling, "@source", dash="dash", shape="hvh"),
        line(steps, floor, "@sink", dash="dash", shape="hvh"),
        label(0, ceiling[0], "δ + 2·degree / ρ", "top right", "@source"),
        label(0, floor[0] / 1.5, "δ", "bottom right", "@sink"),
    ]
    frames = [
        Frame(
            [dots(np.full(len(row), index), row, "@flow", 8)],
            f"The eigenvalues run from {short(row[0], 2)} to {short(row[-1], 2)}, so the condition "
            f"number is {short(row[-1] / row[0], 2)}. The bounds allow "
            f"{short(ceiling[index] / floor[index], 2)}.",
        )
        for index, row in enumerate(values)
    ]
    span = listed([np.log10(floor.min()) - 1.2, np.log10(ceiling.max()) + 1.2])
    return exhibit(
        "The Newton matrix's eigenvalues",
        frames,
        backdrop,
        xaxis=AXIS | {"title": {"text": "iteration"}, "showgrid": False},
        yaxis=LOG_AXIS | {"range": span},
    )


def weights(run: Run) -> dict[str, Any]:
    logs = np.log10(np.maximum([inside.weights for inside in run.insides], 1e-300))
    edges = np.linspace(logs.min() - 0.5, logs.max() + 0.5, BINS + 1)
    middles, width = listed((edges[1:] + edges[:-1]) / 2), float(edges[1] - edges[0])
    tallest = max(np.histogram(row, edges)[0].max() for row in logs[len(logs) // 2 :])
    top = 1.25 * float(tallest)
    frames = []
    for index, (inside, row) in enumerate(zip(run.insides, logs, strict=True)):
        dropped = (inside.weights < inside.threshold) & bool(index)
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
        if inside.threshold:
            at = float(np.log10(inside.threshold))
            traces.append(line([at, at], [0, top], "@ink", dash="dash", width=1.5))
            traces.append(label(at, 0.97 * top, " threshold", "middle right"))
        caption = (
            f"{dropped.sum():,} of {len(row):,} arcs are dropped, in amber. The threshold, about "
            f"Cₜ·μ, is {short(inside.threshold, 2)}."
        )
        frames.append(Frame(traces, caption))
    stride = max(1, round((edges[-1] - edges[0]) / 6))
    powers = list(range(int(edges[0]), int(edges[-1]) + 1, stride))
    ticks = {"tickvals": powers, "ticktext": [f"10<sup>{power}</sup>" for power in powers]}
    return exhibit(
        "The arcs' weights",
        frames,
        barmode="stack",
        xaxis=AXIS | ticks | {"title": {"text": "weight"}, "range": listed(edges[[0, -1]])},
        yaxis=AXIS | {"title": {"text": "arcs"}, "range": [0, top]},
    )
