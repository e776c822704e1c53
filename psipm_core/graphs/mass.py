"""Source and sink mass on a graph's nodes, and the ways of placing it."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from psipm_core.arrays import Floats, as_nodes, as_numbers
from psipm_core.errors import InputError
from psipm_core.graphs.graph import Graph
from psipm_core.problem import LARGEST

Tool = Literal["source", "sink", "erase"]


class Mass:
    """The source and sink mass of a scenario, as found in `Scenario.mass`.

    Mass that is in both distributions at a node stays at that node.

    Attributes:
        source: The amount that each node has at the start, never negative. Shape (nodes,).
        sink: The amount that each node must have at the end, never negative. Shape (nodes,).

    Examples:
        >>> from psipm_core import load_sample
        >>> mass = load_sample("four-nodes").with_mass({"A": 2}, {"B": 1, "D": 1}).mass
        >>> mass.source, mass.sink
        (array([2., 0., 0., 0.]), array([0., 1., 0., 1.]))
    """

    def __init__(self, source: ArrayLike, sink: ArrayLike) -> None:
        self.source: Floats = as_numbers("source", source)
        self.sink: Floats = as_numbers("sink", sink)
        if len(self.source) != len(self.sink):
            raise InputError("The source and sink mass need one amount for each node.")
        for amounts in (self.source, self.sink):
            if len(wrong := amounts[(amounts < 0) | (amounts > LARGEST)]):
                raise InputError(f"An amount must be from 0 to {LARGEST:g}; got {wrong[0]:g}.")
        self._hash = hash(((self.source + 0).tobytes(), (self.sink + 0).tobytes()))

    @classmethod
    def none(cls, nodes: int) -> "Mass":
        return cls(np.zeros(nodes), np.zeros(nodes))

    @classmethod
    def from_supply(cls, supply: Floats) -> "Mass":
        return cls(np.maximum(supply, 0), np.maximum(-supply, 0))

    def painted(self, tool: Tool, nodes: ArrayLike) -> "Mass":
        """Add one unit of source or sink mass at `nodes`, and remove the other kind there.

        The tool "erase" removes both kinds.
        """
        at = as_nodes("nodes", nodes, len(self.source))
        source, sink = self.source.copy(), self.sink.copy()
        source[at] = source[at] + 1 if tool == "source" else 0
        sink[at] = sink[at] + 1 if tool == "sink" else 0
        return Mass(source, sink)

    def swapped(self) -> "Mass":
        return Mass(self.sink, self.source)

    def normalized(self) -> "Mass":
        """Scale the sources to a total of 1, and the sinks too. An empty side stays empty."""
        return Mass(self.source / (self.source.sum() or 1), self.sink / (self.sink.sum() or 1))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Mass)
            and np.array_equal(self.source, other.source)
            and np.array_equal(self.sink, other.sink)
        )

    def __hash__(self) -> int:
        return self._hash


def corner_to_corner(graph: Graph) -> Mass:
    """One source at the bottom left of the drawing, and one sink at the top right."""
    diagonal = np.argsort(graph.positions.sum(axis=1), kind="stable")
    return Mass.none(graph.nodes).painted("source", diagonal[:1]).painted("sink", diagonal[-1:])


def two_blobs(graph: Graph) -> Mass:
    """Two clusters of equal total mass, in whole amounts from 4 at the centre to 1 outside."""
    points = graph.positions
    count = int(np.clip(graph.nodes // 16, 1, 2000))
    amounts_by_rank = np.ceil(4 * (1 - np.arange(count) / count) ** 2)
    sides = np.zeros((2, graph.nodes))
    for side, place in zip(sides, ((0.14, 0.3), (0.86, 0.7)), strict=True):
        middle = [np.quantile(points[:, axis], place[axis]) for axis in (0, 1)]
        distance = np.linalg.norm(points - middle, axis=1)
        distance[sides[0] > 0] = np.inf
        side[np.argsort(distance, kind="stable")[:count]] = amounts_by_rank[:count]
    return Mass(*sides)


def random_tenth(graph: Graph, seed: int = 0) -> Mass:
    """The paper's test case: random amounts that balance, on a tenth of the nodes."""
    random = np.random.RandomState(seed)
    count = min(max(1, graph.nodes // 20), graph.nodes // 2)
    chosen, amounts = random.permutation(graph.nodes), random.randint(1, 10, count)
    supply = np.zeros(graph.nodes)
    supply[chosen[:count]], supply[chosen[count : 2 * count]] = amounts, -amounts
    return Mass.from_supply(supply)


PRESETS: dict[str, Callable[[Graph], Mass]] = {
    "Corner to corner": corner_to_corner,
    "Two blobs": two_blobs,
    "Random tenth": random_tenth,
}
