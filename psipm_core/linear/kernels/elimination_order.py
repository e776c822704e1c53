"""The order in which approximate Cholesky eliminates nodes, which is chosen once for a graph."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from psipm_core import parallel
from psipm_core.arrays import Ints
from psipm_core.compiling import compiled
from psipm_core.linear.incidence import Ends
from psipm_core.linear.laplacian import Pattern

ROUND = 0.2  # the share of the remaining nodes that one sweep over the graph eliminates
CHUNK = 256  # nodes, the least by which a sweep advances at once
NARROW = 0.03  # the greatest share of the nodes that the border between two halves may have


class Ordering(NamedTuple):
    """Node j of the order is `order[j]` of the graph.

    A graph that falls into two halves has four segments: the first half, the second, the
    `border` between them, and the second half's copy of the border, numbered past the last node.
    The halves then share no memory, and are eliminated side by side.
    """

    order: Ends
    starts: NDArray[np.int64]  # into `edges` and `far`: the edges whose first end is node j
    edges: Ends
    far: Ends
    middle: int  # the first node of the graph that is in the second half
    border: Ends


def ordered(pattern: Pattern, random: np.random.Generator, split: bool) -> Ordering:
    """Order the nodes by degree, in rounds, with ties broken at random.

    Within a round the nodes keep their own order, so that memory is read in sequence.
    """
    nodes = pattern.nodes
    keys = pattern.incidence.totals(np.ones(pattern.edges)) + random.random(nodes)
    left = (1 - ROUND) ** np.arange(1, np.log(nodes) / -np.log(1 - ROUND) + 1)
    limits = np.sort(keys)[((1 - left) * (nodes - 1)).astype(np.intp)]
    turns = _turns(pattern, np.searchsorted(limits, keys))
    middle, border = _halves(pattern, split)
    segments = (np.arange(nodes) >= middle).astype(np.uint8)
    segments[border] = 2
    order = np.lexsort((turns, segments)).astype(np.uint32)
    border = order[nodes - len(border) :]
    lists = _by_first_end(order, *pattern.incidence.ends, middle, len(border))
    copies = np.arange(nodes, nodes + len(border), dtype=np.uint32)
    return Ordering(np.r_[order, copies], *lists, middle, border)


def _turns(pattern: Pattern, rounds: Ints) -> NDArray[np.uint16]:
    """When each node is eliminated. All the rounds sweep over the numbering at the same time.

    A round follows the one before it at a distance that the edges do not reach across. That gives
    nearly the factor that one round after another would, but the nodes in use stay in the cache.
    """
    stride = pattern.edges // 1000 | 1
    reach = np.quantile(pattern.high[::stride] - pattern.low[::stride], 0.8) if pattern.edges else 1
    # Edges grow longer as the nodes between their ends are eliminated.
    distances = reach * (1 - ROUND) ** (-np.arange(rounds.max() + 1) / 2)
    step = max(CHUNK, pattern.nodes // 500)
    delays = np.cumsum(np.ceil(np.minimum(distances, pattern.nodes) / step))
    return (np.arange(pattern.nodes) // step + delays.astype(np.intp)[rounds]).astype(np.uint16)


def _halves(pattern: Pattern, split: bool) -> tuple[int, Ends]:
    """Cut the numbering in two, if few of the first half have a neighbour in the second."""
    middle, (low, high) = pattern.nodes // 2, pattern.incidence.ends
    if split and pattern.edges >= parallel.SHARED // 2:
        border = np.unique(low[(low < middle) & (high >= middle)])
        if len(border) <= NARROW * pattern.nodes:
            return middle, border
    return pattern.nodes, low[:0]


@compiled
def _by_first_end(
    order: Ends, low: Ends, high: Ends, middle: int, border: int
) -> tuple[NDArray[np.int64], Ends, Ends]:
    nodes = len(order)
    rank, starts = np.empty(nodes, np.int64), np.zeros(nodes + border + 2, np.int64)
    for j in range(nodes):
        rank[order[j]] = j
    edges, far = np.empty(len(low), np.uint32), np.empty(len(low), np.uint32)
    for placing in (False, True):  # count, and then place
        for e in range(len(low)):
            one, other = rank[low[e]], rank[high[e]]
            first, last = min(one, other), max(one, other)
            if first >= nodes - border:
                first, last = first + border, last + border
            elif low[e] < middle <= high[e]:
                last += border
            if placing:
                edges[starts[first + 1]], far[starts[first + 1]] = e, last
            starts[first + 2 - placing] += 1
        for j in range(0 if placing else nodes + border):
            starts[j + 2] += starts[j + 1]
    return starts, edges, far
