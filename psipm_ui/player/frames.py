"""Convert a run's iterates (values for each arc) to animation frames (values for each edge)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from psipm_core import Result
from psipm_core.arrays import Bools, Floats
from psipm_core.graphs.graph import Graph
from psipm_ui.player.geometry import reverse_edges

MAX_FRAME_BYTES = 40_000_000  # sent to the browser for one run
# The bits of an edge's state, as web/data/payload.js reads them.
SOME_KEPT, ALL_KEPT, SATURATED, TIGHT = 1, 2, 4, 8


@dataclass(frozen=True, eq=False)
class Frames:
    """Each array has a row for each of `iterations`."""

    iterations: list[int]
    net: NDArray[np.float32]  # from tail to head
    two_way: NDArray[np.float32]  # the flow that runs in both directions, and so is not in `net`
    state: NDArray[np.uint8]
    potential: NDArray[np.float32]


def frames_of(
    graph: Graph, result: Result, tight: Bools | None = None, *, answer_only: bool = False
) -> Frames:
    """As many evenly spaced iterates as `MAX_FRAME_BYTES` allows, including the first and last."""
    max_frames = max(2, MAX_FRAME_BYTES // (9 * graph.edges + 4 * graph.nodes))
    recorded = result.snapshots[-1:] if answer_only else result.snapshots
    count = min(max_frames, len(recorded))
    snapshots = [recorded[round(i)] for i in np.linspace(0, len(recorded) - 1, count)]
    frames = Frames(
        [snapshot.iteration for snapshot in snapshots],
        np.empty((count, graph.edges), np.float32),
        np.empty((count, graph.edges), np.float32),
        np.empty((count, graph.edges), np.uint8),
        np.empty((count, graph.nodes), np.float32),
    )
    reverse = reverse_edges(graph)
    paired = np.flatnonzero(reverse >= 0)
    for row, snapshot in enumerate(snapshots):
        point = result if snapshot.iteration == result.iterations else snapshot
        along, against = graph.each_way(point.flow)
        net, two_way = along - against, np.minimum(along, against).clip(0)
        if point is not result or result.cost is None:  # in a solution, two-way flow is real
            two_way[paired] = np.minimum(along[paired], along[reverse[paired]]).clip(0)
            net[paired] -= two_way[paired]
        frames.net[row], frames.two_way[row] = to_float32(net), to_float32(two_way)
        frames.potential[row] = to_float32(snap_to_zero(point.potential.astype(np.float64)))
        kept = np.add(*graph.each_way(snapshot.kept))
        state = SOME_KEPT * (kept > 0) + ALL_KEPT * (kept == 2 - graph.directed)
        if graph.capacity is not None:
            state += SATURATED * (np.maximum(along, against) >= 0.999 * graph.capacity)
        if tight is not None and point is result:
            state += TIGHT * (np.add(*graph.each_way(tight)) > 0)
        frames.state[row] = state
    return frames


def snap_to_zero(potential: Floats) -> Floats:
    """Set to 0 the potentials that differ from it only by rounding error."""
    return np.where(np.abs(potential) < 1e-12 * np.abs(potential).max(initial=0), 0, potential)


def to_float32(values: Floats) -> NDArray[np.float32]:
    """Convert to single precision. The values of a diverging run are clipped to stay finite."""
    return np.clip(values, -1e37, 1e37).astype(np.float32)
