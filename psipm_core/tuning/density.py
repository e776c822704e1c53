"""The paper's experiment: time its three strategies on four graph families, by density."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from psipm_core.arrays import Ints
from psipm_core.graphs import families
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import random_tenth
from psipm_core.problem import Problem
from psipm_core.settings import Settings
from psipm_core.tuning.strategies import strategies
from psipm_core.tuning.trial import TrialRunner

# Each takes the number of nodes, a random generator, and the approximate number of arcs per node.
FAMILIES: dict[str, Callable[[int, np.random.RandomState, int], families.Topology]] = {
    "Preferential": lambda n, random, arcs: families.preferential(n, random, arcs // 2),
    "Kleinberg": lambda n, random, arcs: families.kleinberg(n, random, max(1, 3 * (arcs - 4) // 4)),
    "Small world": lambda n, random, arcs: families.small_world(n, random, arcs),
    "Erdős–Rényi": lambda n, random, arcs: families.erdos_renyi(n, random, arcs // 2),
}
PAPER = Settings(tol=1e-10, max_iterations=60)


def against_density(
    family: str,
    nodes: int,
    densities: Iterable[int],
    limit: float,
    compared: dict[str, Settings] | None = None,
) -> Iterator[dict[str, Any]]:
    """A row for each density and strategy. A run is stopped after `limit` seconds.

    Other settings than the paper's strategies can be `compared`, each under its name.
    """
    for density in densities:
        count, ends, _ = FAMILIES[family](nodes, np.random.RandomState(1), density)
        runner = TrialRunner(_unit_cost_problem(count, ends))
        for name, settings in (compared or strategies(PAPER)).items():
            result = runner.run(settings, limit)
            yield {
                "family": family,
                "nodes": nodes,
                "density": density,
                "arcs": runner.problem.arcs,
                "strategy": name,
                "answered": result.cost is not None,
                "status": str(result.status),
                "iterations": result.iterations,
                "seconds": round(result.seconds, 4),
            }


def _unit_cost_problem(nodes: int, ends: Ints) -> Problem:
    graph = Graph(
        ids=[str(node) for node in range(nodes)],
        tails=ends[:, 0],
        heads=ends[:, 1],
        costs=np.ones(len(ends)),
        directed=np.zeros(len(ends), bool),
    )
    mass = random_tenth(graph)
    return graph.problem(mass.source - mass.sink)
