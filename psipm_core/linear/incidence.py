"""Products with a graph's incidence matrix: by SciPy on a small graph, and compiled on a large."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np
import scipy.sparse as sp
from numpy.typing import NDArray

from psipm_core import parallel
from psipm_core.arrays import Floats, Ints, sum_at
from psipm_core.compiling import LARGE, compiled
from psipm_core.parallel import map_blocks, run_parallel

Ends = NDArray[np.uint32]  # unsigned, which spares Numba its test for a negative index


def incidence(tails: Ints, heads: Ints, nodes: int) -> "sp.csr_array[np.float64]":
    """The paper's Aᵀ: a row per arc, with -1 at its tail and +1 at its head."""
    ends = np.column_stack([tails, heads]).ravel()
    signs = np.tile([-1.0, 1.0], len(tails))
    return sp.csr_array((signs, ends, np.arange(0, len(ends) + 1, 2)), shape=(len(tails), nodes))


class Incidence:
    """The paper's A. A graph is `large` where loading compiled code is worth the wait."""

    def __init__(self, tails: Ints, heads: Ints, nodes: int, large: bool | None = None) -> None:
        self._tails, self._heads, self._nodes = tails, heads, nodes
        self.large = len(tails) >= LARGE if large is None else large

    @cached_property
    def ends(self) -> tuple[Ends, Ends]:
        tails, heads = (np.asarray(ends, np.int32) for ends in (self._tails, self._heads))
        return tails.view(np.uint32), heads.view(np.uint32)

    @cached_property
    def _matrices(self) -> tuple["sp.csr_array[np.float64]", "sp.csc_array[np.float64]"]:
        transposed = incidence(self._tails, self._heads, self._nodes)
        return transposed, transposed.T

    def rises(self, y: Floats) -> Floats:
        """Aᵀy: per arc, the value at its head less that at its tail."""
        return self.of_rises(lambda rise: rise, y)

    def of_rises(
        self,
        formula: Callable[..., Floats],
        y: Floats,
        *per_arc: Floats,
        out: Floats | None = None,
    ) -> Floats:
        """`formula(Aᵀy, *per_arc)`, as `map_blocks` computes it."""
        if not self.large:
            return formula(self._matrices[0] @ y, *per_arc)
        rises = compiled(_rises)

        def block(tails: Ends, heads: Ends, *others: Floats) -> Floats:
            return formula(rises(tails, heads, y, np.empty(len(tails))), *others)

        return map_blocks(block, *self.ends, *per_arc, out=out)

    def inflows(self, x: Floats) -> Floats:
        """Ax: per node, what comes in less what goes out."""
        if not self.large:
            return np.asarray(self._matrices[1] @ x)
        return self._gathered(_at_ends, x, -1.0)

    def currents(self, weights: Floats, y: Floats, leak: Floats) -> Floats:
        """A diag(weights) Aᵀy + leak·y. Taking differences first avoids cancellation."""
        if not self.large:
            return self.inflows(weights * self.rises(y)) + leak * y
        return self._gathered(_currents, weights, y, leak)

    def totals(self, values: Floats) -> Floats:
        """Per node, the sum over all the arcs that meet it."""
        if self.large:
            return self._gathered(_at_ends, values, 1.0)
        return sum_at(self._tails, values, self._nodes) + sum_at(self._heads, values, self._nodes)

    def _gathered(self, loop: Callable[..., Floats], per_arc: Floats, *shared: object) -> Floats:
        """Sums at the nodes. With many arcs, two threads each sum half into their own array."""
        run, arcs = compiled(loop), len(per_arc)
        if arcs < parallel.SHARED:
            return run(*self.ends, per_arc, *shared, True, np.empty(self._nodes))
        tails, heads = self.ends
        tasks = [
            partial(run, tails[at], heads[at], per_arc[at], *shared, first, np.empty(self._nodes))
            for at, first in ((slice(arcs // 2), True), (slice(arcs // 2, None), False))
        ]
        one, other = run_parallel(tasks, arcs)
        one += other
        return one


def _rises(tails: Ends, heads: Ends, y: Floats, out: Floats) -> Floats:
    for arc in range(len(tails)):
        out[arc] = y[heads[arc]] - y[tails[arc]]
    return out


def _at_ends(tails: Ends, heads: Ends, x: Floats, sign: float, _: bool, out: Floats) -> Floats:
    out[:] = 0
    for arc in range(len(tails)):
        out[heads[arc]] += x[arc]
        out[tails[arc]] += sign * x[arc]
    return out


def _currents(
    tails: Ends, heads: Ends, weights: Floats, y: Floats, leak: Floats, leaks: bool, out: Floats
) -> Floats:
    for node in range(len(out)):
        out[node] = leak[node] * y[node] if leaks else 0.0
    for arc in range(len(tails)):
        tail, head = tails[arc], heads[arc]
        current = weights[arc] * (y[head] - y[tail])
        out[head] += current
        out[tail] -= current
    return out
