"""Number the nodes and sort the arcs so that neighbours lie near each other in memory.

The nodes are numbered in the order of a breadth-first search from a far end of the graph. Cutting
that order in the middle also splits a mesh into two halves with a short border, one for each core.
"""

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from psipm_core.arrays import Bools, Ints
from psipm_core.compiling import compiled
from psipm_core.linear.incidence import Ends, unsigned

Starts = NDArray[np.int64]


def number_nodes(tails: Ints, heads: Ints, hubs: Bools) -> Ints:
    """Each node's new number. The `hubs` come first, and the search does not pass through them."""
    return _search_twice(*_neighbours(unsigned(tails), unsigned(heads), len(hubs)), hubs)


def sort_arcs(tails: Ints, heads: Ints, nodes: int, later: Bools) -> Ints:
    """Order the arcs by their lower end and then their higher, with the `later` ones last."""
    low, high = unsigned(np.minimum(tails, heads)), unsigned(np.maximum(tails, heads))
    low += later * np.uint32(nodes)
    order = counting_sort(np.arange(len(tails), dtype=np.uint32), high, nodes)
    return counting_sort(order, low, 2 * nodes).astype(np.intp)


@compiled
def counting_sort(order: Ends, keys: Ends, count: int) -> Ends:
    """`order`, sorted stably by `keys[order]`, which are below `count`."""
    places, result = np.zeros(count + 1, np.uint32), np.empty_like(order)
    for key in keys:
        places[key + 1] += 1
    for key in range(count):
        places[key + 1] += places[key]
    for index in order:
        result[places[keys[index]]] = index
        places[keys[index]] += 1
    return result


@compiled
def _neighbours(tails: Ends, heads: Ends, nodes: int) -> tuple[Starts, Ends]:
    starts, neighbours = np.zeros(nodes + 1, np.int64), np.empty(2 * len(tails), np.uint32)
    for arc in range(len(tails)):
        starts[tails[arc]] += 1
        starts[heads[arc]] += 1
    for node in range(nodes):
        starts[node + 1] += starts[node]
    for arc in range(len(tails)):
        tail, head = tails[arc], heads[arc]
        starts[tail] -= 1
        neighbours[starts[tail]] = head
        starts[head] -= 1
        neighbours[starts[head]] = tail
    return starts, neighbours


@compiled
def _search_twice(starts: Starts, neighbours: Ends, hubs: Bools) -> Ints:
    """In each component, the first search finds a far end, and the second starts there."""
    order, visits, count = np.empty(len(hubs) + 1, np.uint32), np.zeros(len(hubs), np.uint8), 0
    for node in range(len(hubs)):
        if hubs[node]:
            order[count], visits[node] = node, 2
            count += 1
    for node in range(len(hubs)):
        root, end = np.uint32(node), count
        for visit in range(visits[node] + 1, 3):
            end = _search(starts, neighbours, root, visit, visits, order, count)
            root = order[end - 1]
        count = end
    number = np.empty(len(hubs), np.intp)
    for place in range(len(hubs)):
        number[order[place]] = place
    return number


@register_jitable
def _search(
    starts: Starts,
    neighbours: Ends,
    root: np.uint32,
    visit: int,
    visits: NDArray[np.uint8],
    order: Ends,
    at: int,
) -> int:
    """List the component of `root` in `order`, from `at` on, and return where the list ends."""
    order[at], visits[root], end = root, visit, at + 1
    while at < end:
        for p in range(starts[order[at]], starts[order[at] + 1]):
            order[end], before = neighbours[p], visits[neighbours[p]]
            visits[neighbours[p]] = max(before, visit)
            end += int(before < visit)
        at += 1
    return end
