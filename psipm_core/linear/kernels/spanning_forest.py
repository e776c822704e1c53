"""A spanning forest of heavy edges, and the transport of a surplus along it."""

import numpy as np
from numpy.typing import NDArray

from psipm_core.arrays import Floats
from psipm_core.compiling import compiled
from psipm_core.linear.incidence import Ends

_DROPPED_BITS = 50  # of a double, which leaves weights compared to within a quarter


class SpanningForest:
    """`edges[i]` joins `children[i]` to `parents[i]`. A node comes after all of its children."""

    def __init__(self, ends: tuple[Ends, Ends], weights: Floats, nodes: int) -> None:
        classes = (weights.view(np.uint64) >> np.uint64(_DROPPED_BITS)).astype(np.uint16)
        self.edges, self.children, self.parents = _grow(*ends, classes, nodes)
        self._weights = weights[self.edges]
        self._roots = np.sqrt(self._weights)

    def carry(self, surplus: Floats, allowance: float) -> tuple[Floats, Floats]:
        """Pass `surplus` up the forest, with at most allowance·√weight on an edge.

        Return what is left at each node, and what each edge takes from its child to its parent.
        """
        left, carried = surplus.copy(), np.empty(len(self.edges))
        _carry(self.children, self.parents, self._roots, allowance, left, carried)
        return left, carried

    def potential_differences(self, carried: Floats, edges: int) -> Floats:
        """For every edge, the rise from its low end to its high that would drive `carried`."""
        return _rises(
            self.edges, self.children, self.parents, self._weights, carried, np.zeros(edges)
        )


@compiled
def _grow(
    low: Ends, high: Ends, classes: NDArray[np.uint16], nodes: int
) -> tuple[Ends, Ends, Ends]:
    """Kruskal's method after a counting sort. Leaves are then peeled off, each finding its one
    edge as the exclusive or of all that it has had."""
    places = np.zeros(2**14 + 1, np.int64)
    for e in range(len(low)):
        places[2**14 - classes[e]] += 1
    for c in range(2**14):
        places[c + 1] += places[c]
    ranked = np.empty(len(low), np.uint32)
    for e in range(len(low)):
        place = 2**14 - 1 - classes[e]
        ranked[places[place]] = e
        places[place] += 1

    leader = np.arange(nodes).astype(np.uint32)
    links = np.zeros((nodes, 3), np.uint32)  # the degree, the edges and the neighbours
    count = 0
    for edge in ranked:
        a, b = low[edge], high[edge]
        while leader[a] != leader[b]:  # Rem's union, which splices the two paths as it climbs
            if leader[a] < leader[b]:
                a, b = b, a
            above, leader[a] = leader[a], leader[b]
            if above == a:
                for end, other in ((low[edge], high[edge]), (high[edge], low[edge])):
                    links[end, 0] += 1
                    links[end, 1] ^= edge
                    links[end, 2] ^= other
                count += 1
                break
            a = above
        if count == nodes - 1:
            break

    edges, children = np.empty(count, np.uint32), np.empty(count, np.uint32)
    parents, count = np.empty(count, np.uint32), 0
    for start in range(nodes):
        node = np.uint32(start)
        while links[node, 0] == 1 and node <= start:
            edge, parent = links[node, 1], links[node, 2]
            edges[count], children[count], parents[count] = edge, node, parent
            count += 1
            links[node, 0] = 0
            links[parent, 0] -= 1
            links[parent, 1] ^= edge
            links[parent, 2] ^= node
            node = parent
    return edges, children, parents


@compiled
def _carry(
    children: Ends, parents: Ends, roots: Floats, allowance: float, left: Floats, carried: Floats
) -> None:
    for i in range(len(children)):
        most = allowance * roots[i]
        amount = carried[i] = max(-most, min(most, left[children[i]]))
        left[children[i]] -= amount
        left[parents[i]] += amount


@compiled
def _rises(
    edges: Ends, children: Ends, parents: Ends, weights: Floats, carried: Floats, rises: Floats
) -> Floats:
    for i in range(len(edges)):
        rises[edges[i]] = (2.0 * (children[i] < parents[i]) - 1) * carried[i] / weights[i]
    return rises
