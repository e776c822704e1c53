"""The order in which approximate Cholesky eliminates nodes: those of least weight first.

A node's heavy neighbours are then still there, and its edges move to them with little error. Late
in a run, CG needs as little as a quarter of the steps that an order by degree would take.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from psipm_core import parallel
from psipm_core.arrays import Floats
from psipm_core.compiling import compiled
from psipm_core.linear.incidence import Ends
from psipm_core.linear.kernels.numbering import counting_sort
from psipm_core.linear.laplacian import Pattern

JITTER = 2  # a random factor up to this is put on each weight, so that equal nodes are mixed
LAG = 20  # of a node's turn behind that of a much lighter one, in lengths of an edge
CHUNK = 32  # nodes, by which the sweep advances at once
_DROPPED_BITS = 48  # of a double, which leaves weights compared to within 6%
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


class Orderer:
    """One sweep goes over the numbering, and heavier nodes take their turn further behind it.

    That gives nearly the factor that sorting by weight would, and keeps the work in the cache.
    """

    def __init__(
        self, pattern: Pattern, random: np.random.Generator, split: bool, degree_power: float
    ) -> None:
        """A node's weight is its diagonal entry, times its degree to the `degree_power`."""
        degrees = pattern.incidence.totals(np.ones(pattern.edges))
        self._factors = JITTER ** random.random(pattern.nodes) * (1 + degrees) ** degree_power
        self._pattern = pattern
        self.middle, self.border = _halves(pattern, split)
        self._segments = (np.arange(pattern.nodes) >= self.middle).astype(np.uint32)
        self._segments[self.border] = 2
        stride = pattern.edges // 1000 | 1
        lengths = np.r_[pattern.high[::stride] - pattern.low[::stride], 1]
        self._lag = LAG * float(np.quantile(lengths, 0.8))

    def order(self, diagonal: Floats) -> Ordering:
        nodes, border = self._pattern.nodes, len(self.border)
        classes = np.abs(diagonal * self._factors).view(np.uint64) >> np.uint64(_DROPPED_BITS)
        turns, count = _turns(classes - classes.min(), self._segments, self._lag, CHUNK)
        order = counting_sort(np.arange(nodes, dtype=np.uint32), turns, count)
        lists = _by_first_end(order, *self._pattern.incidence.ends, self.middle, border)
        copies = np.arange(nodes, nodes + border, dtype=np.uint32)
        return Ordering(
            np.concatenate([order, copies]), *lists, self.middle, order[nodes - border :]
        )


@compiled
def _turns(classes: NDArray[np.uint64], segments: Ends, lag: float, chunk: int) -> tuple[Ends, int]:
    """Each node's turn, and the number of turns."""
    nodes, sizes = len(classes), np.zeros(int(classes.max()) + 1, np.int64)
    for each in classes:
        sizes[each] += 1
    delays, left, delay = np.empty(len(sizes), np.int64), nodes, 0.0
    for each in range(len(sizes)):
        delays[each] = delay
        if sizes[each] and left > sizes[each]:
            # Edges grow longer as the nodes between their ends are eliminated.
            growth = np.sqrt(nodes / (left - sizes[each])) - np.sqrt(nodes / left)
            delay += min(lag * growth, nodes)
        left -= sizes[each]
    step = max(chunk, int(4 * delay / nodes))  # so that there are fewer turns than nodes
    turns, count = np.empty(nodes, np.uint32), (nodes + int(delay)) // step + 1
    for node in range(nodes):
        turns[node] = segments[node] * count + (node + delays[classes[node]]) // step
    return turns, 3 * count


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
