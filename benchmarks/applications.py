"""Minimum-cost flow problems as they arise in applications. Each is built from a size and a seed.

All data are whole numbers, which the peers need.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.random import Generator
from numpy.typing import ArrayLike
from scipy.sparse import csgraph
from scipy.spatial import KDTree

from benchmarks.workloads import Arrays, Whole


class Arcs(NamedTuple):
    """A group of arcs. A single number stands for all of them."""

    tails: ArrayLike
    heads: ArrayLike
    costs: ArrayLike
    capacity: ArrayLike = 0

    def reversed(self) -> "Arcs":
        return self._replace(tails=self.heads, heads=self.tails)


def _network(groups: list[Arcs], supply: ArrayLike) -> Arrays:
    columns = [[part.ravel() for part in np.broadcast_arrays(*group)] for group in groups]
    table = np.rint(np.hstack(columns)).astype(np.int64)
    tails, heads, costs, capacity = np.ascontiguousarray(table[:, np.lexsort(table[1::-1])])
    whole_supply = np.asarray(supply, np.int64).ravel()
    return Arrays(tails, heads, costs, whole_supply, capacity if capacity.any() else capacity[:0])


def _lattice(*sides: int) -> tuple[Whole, Whole]:
    """The two ends of each edge of a grid."""
    number = np.arange(np.prod(sides)).reshape(sides)
    low, high = (
        np.concatenate([np.delete(number, end, axis).ravel() for axis in range(len(sides))])
        for end in (-1, 0)
    )
    return low, high


def _difference(random: Generator, total: int, first: ArrayLike, second: ArrayLike) -> Whole:
    """`total` units spread in proportion to `first`, less as many spread as `second` is."""
    here, there = (np.ravel(weights) / np.sum(weights) for weights in (first, second))
    return random.multinomial(total, here) - random.multinomial(total, there)


def city(random: Generator, nodes: int) -> Arrays:
    """Commuters from the outskirts to the centre, on streets with gaps and fast main roads."""
    side = int(nodes**0.5)
    low, high = _lattice(side, side)
    across = high == low + 1
    main = np.where(across, low // side, low % side) % 12 == 0
    keep = np.flatnonzero(across | main | (random.random(len(low)) < 0.25))
    minutes = random.integers(40, 120, len(low)) // np.where(main, 4, 1)
    streets = Arcs(low[keep], high[keep], minutes[keep])
    radius = np.hypot(*(np.indices((side, side)) / side - 0.5))
    homes = radius * (random.random(radius.shape) < 0.3)
    supply = _difference(random, 20 * nodes, homes, np.exp(-60 * radius**2))
    return _network([streets, streets.reversed()], supply)


def shapes(random: Generator, nodes: int) -> Arrays:
    """Two black-and-white pictures, a ring and a cross, with diagonal moves."""
    side = int(nodes**0.5)
    number = np.arange(side * side).reshape(side, side)
    moves = [
        Arcs(*_lattice(side, side), 100),
        Arcs(number[:-1, :-1], number[1:, 1:], 141),
        Arcs(number[:-1, 1:], number[1:, :-1], 141),
    ]
    y, x = np.indices((side, side)) / side - random.uniform(0.4, 0.6, (2, 1, 1))
    ring, cross = abs(np.hypot(x, y) - 0.3) < 0.04, np.minimum(abs(x - y), abs(x + y)) < 0.04
    supply = _difference(random, 100 * nodes, ring, cross)
    return _network([*moves, *(group.reversed() for group in moves)], supply)


def volumes(random: Generator, nodes: int) -> Arrays:
    """Two three-dimensional scans."""
    side = round(nodes ** (1 / 3))
    edges, place = Arcs(*_lattice(side, side, side), 1), np.indices((side,) * 3).T / side
    first, second = (np.exp(-25 * ((place - at) ** 2).sum(-1)) for at in random.random((2, 3)))
    return _network([edges, edges.reversed()], _difference(random, 300 * nodes, first, second))


def river(random: Generator, nodes: int) -> Arrays:
    """A long, thin, one-way network, in which everything drains to the mouth."""
    upstream = np.arange(1, nodes)
    below = [np.maximum(upstream - random.integers(1, 12, nodes - 1), 0) for _ in range(2)]
    rain = random.integers(0, 10, nodes - 1)
    channels = Arcs(upstream, below[0], random.integers(50, 100, nodes - 1), 10 * nodes)
    canals = Arcs(upstream, below[1], *random.integers(1, [[50], [nodes]], (2, nodes - 1)))
    return _network([channels, canals], np.r_[-rain.sum(), rain])


def timetable(random: Generator, nodes: int) -> Arrays:
    """A copy of a small grid for each of 100 periods. Goods move, wait, or are bought in."""
    side = int((nodes / 100) ** 0.5)
    number = np.arange(100 * side * side).reshape(100, -1)
    low, high = _lattice(side, side)
    now, then, market = number[:-1], number[1:], number.size
    fares, seats = random.integers(10, 40, len(low)), random.integers(1, 15, len(low))
    made, used = (random.random(number.shape) < share for share in (0.01, 0.2))
    supply = _difference(random, 2 * nodes, made, used)
    groups = [
        Arcs(now[:, low], then[:, high], fares, seats),
        Arcs(now[:, high], then[:, low], fares, seats),
        Arcs(now, then, 1, 60),
        Arcs(np.flatnonzero(supply > 0), market, 0, 2 * nodes),
        Arcs(market, np.flatnonzero(supply < 0), 2000, 2 * nodes),
    ]
    return _network(groups, np.r_[supply, 0])


def tracking(random: Generator, nodes: int) -> Arrays:
    """Link detections in 200 video frames into tracks: a circulation with negative costs."""
    count = nodes // 400
    drift = np.cumsum(random.normal(0, 0.002, (200, count, 2)), axis=0)
    places = random.random((count, 2)) + drift
    enter = np.arange(200 * count).reshape(200, count)
    leave, outside = enter + enter.size, 2 * enter.size
    groups = [
        Arcs(enter, leave, random.integers(-400, 150, enter.shape), 1),
        Arcs(outside, enter, 600, 1),
        Arcs(leave, outside, 600, 1),
    ]
    for frame in range(199):
        distance, nearest = KDTree(places[frame + 1]).query(places[frame], 4)
        groups.append(Arcs(leave[frame, :, None], enter[frame + 1, nearest], 1e4 * distance, 1))
    return _network(groups, np.zeros(outside + 1))


def supply_chain(random: Generator, nodes: int) -> Arrays:
    """Plants, warehouses, stores and customers. Each buys from the nearest of the tier above."""
    counts = [max(nodes // divisor, 4) for divisor in (2000, 200, 20, 1)]
    places, first = [random.random((count, 2)) for count in counts], np.cumsum([0, *counts])
    demand, source = np.ceil(random.lognormal(1, 1.2, counts[-1])), first[-1]
    total = demand.sum()
    groups = [Arcs(source, np.arange(counts[0]), 0, 1.1 * total / counts[0])]
    for tier in (1, 2, 3):
        distance, nearest = KDTree(places[tier - 1]).query(places[tier], 3)
        buyers = first[tier] + np.arange(counts[tier])[:, None]
        limit = np.ceil(total / counts[tier] * (0.6 if tier < 3 else 100))
        groups.append(Arcs(first[tier - 1] + nearest, buyers, 1e4 * distance, limit))
    groups.append(Arcs(source, np.arange(first[3], source), 10**5, total))  # a lost sale
    return _network(groups, np.r_[np.zeros(first[3]), -demand, total])


def full_load(random: Generator, nodes: int) -> Arrays:
    """As much as fits, from end to end of a beam that is 12 by 12 nodes across."""
    length = nodes // 144
    low, high = _lattice(length, 12, 12)
    source, sink, face = 144 * length, 144 * length + 1, np.arange(144)
    groups = [
        Arcs(*ends, *random.integers(1, [[500], [200]], (2, len(low))))
        for ends in ((low, high), (high, low))
    ]
    groups += [Arcs(source, face, 0, 10**4), Arcs(source - 144 + face, sink, 0, 10**4)]
    network = _network(groups, np.zeros(sink + 1))
    tails, heads, capacity = np.array([*network[:2], network.capacity], np.int32)
    matrix = sp.csr_array((capacity, (tails, heads)), shape=(sink + 1, sink + 1))
    most = csgraph.maximum_flow(matrix, source, sink).flow_value
    network.supply[[source, sink]] = most, -most
    return network


def social(random: Generator, nodes: int) -> Arrays:
    """Degrees, costs and masses that all follow power laws."""
    newcomer = np.repeat(np.arange(1, nodes), 3)
    earlier = (newcomer * random.random(len(newcomer)) ** 3).astype(int)
    ties = Arcs(newcomer, earlier, np.minimum(1 + 10 * random.pareto(1, len(earlier)), 1e6))
    supply = _difference(random, 100 * nodes, *random.pareto(1.1, (2, nodes)))
    return _network([ties, ties.reversed()], supply)


def cost_matrix(random: Generator, nodes: int) -> Arrays:
    """Every point of one cloud to every point of another, with five arcs for each of `nodes`."""
    count = int((5 * nodes) ** 0.5)
    first, second = random.normal(size=(2, count, 3))
    distance = np.linalg.norm(first[:, None] - second, axis=2)
    pairs = Arcs(np.arange(count)[:, None], count + np.arange(count), 1e4 * distance)
    amounts = random.integers(1, 100, count)
    return _network([pairs], np.r_[amounts, -random.permutation(amounts)])


APPLICATIONS: dict[str, Callable[[Generator, int], Arrays]] = {
    kind.__name__: kind
    for kind in (city, shapes, volumes, river, timetable, tracking, supply_chain, full_load, social)
}
