"""The problems that solvers are timed on. A tenth of the nodes are loaded, as in the paper."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from psipm_core import Problem
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.mass import random_tenth

Whole = NDArray[np.int64]
WORKLOADS = {
    "Random": ("degree-1-10", "unit"),
    "Delaunay": ("delaunay", "unit"),
    "Delaunay, lengths": ("delaunay", "length"),
    "Grid": ("grid", "unit"),
}


class Arrays(NamedTuple):
    """Whole numbers, which the peers need, with the arcs sorted by their ends, as LEMON wants."""

    tails: Whole
    heads: Whole
    costs: Whole
    supply: Whole
    capacity: Whole = np.zeros(0, np.int64)  # empty where no arc has one

    def problem(self) -> Problem:
        return Problem(*self[:4], capacity=self.capacity if len(self.capacity) else None)


def workload(name: str, nodes: int, seed: int = 1) -> Arrays:
    family, costs = WORKLOADS[name]
    graph = GraphSpec(family, nodes, costs, seed).build()
    mass = random_tenth(graph, seed)
    problem = graph.problem(mass.source - mass.sink)
    order = np.lexsort((problem.heads, problem.tails))
    scale = 1000 if costs == "length" else 1
    parts = problem.tails[order], problem.heads[order], scale * problem.costs[order], problem.supply
    return Arrays(*(np.rint(part).astype(np.int64) for part in parts))
