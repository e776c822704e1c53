"""An iterate, and the regularized problem PPM(k) that it is working on."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats, dot, norm
from psipm_core.parallel import map_blocks, reduce_blocks
from psipm_core.solver.model import Model


@dataclass(frozen=True, eq=False)
class Point:
    """An iterate or a direction.

    `x` holds the flows and then, for arcs with a capacity, the room u - x that is left. `s` holds
    the multipliers of both. So xᵀs, μ and the step lengths read as they do without capacities.
    """

    x: Floats
    y: Floats
    s: Floats

    @cached_property
    def complementarity(self) -> float:
        return dot(self.x, self.s)

    @property
    def mu(self) -> float:
        return self.complementarity / max(len(self.x), 1)

    def moved(
        self, direction: "Point", primal: float, dual: float, *, overwrite: bool = False
    ) -> "Point":
        """With `overwrite`, the new point takes over the memory of `direction`."""

        def step(start: Floats, change: Floats, length: float) -> Floats:
            out = change if overwrite else None
            return map_blocks(lambda a, b: length * b + a, start, change, out=out)

        x, s = step(self.x, direction.x, primal), step(self.s, direction.s, dual)
        return Point(x, dual * direction.y + self.y, s)

    def mu_after(self, direction: "Point", primal: float, dual: float) -> float:
        """The μ of the moved point, to within a rounding error of this point's."""
        first = primal * dot(direction.x, self.s) + dual * dot(self.x, direction.s)
        second = primal * dual * dot(direction.x, direction.s)
        return (self.complementarity + first + second) / len(self.x)


class Regularization(NamedTuple):
    rho: float
    delta: float


@dataclass(frozen=True, eq=False)
class Subproblem:
    """PPM(k): the model, plus terms in ρ and δ that pull x and y towards `anchor`."""

    model: Model
    anchor: Point
    rho: float
    delta: float
    k: int = 0

    @property
    def regularization(self) -> Regularization:
        return Regularization(self.rho, self.delta)


class Norms(NamedTuple):
    x_shift: float
    xi_d: float
    natural_residual: float


@dataclass(frozen=True, eq=False)
class Iterate:
    """A point with its residuals. Of those with an entry for each arc, only one is kept."""

    subproblem: Subproblem
    point: Point
    true_primal: Floats  # b - Ax
    true_dual: Floats  # Aᵀy + s - c

    @classmethod
    def at(cls, subproblem: Subproblem, point: Point) -> "Iterate":
        model = subproblem.model
        s = model.fold(point.s)
        true_dual = model.A.of_rises(lambda rise, c, s: rise - c + s, point.y, model.c, s)
        return cls(subproblem, point, model.b - model.A.inflows(point.x[: model.arcs]), true_dual)

    @cached_property
    def y_shift(self) -> Floats:
        """y - y_k"""
        return self.point.y - self.subproblem.anchor.y

    @cached_property
    def xi_p(self) -> Floats:
        return self.true_primal - self.subproblem.delta * self.y_shift

    @property
    def xi_d(self) -> Floats:
        if self.point is self.subproblem.anchor:
            return self.true_dual
        rho, flows = self.subproblem.rho, self._flows
        return map_blocks(lambda true, x, x_k: true - rho * (x - x_k), self.true_dual, *flows)

    @property
    def _flows(self) -> tuple[Floats, Floats]:
        """x and x_k"""
        arcs = self.subproblem.model.arcs
        return self.point.x[:arcs], self.subproblem.anchor.x[:arcs]

    @cached_property
    def norms(self) -> Norms:
        """The natural residual is (x, y) - Π((x, y) - gradient), where Π keeps x in bounds."""
        model, rho = self.subproblem.model, self.subproblem.rho

        def squares(true: Floats, x: Floats, x_k: Floats, s: Floats, u: Floats) -> list[float]:
            x_shift = x - x_k
            xi_d = true - rho * x_shift
            natural = np.minimum(s - xi_d, x)
            if len(model.bounded):
                natural = np.maximum(natural, x - u)
            return [dot(part, part) for part in (x_shift, xi_d, natural)]

        per_arc = self.true_dual, *self._flows, model.fold(self.point.s), model.u
        x_shift, xi_d, natural = np.sqrt(np.sum(reduce_blocks(squares, *per_arc), axis=0)).tolist()
        return Norms(x_shift, xi_d, float(np.hypot(natural, norm(self.xi_p))))

    @property
    def distance_from_anchor(self) -> float:
        return float(np.hypot(self.norms.x_shift, norm(self.y_shift)))
