"""Products with a graph's incidence matrix."""

from functools import cached_property

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from psipm_core.arrays import Floats, Ints
from psipm_core.compiling import LARGE
from psipm_core.loops import Range, Span, add_at, entries, loop, subtract_at

Ends = NDArray[np.uint32]  # unsigned, which spares Numba its test for a negative index
Index = Ends | Ints


def incidence(tails: Ints, heads: Ints, nodes: int) -> "sp.csr_array[np.float64]":
    """The paper's Aᵀ: a row per arc, with -1 at its tail and +1 at its head."""
    ends = np.column_stack([tails, heads]).ravel()
    signs = np.tile([-1.0, 1.0], len(tails))
    return sp.csr_array((signs, ends, np.arange(0, len(ends) + 1, 2)), shape=(len(tails), nodes))


def unsigned(index: Ints) -> Ends:
    return np.asarray(index, np.int32).view(np.uint32)


class Incidence:
    """The paper's A. A graph is `large` where loading compiled code is worth the wait."""

    def __init__(self, tails: Ints, heads: Ints, nodes: int, large: bool | None = None) -> None:
        self._tails, self._heads, self._nodes = tails, heads, nodes
        self.large = len(tails) >= LARGE if large is None else large
        self._arcs = Range(len(tails), large=self.large)

    @cached_property
    def ends(self) -> tuple[Ends, Ends]:
        return unsigned(self._tails), unsigned(self._heads)

    @cached_property
    def indices(self) -> tuple[Index, Index]:
        """The ends, of the type that a loop over these arcs reads fastest."""
        return self.ends if self.large else (self._tails, self._heads)

    def rises(self, y: Floats) -> Floats:
        """Aᵀy: per arc, the value at its head less that at its tail."""
        rises = np.empty(len(self._tails))
        self._arcs.run(_rises, *self.indices, y, rises)
        return rises

    def inflows(self, x: Floats) -> Floats:
        """Ax: per node, what comes in less what goes out."""
        return self._arcs.gather(_at_ends, self._nodes, *self.indices, x, True)[0]

    def totals(self, values: Floats) -> Floats:
        """Per node, the sum over all the arcs that meet it."""
        return self._arcs.gather(_at_ends, self._nodes, *self.indices, values, False)[0]

    def currents(self, weights: Floats, y: Floats) -> Floats:
        """A diag(weights) Aᵀy. Taking differences first avoids cancellation."""
        return self._arcs.gather(_currents, self._nodes, *self.indices, weights, y)[0]


@loop()
def _rises(span: Span, tails: Index, heads: Index, y: Floats, rises: Floats) -> None:
    for i in entries(span):
        rises[i] = y[heads[i]] - y[tails[i]]


@loop()
def _at_ends(span: Span, sums: Floats, tails: Index, heads: Index, x: Floats, signed: bool) -> None:
    for i in entries(span):
        add_at(sums, heads[i], x[i])
        add_at(sums, tails[i], -x[i] if signed else x[i])


@loop()
def _currents(
    span: Span, sums: Floats, tails: Index, heads: Index, weights: Floats, y: Floats
) -> None:
    for i in entries(span):
        tail, head = tails[i], heads[i]
        current = weights[i] * (y[head] - y[tail])
        add_at(sums, head, current)
        subtract_at(sums, tail, current)
