"""Small random scenarios with many ties, for comparison with HiGHS."""

import numpy as np

from psipm_core import Scenario, Site
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import Mass


def random_scenario(seed, *, partial=False, nodes=8, edges=24):
    """One-way, two-way and parallel edges, loops, zero capacities, and sites that share nodes."""
    random = np.random.default_rng(seed)
    costs = random.integers(-1 if seed % 4 == 0 else 0, 6, edges).astype(float)
    capacity = random.integers(0, 5, edges).astype(float)
    capacity[(random.random(edges) < 0.3) & (costs.min() >= 0)] = np.inf
    graph = Graph(
        ids=[f"n{node}" for node in range(nodes)],
        tails=random.integers(nodes, size=edges),
        heads=random.integers(nodes, size=edges),
        costs=costs,
        directed=random.random(edges) < 0.3,
        capacity=capacity,
    )
    amounts = random.integers(1, 5, (2, 4))
    if not partial:
        amounts[1] = random.permutation(amounts[0])
    sites = [
        Site(f"{role} {number}", random.integers(nodes), role, amount)
        for role, side in zip(("source", "sink"), amounts, strict=True)
        for number, amount in enumerate(side)
    ]
    return Scenario(graph, Mass.none(nodes)).with_sites(sites, partial=partial)
