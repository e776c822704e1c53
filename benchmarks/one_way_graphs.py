"""Directed graphs of about 200,000 edges, on which the player's frame rate is measured."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from psipm_core import Scenario
from psipm_core.graphs.graph import Graph
from psipm_core.graphs.mass import two_blobs

SIDE = 318  # even, so that the grid's border is a cycle and every node can be reached
RANDOM_NODES, RANDOM_DEGREE = 50_000, 4


def one_way_scenarios() -> Iterator[Scenario]:
    """A graph with short edges and one with long edges, each without and with capacities."""
    # Each capacity is a multiple of the largest supply: enough for a plan, with many edges full.
    for graph, multiple in ((_street_grid(), 12.0), (_random_graph(), 0.5)):
        scenario = Scenario(graph, two_blobs(graph))
        yield scenario
        capacity = np.full(graph.edges, multiple * scenario.moved_mass.source.max())
        limited = replace(graph, capacity=capacity, name=f"{graph.name}, with capacities")
        yield replace(scenario, graph=limited)


def _street_grid() -> Graph:
    """Neighbouring rows run in opposite directions, and so do neighbouring columns."""
    grid = np.arange(SIDE**2).reshape(SIDE, SIDE)
    streets = np.r_[grid[::2], grid[1::2, ::-1], grid.T[::2, ::-1], grid.T[1::2]]
    places = np.c_[grid.ravel() % SIDE, grid.ravel() // SIDE]
    return _directed("One-way grid", streets[:, :-1].ravel(), streets[:, 1:].ravel(), places)


def _random_graph() -> Graph:
    """Random cycles through all the nodes, which have random places."""
    random = np.random.default_rng(1)
    cycles = np.array([random.permutation(RANDOM_NODES) for _ in range(RANDOM_DEGREE)])
    heads, places = np.roll(cycles, 1, axis=1), random.random((RANDOM_NODES, 2))
    return _directed("One-way random graph", cycles.ravel(), heads.ravel(), places)


def _directed(name: str, tails: np.ndarray, heads: np.ndarray, places: np.ndarray) -> Graph:
    return Graph(
        ids=[str(node) for node in range(len(places))],
        tails=tails,
        heads=heads,
        costs=np.random.default_rng(2).integers(1, 10, len(tails)).astype(float),
        directed=np.ones(len(tails), bool),
        coordinates=places.astype(float),
        name=name,
    )
