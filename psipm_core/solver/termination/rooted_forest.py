"""Sums along a spanning forest, by pointer doubling: log(depth) array operations each."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse.csgraph import breadth_first_order

from psipm_core.arrays import Floats, Ints, sum_at
from psipm_core.connectivity import adjacency, components, heaviest_forest, largest_per_group


class RootedForest:
    """The heaviest spanning forest of the arcs whose weight is positive.

    The root of each tree is its node of greatest `priority`.
    """

    def __init__(self, tails: Ints, heads: Ints, weights: Floats, priority: Floats) -> None:
        top = self._nodes = len(priority)  # an extra node above all the roots
        usable = np.flatnonzero(weights > 0)
        self.arcs = usable[heaviest_forest(tails[usable], heads[usable], weights[usable], top)]
        tails, heads = tails[self.arcs], heads[self.arcs]
        roots = largest_per_group(components(tails, heads, top), priority)
        joined = adjacency(np.r_[tails, roots], np.r_[heads, np.full(len(roots), top)], top + 1)
        parent = breadth_first_order(joined, top, directed=False)[1].astype(np.intp)
        parent[top] = top
        downward = parent[heads] == tails
        self._child = np.where(downward, heads, tails)
        self._sign = np.where(downward, 1.0, -1.0)
        self._parent = parent

    def _jumps(self) -> Iterator[Ints]:
        """Each node's parent, then its second ancestor, its fourth, and so on."""
        ancestor = self._parent
        while (ancestor != self._nodes).any():
            yield ancestor
            ancestor = ancestor[ancestor]

    def flows_for(self, demand: Floats) -> Floats:
        """The flow on each arc of the forest that brings every node but a root its demand."""
        below = np.append(demand, 0)
        for jump in self._jumps():
            below += sum_at(jump, below, self._nodes + 1)
        return np.asarray(self._sign * below[self._child])

    def potentials_for(self, rise: Floats) -> Floats:
        """Potentials that are 0 at the roots and go up by `rise` along each arc of the forest."""
        above = np.zeros(self._nodes + 1)
        above[self._child] = self._sign * rise
        for jump in self._jumps():
            above += above[jump]
        return above[:-1]
