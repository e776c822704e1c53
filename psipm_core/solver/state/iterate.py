"""An iterate, and the regularized problem PPM(k) that it is working on."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats, norm
from psipm_core.linear.incidence import Index
from psipm_core.loops import (
    Span,
    add_at,
    entries,
    greatest,
    loop,
    plus,
    plus_product,
    second,
    subtract_at,
)
from psipm_core.solver.state.model import Model
from psipm_core.solver.state.point import Point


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


class Size(NamedTuple):
    """Three norms of a residual."""

    norm: float
    total: float  # of the magnitudes
    largest: float

    @classmethod
    def of(cls, residual: Floats) -> "Size":
        sizes = np.abs(residual)
        return cls(norm(sizes), plus(0.0, sizes), greatest(0.0, sizes))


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
    primal_size: Size
    dual_size: Size

    @classmethod
    def at(cls, subproblem: Subproblem, point: Point) -> "Iterate":
        model, dual = subproblem.model, np.empty(subproblem.model.arcs)
        given = *model.A.indices, model.c, point.x, point.y, point.s
        inflow, (squares, *rest) = model.each_arc.gather(_residuals, model.nodes, *given, dual)
        primal = model.b - inflow
        return cls(subproblem, point, primal, dual, Size.of(primal), Size(squares**0.5, *rest))

    @cached_property
    def y_shift(self) -> Floats:
        """y - y_k"""
        return self.point.y - self.subproblem.anchor.y

    @cached_property
    def xi_p(self) -> Floats:
        if self.point is self.subproblem.anchor:
            return self.true_primal
        return self.true_primal - self.subproblem.delta * self.y_shift

    @property
    def xi_d(self) -> Floats:
        subproblem = self.subproblem
        if self.point is subproblem.anchor:
            return self.true_dual
        x_shift = (self.point.x - subproblem.anchor.x)[: subproblem.model.arcs]
        return self.true_dual - subproblem.rho * x_shift

    @cached_property
    def norms(self) -> Norms:
        subproblem, point, model = self.subproblem, self.point, self.subproblem.model
        given = self.true_dual, point.x, subproblem.anchor.x, point.s, model.limits
        x_shift, xi_d, natural = map(
            math.sqrt, model.each_arc.run(_squares, float(subproblem.rho), *given)
        )
        return Norms(x_shift, xi_d, math.hypot(natural, norm(self.xi_p)))

    @property
    def distance_from_anchor(self) -> float:
        return math.hypot(self.norms.x_shift, norm(self.y_shift))


@loop(sum, sum, max)
def _residuals(
    span: Span,
    inflow: Floats,
    tails: Index,
    heads: Index,
    c: Floats,
    x: Floats,
    y: Floats,
    s: Floats,
    dual: Floats,
) -> tuple[float, float, float]:
    squares = total = largest = 0.0
    for i in entries(span):
        tail, head = tails[i], heads[i]
        add_at(inflow, head, x[i])
        subtract_at(inflow, tail, x[i])
        slack = s[i] - s[second(i, span)] if span.capped else s[i]
        residual = y[head] - y[tail] - c[i] + slack
        dual[i], size = residual, np.abs(residual)
        squares, total = plus_product(squares, size, size), plus(total, size)
        largest = greatest(largest, size)
    return squares, total, largest


@loop(sum, sum, sum)
def _squares(
    span: Span, rho: float, true_dual: Floats, x: Floats, x_k: Floats, s: Floats, u: Floats
) -> tuple[float, float, float]:
    """The natural residual is x - Π(x - gradient), where Π keeps x within its bounds."""
    shifts = residuals = naturals = 0.0
    for i in entries(span):
        x_shift = x[i] - x_k[i]
        xi_d = true_dual[i] - rho * x_shift
        if span.capped:
            natural = np.maximum(np.minimum(s[i] - s[second(i, span)] - xi_d, x[i]), x[i] - u[i])
        else:
            natural = np.minimum(s[i] - xi_d, x[i])
        shifts, residuals = (
            plus_product(shifts, x_shift, x_shift),
            plus_product(residuals, xi_d, xi_d),
        )
        naturals = plus_product(naturals, natural, natural)
    return shifts, residuals, naturals
