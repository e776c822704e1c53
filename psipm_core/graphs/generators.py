"""The table of graph families, and `GraphSpec`, which identifies one generated graph."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from psipm_core.errors import InputError
from psipm_core.graphs import families
from psipm_core.graphs.graph import Graph


class Family(NamedTuple):
    """A row of `FAMILIES`. `notice` tells the user what to look for in such a graph."""

    title: str
    notice: str
    generate: Callable[[int, np.random.RandomState], families.Topology]


FAMILIES = {
    "grid": Family(
        "Grid",
        "If the costs are equal, many routes cost the same, and the mass spreads over them.",
        families.grid,
    ),
    "walls": Family(
        "Grid with walls", "The mass must pass through the doors in the walls.", families.walls
    ),
    "maze": Family(
        "Random maze",
        "Long, thin paths are the hardest case for the proximal terms.",
        families.maze,
    ),
    "delaunay": Family(
        "Delaunay mesh",
        "A planar graph. Its Cholesky factor has little fill (few new non-zeros).",
        families.delaunay,
    ),
    "geometric": Family(
        "Random geometric",
        "Points that are close together are joined. The flow goes around the empty areas.",
        families.geometric,
    ),
    "preferential": Family(
        "Preferential attachment",
        "A few nodes with many edges carry most of the flow.",
        families.preferential,
    ),
    "kleinberg": Family(
        "Kleinberg",
        "A grid with long links, which are worth taking when every edge costs the same.",
        families.kleinberg,
    ),
    "small-world": Family(
        "Small world", "A ring of nodes, with a few shortcuts across it.", families.small_world
    ),
    "erdos-renyi": Family(
        "Erdős–Rényi",
        "Any two nodes are only a few edges apart. The Cholesky factor has much fill.",
        families.erdos_renyi,
    ),
    "degree-1-10": Family(
        "Random, degrees 1 to 10",
        "The paper's family for large tests. Its mass there is the preset Random tenth.",
        families.bounded_degree,
    ),
}
COST_KINDS = ("unit", "length", "random")
MIN_NODES = 10
MAX_SEED = 2**32 - 1


@dataclass(frozen=True)
class GraphSpec:
    """The arguments that determine a generated graph. `size` is roughly the number of nodes.

    Random costs are log-uniform from 1 to 100.
    """

    family: str
    size: int = 300
    costs: str = "unit"
    seed: int = 1

    def __post_init__(self) -> None:
        if not isinstance(self.family, str) or self.family not in FAMILIES:
            raise InputError(f"family must be one of {', '.join(FAMILIES)}; got {self.family!r}.")
        if self.costs not in COST_KINDS:
            raise InputError(f"costs must be one of {', '.join(COST_KINDS)}; got {self.costs!r}.")
        if type(self.size) is not int or self.size < MIN_NODES:
            raise InputError(f"size must be a whole number from {MIN_NODES}; got {self.size!r}.")
        if type(self.seed) is not int or not 0 <= self.seed <= MAX_SEED:
            raise InputError(
                f"seed must be a whole number from 0 to {MAX_SEED}; got {self.seed!r}."
            )

    def build(self) -> Graph:
        random, family = np.random.RandomState(self.seed), FAMILIES[self.family]
        nodes, ends, coordinates = family.generate(self.size, random)
        graph = Graph(
            ids=[str(node) for node in range(nodes)],
            tails=ends[:, 0].copy(),
            heads=ends[:, 1].copy(),
            costs=np.ones(len(ends)),
            directed=np.zeros(len(ends), bool),
            coordinates=coordinates,
            name=family.title,
        )
        if self.costs == "random":
            return replace(graph, costs=np.round(10 ** random.uniform(0, 2, graph.edges), 2))
        if self.costs == "length":
            points = graph.positions
            lengths = np.linalg.norm(points[graph.tails] - points[graph.heads], axis=1)
            return replace(graph, costs=lengths, coordinates=points)
        return graph
