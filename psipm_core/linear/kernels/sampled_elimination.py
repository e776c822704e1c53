"""The compiled loop of approximate Cholesky.

Eliminating a node joins all its neighbours in a clique. A random tree with the same expectation
takes the clique's place, so the graph that remains never gains edges.
"""

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

from psipm_core.arrays import Floats
from psipm_core.compiling import compiled
from psipm_core.linear.incidence import Ends

NEW_EDGE = np.dtype([("weight", np.float64), ("far", np.uint32), ("after", np.uint32)])
FEW = 16  # neighbours that are sorted exactly
# Unsigned numbers throughout, since Numba tests every signed index for being negative.
_u, _1, END = np.uint64, np.uint64(1), np.uint64(2**32 - 1)
Keys = NDArray[np.uint64]


@compiled
def eliminate(
    segment: tuple[int, int],
    graph: tuple[Ends, NDArray[np.int64], Ends, Ends, Floats],
    drop_share: float,
    state: np.uint64,
    shared: tuple[Floats, Ends, Ends, NDArray[np.void], Floats],
    buffer: tuple[Ends, Ends, Floats],
) -> int:
    """Eliminate the nodes from `start` to `stop` of `order`. `excess` is each row's sum.

    A new edge waits in `pool`, in the list of whichever of its ends is eliminated first. There
    are never more new edges than removed ones, so they reuse the positions of those in `edges`.
    Return the number of entries, or -1 if they do not fit in `buffer`.
    """
    (start, stop), (order, starts, edges, far, weights) = segment, graph
    (excess, waiting, slot_of, pool, pivots), (rows, columns, shares) = shared, buffer
    nodes, entries = len(order), _u(0)
    found, amounts = np.empty(nodes + 1, np.uint32), np.empty(nodes + 1)
    members, sizes, running = np.empty(nodes, np.uint32), np.empty(nodes), np.empty(nodes)
    keys, places = amounts.view(np.uint64), np.zeros(64, np.uint32)  # ordered as the amounts are
    unused, free, sizes[0] = _u(starts[start]), _u(END), 0.0
    for j in range(_u(start), _u(stop)):
        # Gather the neighbours, adding up parallel edges.
        count = _u(0)
        for p in range(_u(starts[j]), _u(starts[j + _1])):
            found[count], amounts[count], slot_of[far[p]] = far[p], weights[edges[p]], count
            count += _u(amounts[count] > 0)
        e = _u(waiting[j])
        while e != END:
            record = pool[e]
            i, following = record["far"], _u(record["after"])
            record["after"], free, e = free, e, following
            at = min(_u(slot_of[i]), count)
            amounts[count], found[count] = 0.0, i
            at = at if found[at] == i else count
            amounts[at] += record["weight"]
            slot_of[i] = at
            count += _u(at == count)
        if count <= FEW:  # place each by counting, in which no branch can be mispredicted
            for m in range(count):
                place, key = _u(0), (keys[m] & ~_u(31)) | m
                for other in range(count):
                    place += _u(((keys[other] & ~_u(31)) | other) < key)
                sizes[place], members[place] = amounts[m], found[m]
        else:
            _sort_roughly(keys, amounts, found, count, sizes, members, places)

        # A very light edge is moved to the heaviest neighbour, and gets no entry.
        if entries + count > len(rows):
            return -1
        first, total, least = _u(0), 0.0, drop_share * sizes[max(count, _1) - _1]
        for m in range(count):
            first += _u(sizes[m] < least)
        for m in range(count):
            total += sizes[m] if m >= first else 0.0
            running[m] = total
        pivots[order[j]] = excess[j] + total
        inverse, column, leak = 1 / (excess[j] + total), order[j], excess[j]
        for m in range(count):
            i, share = members[m], sizes[m] * inverse
            rows[entries], columns[entries], shares[entries] = order[i], column, share
            entries += _u(m >= first)
            excess[i] += leak * share
            if m + _1 == count:
                break
            # Join it to one heavier neighbour, drawn in proportion to its weight.
            heavier = total - running[m]
            state = state * _u(6364136223846793005) + _u(1442695040888963407)
            mark = running[m] + heavier * np.int64(state >> _u(11)) * 2.0**-53
            pick, span = _u(0), count
            while span > _1:  # over all of them, so that every search takes as many turns
                half = span >> _1
                pick += half * _u(running[pick + half - _1] < mark)
                span -= half
            other = members[max(pick, m + _1)]
            e = unused if free == END else free
            record = pool[e]
            free, unused = (free, unused + _1) if free == END else (_u(record["after"]), unused)
            record["weight"], record["far"] = share * heavier, max(i, other)
            record["after"], waiting[min(i, other)] = waiting[min(i, other)], e
    return int(np.int64(entries))


@register_jitable
def _sort_roughly(
    keys: Keys,
    amounts: Floats,
    found: Ends,
    count: np.uint64,
    sizes: Floats,
    members: Ends,
    places: Ends,
) -> None:
    """Sort the neighbours by the binary exponent of their weights.

    Any order gives the right matrix on average. An ascending order has the least variance.
    """
    top = _u(0)
    for m in range(count):
        top = max(top, keys[m] >> _u(52))
    places[:] = 0
    for m in range(count):
        places[_u(63) - min(top - (keys[m] >> _u(52)), _u(62))] += 1
    for power in range(1, 64):
        places[power] += places[power - 1]
    for m in range(count):
        place = _u(62) - min(top - (keys[m] >> _u(52)), _u(62))
        sizes[places[place]], members[places[place]] = amounts[m], found[m]
        places[place] += 1


@compiled
def move_to_copies(
    start: int, count: int, excess: Floats, waiting: Ends, pool: NDArray[np.void]
) -> None:
    """Move the new edges and row sums of `count` border nodes to their copies, which follow."""
    for j in range(start, start + count):
        excess[j + count] += excess[j]
        e = waiting[j]
        while e != END:
            record = pool[e]
            record["far"] += count
            record["after"], waiting[j + count], e = waiting[j + count], e, record["after"]
