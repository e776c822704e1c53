"""The problem in the paper's standard form, and the way back to the caller's."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from psipm_core.arrays import Floats, Ints, dot, norm
from psipm_core.linear.cg import conjugate_gradients
from psipm_core.linear.incidence import Incidence
from psipm_core.linear.laplacian import Laplacian, Pattern
from psipm_core.parallel import map_blocks
from psipm_core.problem import Problem

OUTLIER = 1e3  # a value counts for at most this many medians in a typical size
HEADROOM = 3  # an optimal flow is more concentrated than a current


def typical_size(values: Floats) -> float:
    """The mean magnitude of the non-zero values, which a few huge ones cannot swamp; else 0."""
    sizes = np.abs(values[values != 0])
    if not len(sizes):
        return 0.0
    if sizes.max() <= OUTLIER * sizes.min():
        return float(sizes.mean())
    median = np.quantile(sizes, 0.5, method="lower")
    return float(np.minimum(sizes, OUTLIER * median).mean())


def least_positive(values: Floats) -> float:
    """The least value above 0; else 1."""
    positive = values[values > 0]
    return float(positive.min()) if len(positive) else 1.0


def _typical_current(pattern: Pattern, supply: Floats) -> float:
    """About the root mean square of the flow, if it spread out as electricity does.

    Where many sources lie together, the flow between the heaps is far more than any one's mass.
    """
    leak = np.full(pattern.nodes, 1 / pattern.nodes**1.5)
    matrix = Laplacian(pattern, np.ones(pattern.edges), leak)
    # Sources and sinks that are well mixed cancel within a few steps, and need no factorization.
    voltage, _, mixed = conjugate_gradients(
        matrix, lambda r: r / matrix.diagonal, supply, 0 * supply, 0.2 * norm(supply), 15
    )
    if not mixed:
        from psipm_core.linear.preconditioners.approximate_cholesky import (
            ApproximateCholesky,  # it loads Numba
        )

        factor = ApproximateCholesky()
        factor.update(matrix)
        voltage = factor.solve(supply)
    return float(np.sqrt(max(dot(supply, voltage), 0) / pattern.edges))


class Model:
    """min cᵀx subject to Ax = b and 0 ≤ x ≤ u, where x is the flow above the lower bounds.

    Self-loops and arcs with equal bounds leave nothing to decide, and are set aside.
    """

    def __init__(self, problem: Problem, *, scaled: bool) -> None:
        self.problem = problem
        loop = problem.tails == problem.heads
        room = problem.capacity - problem.lower if problem.bounded else problem.capacity
        paying_loop = loop & (problem.costs < 0) & np.isfinite(room)
        self.base_flow = problem.lower
        if paying_loop.any():
            self.base_flow = np.where(paying_loop, problem.capacity, problem.lower)
        # A slice takes no copies, and most problems leave every arc free.
        fixed = loop | (room <= 0)
        self.free: Ints | slice = np.flatnonzero(~fixed) if fixed.any() else slice(None)
        self.tails, self.heads = problem.tails[self.free], problem.heads[self.free]
        self.nodes, self.arcs = problem.nodes, len(self.tails)

        supply = problem.supply
        if problem.bounded:
            supply = problem.surplus(np.where(loop, 0, self.base_flow))
        costs, room = problem.costs[self.free], room[self.free]
        self.bounded = np.flatnonzero(np.isfinite(room))
        self.pattern = Pattern(self.tails, self.heads, self.nodes)
        self.mass_unit = self.cost_unit = 1.0
        if scaled:
            self.mass_unit = typical_size(supply) or least_positive(room[self.bounded])
            self.cost_unit = typical_size(costs) or 1.0
        if scaled and self.pattern.large:
            self.mass_unit *= max(
                1, HEADROOM * _typical_current(self.pattern, supply / self.mass_unit)
            )

        self.A = Incidence(self.tails, self.heads, self.nodes) if fixed.any() else problem.incidence
        self.b = -supply / self.mass_unit
        self.c = costs / self.cost_unit
        self.u = room / self.mass_unit if len(self.bounded) else room

    @cached_property
    def rising(self) -> NDArray[np.int8]:
        """1 for an arc that runs from its edge's low end to its high, and else -1."""
        return np.where(self.tails < self.heads, np.int8(1), np.int8(-1))

    def flow(self, x: Floats) -> Floats:
        if not self.problem.bounded and self.arcs == self.problem.arcs:
            return map_blocks(lambda part: part * self.mass_unit, x)
        flow = self.base_flow.copy()
        flow[self.free] += x[: self.arcs] * self.mass_unit
        return np.minimum(flow, self.problem.capacity)

    def potential(self, y: Floats) -> Floats:
        return y * self.cost_unit

    def spread(self, dx: Floats) -> Floats:
        """Extend a change of flow with the opposite change in the room below each capacity."""
        return np.concatenate([dx, -dx[self.bounded]]) if len(self.bounded) else dx

    def fold(self, values: Floats, sign: float = -1) -> Floats:
        """Per arc, its lower bound's entry plus `sign` times its capacity's: s - z, by default."""
        if not len(self.bounded):
            return values
        folded = values[: self.arcs].copy()
        folded[self.bounded] += sign * values[self.arcs :]
        return folded
