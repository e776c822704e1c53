"""The arrays for drawing a graph that do not depend on the flow: positions, offsets and shades."""

import zlib
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from psipm_core import Scenario
from psipm_core.arrays import Floats
from psipm_core.graphs.graph import Graph
from psipm_core.plans.shipments import site_names

Arrays = dict[str, NDArray[np.generic]]
MAX_LABELLED_EDGES = 32  # up to this many, the stage labels each edge with its cost


class StageCoordinates(NamedTuple):
    """Converts between a graph's coordinates and those of the stage.

    On the stage, the unedited graph (`first`) spans 0 to 1, so single precision is accurate enough.
    """

    first: Graph
    corner: Floats
    size: float

    @classmethod
    def of(cls, first: Graph) -> "StageCoordinates":
        if not first.nodes:
            return cls(first, np.zeros(2), 10.0)
        points = first.positions
        return cls(first, points.min(axis=0), float(np.ptp(points, axis=0).max()) or 1.0)

    def points(self, graph: Graph) -> Floats:
        given = graph.coordinates
        if given is None:
            return (self.first.positions - self.corner) / self.size
        return self.project(given)

    def project(self, coordinates: Floats) -> Floats:
        return (self.first.projection.project(coordinates) - self.corner) / self.size

    def coordinates(self, x: float, y: float) -> tuple[float, float]:
        """Convert a point of the stage to the graph's units, and round it."""
        flat = self.corner + self.size * np.array([x, y], np.float64)
        digits = 5 - int(np.floor(np.log10(self.size)))
        x, y = float(flat[0]) / self.first.projection.x_scale, float(flat[1])
        return round(x - 360 * (self.first.geographic and x > 180), digits), round(y, digits)


@lru_cache(maxsize=8)
def origin_key(first: Graph) -> str:
    """A key that is equal for graphs whose nodes had the same positions before any edit."""
    return f"{first.nodes}-{zlib.crc32(first.positions.tobytes()):x}"


def graph_key(scenario: Scenario) -> str:
    """A key that stays the same for as long as nodes and edges keep their numbers."""
    first = scenario.first_graph
    deletions = [edit for edit in scenario.edits if edit[0].startswith("delete")]
    return f"{origin_key(first)}-{first.edges}-{zlib.crc32(repr(deletions).encode()):x}"


def stage_names(scenario: Scenario) -> list[str] | None:
    """The names of the nodes, except that a node with listed sites has the names of its sites."""
    names = node_names(scenario.graph)
    if not scenario.site_list:
        return names
    sites = site_names(scenario)
    return [sites.get(node, name) for node, name in enumerate(names or scenario.graph.ids)]


@lru_cache(maxsize=4)
def node_names(graph: Graph) -> list[str] | None:
    """The name of each node, or None if every node is named by its number."""
    names = [graph.node_name(node) for node in range(graph.nodes)]
    return None if all(name == str(node) for node, name in enumerate(names)) else names


@lru_cache(maxsize=4)
def graph_arrays(graph: Graph, first: Graph) -> Arrays:
    points = StageCoordinates.of(first).points(graph)
    arrays: Arrays = {
        "x": points[:, 0].astype(np.float32),
        "y": points[:, 1].astype(np.float32),
        "tails": graph.tails.astype(np.int32),
        "heads": graph.heads.astype(np.int32),
        "costs": graph.costs,
        "directed": graph.directed.astype(np.uint8),
        "closed": np.asarray([] if graph.closed is None else graph.closed, np.uint8),
        "lanes": _parallel_offsets(graph),
        "twins": reverse_edges(graph),
        "relief": _cost_shades(graph, points),
    }
    for name, bound in (("lower", graph.lower), ("capacity", graph.capacity)):
        arrays[name] = bound if bound is not None and graph.bounded else np.zeros(0)
    if graph.bends is not None:
        x, y = StageCoordinates.of(first).project(graph.bends.points).T.astype(np.float32, "C")
        arrays |= {"bendStarts": graph.bends.starts.astype(np.int32), "bendX": x, "bendY": y}
    return arrays


@lru_cache(maxsize=4)
def reverse_edges(graph: Graph) -> NDArray[np.int32]:
    """For each directed edge, the edge paired with it in the opposite direction, or -1.

    Street maps give a two-way street as such a pair. If there is no pair, the array is empty.
    """
    one_way = np.flatnonzero(graph.directed & (graph.tails != graph.heads))
    tails, heads = graph.tails[one_way], graph.heads[one_way]
    forward, backward = one_way[tails < heads], one_way[tails > heads]
    _, up, down = np.intersect1d(
        graph.tails[forward] * graph.nodes + graph.heads[forward],
        graph.heads[backward] * graph.nodes + graph.tails[backward],
        return_indices=True,
    )
    found = np.full(graph.edges if len(up) else 0, -1, np.int32)
    found[forward[up]], found[backward[down]] = backward[down], forward[up]
    return found


def _parallel_offsets(graph: Graph) -> NDArray[np.int8]:
    """Each edge's sideways offset, in half spacings, so that parallel edges do not overlap."""
    low, high = np.minimum(graph.tails, graph.heads), np.maximum(graph.tails, graph.heads)
    _, pair, counts = np.unique(low * graph.nodes + high, return_inverse=True, return_counts=True)
    rank = np.empty(graph.edges, np.intp)
    rank[np.argsort(pair, kind="stable")] = np.arange(graph.edges)
    offset = 2 * (rank - (np.cumsum(counts) - counts)[pair]) - (counts[pair] - 1)
    return np.asarray(np.where(graph.tails == low, offset, -offset).clip(-9, 9), np.int8)


def _cost_shades(graph: Graph, points: Floats) -> NDArray[np.uint8]:
    """Each edge's cost on a log scale from 0 to 255. Empty if labels or lengths show the costs."""
    lengths = np.linalg.norm(points[graph.tails] - points[graph.heads], axis=1)
    usable = (graph.costs > 0) & (lengths > 0)
    if usable.sum() <= MAX_LABELLED_EDGES:
        return np.zeros(0, np.uint8)
    logs = np.log(graph.costs[usable])
    low, high = np.quantile(logs, [0.3, 0.98])
    if high - low < 1 or np.std(logs - np.log(lengths[usable])) < 0.5:
        return np.zeros(0, np.uint8)
    shade = np.zeros(graph.edges)
    shade[usable] = np.clip((logs - low) / (high - low), 0, 1)
    return np.rint(255 * shade).astype(np.uint8)
