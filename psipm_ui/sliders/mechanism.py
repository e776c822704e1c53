"""How ρ, δ and Cₜ act inside a run: the arcs' weights, the eigenvalues and the proximal steps.

A result does not keep these, so the run is repeated. All values are in the solver's units.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.linalg import LinearOperator, eigsh

from psipm_core import Scenario
from psipm_core.arrays import Floats
from psipm_core.linear.laplacian import Laplacian
from psipm_core.solver.trace import StepDetails, watch_steps

MAX_ARCS = 200_000
MAX_EIGENVALUE_NODES = 3000
SHADE_RANGE = (-2, 4)  # the powers of ten of weight/μ that get the lightest and the darkest shade
_BINS = np.arange(-40, 12.1, 0.25)  # the edges of the histogram's bins, as powers of ten


@dataclass(frozen=True, eq=False)
class Mechanism:
    header: dict[str, Any]  # as `web/data/payload.js` documents it
    shades: NDArray[np.uint8]  # a row for each iteration, with each edge's weight from 0 to 255


def mechanism_of(
    scenario: Scenario, iterations: int, stopped: Callable[[], bool] = lambda: False
) -> Mechanism | None:
    """The mechanism of the scenario's run, which took `iterations`. None if it was stopped."""
    graph, problem = scenario.graph, scenario.problem()
    degree = int(np.bincount(np.r_[problem.tails, problem.heads]).max())
    rows: list[dict[str, float]] = []
    histograms, shades = [], []

    def record(step: StepDetails) -> bool:
        threshold = step.threshold if rows else 0.0  # the starting point drops nothing
        powers = np.log10(step.weights).clip(_BINS[0], _BINS[-1])
        dropped = step.weights < threshold
        histograms.append([np.histogram(powers[part], _BINS)[0] for part in (~dropped, dropped)])
        per_arc = np.zeros(problem.arcs)
        per_arc[step.arcs] = step.weights
        per_edge = np.add(*graph.each_way(per_arc[: len(graph.edge_of_arc)]))  # no helper arcs
        shades.append(_shade(per_edge / step.mu))
        row = {
            "threshold": threshold,
            "flow_shift": step.x_shift,
            "potential_shift": step.y_shift,
        }
        if graph.nodes <= MAX_EIGENVALUE_NODES:
            # A Laplacian's least eigenvalue is 0, for a constant vector. So that of L + δI is δ.
            row["least_eigenvalue"] = step.delta
            row["greatest_eigenvalue"] = greatest_eigenvalue(step.full)
            row["eigenvalue_bound"] = step.delta + 2 * degree / step.rho
        rows.append(row)
        return stopped()

    watch_steps(problem, scenario.settings, iterations, record)
    if len(rows) <= iterations:
        return None
    counts = np.array(histograms)
    used = np.flatnonzero(counts.any(axis=(0, 1)))
    counts = counts[:, :, used[0] : used[-1] + 1]
    curves = {name: np.nan_to_num([row[name] for row in rows]).tolist() for name in rows[0]}
    header = {
        "curves": curves,
        "bins": _BINS[used[0] : used[-1] + 2].tolist(),
        "kept": counts[:, 0].tolist(),
        "dropped": counts[:, 1].tolist(),
        "shadeRange": [10.0**power for power in SHADE_RANGE],
    }
    return Mechanism(header, np.array(shades))


def greatest_eigenvalue(matrix: Laplacian) -> float:
    """By the Lanczos method, to about four digits."""
    nodes, scale = matrix.pattern.nodes, matrix.diagonal.max()
    scaled = LinearOperator((nodes, nodes), lambda x: matrix @ x.ravel() / scale, dtype=float)
    start = np.random.default_rng(0).standard_normal(nodes)
    (value,) = eigsh(scaled, 1, which="LA", v0=start, tol=1e-4, return_eigenvectors=False)
    return float(value * scale)


def _shade(relative_weights: Floats) -> NDArray[np.uint8]:
    shades = np.interp(np.log10(relative_weights), SHADE_RANGE, (0, 255))
    return np.nan_to_num(shades).round().astype(np.uint8)
