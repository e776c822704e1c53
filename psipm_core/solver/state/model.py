"""The problem in the paper's standard form, and the way back to the caller's."""

from collections.abc import Callable
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from psipm_core import compiling
from psipm_core.arrays import Floats
from psipm_core.linear.incidence import Incidence
from psipm_core.linear.laplacian import Pattern
from psipm_core.loops import Range
from psipm_core.problem import Problem
from psipm_core.solver.state.arrangement import arrange

_Scalar = TypeVar("_Scalar", bound=np.generic)


class Units(NamedTuple):
    """What the solver counts as 1."""

    mass: float = 1.0
    cost: float = 1.0


# From the graph, the supplies, the costs and each arc's room between its bounds.
Scaling = Callable[[Pattern, Floats, Floats, Floats], Units]


class Model:
    """min cᵀx subject to Ax = b and 0 ≤ x ≤ u, where x is the flow above the lower bounds.

    Self-loops and arcs with equal bounds leave nothing to decide, and are set aside. The arcs
    with a capacity come first, and `bounded` counts them.
    """

    def __init__(self, problem: Problem, scaling: Scaling | None = None) -> None:
        self.problem = problem
        loop = problem.tails == problem.heads
        room = problem.capacity - problem.lower if problem.bounded else problem.capacity
        negative_loop = loop & (problem.costs < 0) & np.isfinite(room)
        self.base_flow = problem.lower
        if negative_loop.any():
            self.base_flow = np.where(negative_loop, problem.capacity, problem.lower)
        free, capped = ~loop & (room > 0), np.isfinite(room)
        self.nodes, self.arcs = problem.nodes, int(np.count_nonzero(free))
        self.bounded = int(np.count_nonzero(free & capped))
        self.large = self.arcs >= compiling.LARGE
        self.free, self.number, self.tails, self.heads = arrange(
            problem, free, capped, large=self.large
        )
        self.A = Incidence(self.tails, self.heads, self.nodes, self.large)
        self.pattern = Pattern(self.tails, self.heads, self.nodes)
        self.each_arc = Range(self.arcs, self.bounded, large=self.large)

        supply = problem.supply
        if problem.bounded:
            supply = problem.surplus(np.where(loop, 0, self.base_flow))
        supply, costs = self.renumbered(supply), problem.costs[self.free]
        room = room[self.free] if self.bounded else np.broadcast_to(np.inf, self.arcs)
        self.scaled = scaling is not None
        units = scaling(self.pattern, supply, costs, room) if scaling else Units()
        self.mass_unit, self.cost_unit = units

        self.b = -supply / self.mass_unit
        self.c = costs / self.cost_unit
        self.u = room / self.mass_unit if self.bounded else room
        self.limits = np.array(self.u[: self.bounded])  # the finite part of u

    def renumbered(self, per_node: NDArray[_Scalar]) -> NDArray[_Scalar]:
        """Values of the caller's nodes, in the solver's order."""
        result = np.empty_like(per_node)
        result[self.number] = per_node
        return result

    def flow(self, x: Floats) -> Floats:
        flow = np.zeros(self.problem.arcs)
        flow[self.free] = x[: self.arcs] * self.mass_unit
        if self.problem.bounded:
            return np.minimum(flow + self.base_flow, self.problem.capacity)
        return flow

    def potential(self, y: Floats) -> Floats:
        return y[self.number] * self.cost_unit

    def fold(self, values: Floats, sign: float = -1) -> Floats:
        """Per arc, its lower bound's entry plus `sign` times its capacity's: s - z, by default."""
        if not self.bounded:
            return values
        folded = values[: self.arcs].copy()
        folded[: self.bounded] += sign * values[self.arcs :]
        return folded
