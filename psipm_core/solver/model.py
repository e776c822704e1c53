"""The problem in the paper's standard form, and the way back to the caller's."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from psipm_core.arrays import Floats, Ints
from psipm_core.linear.incidence import Incidence
from psipm_core.linear.laplacian import Pattern
from psipm_core.parallel import map_blocks
from psipm_core.problem import Problem


class Units(NamedTuple):
    """What the solver counts as 1."""

    mass: float = 1.0
    cost: float = 1.0


# From the graph, the supplies, the costs and each arc's room between its bounds.
Scaling = Callable[[Pattern, Floats, Floats, Floats], Units]


class Model:
    """min cᵀx subject to Ax = b and 0 ≤ x ≤ u, where x is the flow above the lower bounds.

    Self-loops and arcs with equal bounds leave nothing to decide, and are set aside.
    """

    def __init__(self, problem: Problem, scaling: Scaling | None = None) -> None:
        self.problem = problem
        loop = problem.tails == problem.heads
        room = problem.capacity - problem.lower if problem.bounded else problem.capacity
        negative_loop = loop & (problem.costs < 0) & np.isfinite(room)
        self.base_flow = problem.lower
        if negative_loop.any():
            self.base_flow = np.where(negative_loop, problem.capacity, problem.lower)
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
        self.scaled = scaling is not None
        units = scaling(self.pattern, supply, costs, room) if scaling else Units()
        self.mass_unit, self.cost_unit = units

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
