"""The variables (x, y, s), and moves from one value of them to another."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.loops import Span, entries, greatest, least, loop, plus, plus_product, range_of


class Extent(NamedTuple):
    complementarity: float  # xᵀs
    least_entry: float  # of x and s
    greatest_entry: float
    least_product: float  # xᵢsᵢ
    greatest_product: float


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
    def extent(self) -> Extent:
        return Extent(*range_of(len(self.x)).run(_extent, self.x, self.s))

    @property
    def complementarity(self) -> float:
        return self.extent.complementarity

    @cached_property
    def mu(self) -> float:
        return self.complementarity / max(len(self.x), 1)

    def moved(
        self, direction: "Point", primal: float, dual: float, *, overwrite: bool = False
    ) -> "Point":
        """With `overwrite`, the new point takes over the memory of `direction`."""
        x, s = (part if overwrite else part.copy() for part in (direction.x, direction.s))
        range_of(len(x)).run(_move, float(primal), float(dual), self.x, self.s, x, s)
        return Point(x, dual * direction.y + self.y, s)

    def mu_after(self, direction: "Point", primal: float, dual: float) -> float:
        """The μ of the moved point."""
        given = float(primal), float(dual), self.x, self.s, direction.x, direction.s
        return range_of(len(self.x)).run(_complementarity_after, *given)[0] / len(self.x)


@loop(sum, min, max, min, max)
def _extent(span: Span, x: Floats, s: Floats) -> tuple[float, float, float, float, float]:
    total, low, high, low_product, high_product = 0.0, np.inf, -np.inf, np.inf, -np.inf
    for i in entries(span):
        product = x[i] * s[i]
        total = plus(total, product)
        low, high = least(low, np.minimum(x[i], s[i])), greatest(high, np.maximum(x[i], s[i]))
        low_product, high_product = least(low_product, product), greatest(high_product, product)
    return total, low, high, low_product, high_product


@loop()
def _move(
    span: Span, primal: float, dual: float, x: Floats, s: Floats, dx: Floats, ds: Floats
) -> None:
    for i in entries(span):
        dx[i] = x[i] + primal * dx[i]
        ds[i] = s[i] + dual * ds[i]


@loop(sum)
def _complementarity_after(
    span: Span, primal: float, dual: float, x: Floats, s: Floats, dx: Floats, ds: Floats
) -> tuple[float]:
    total = 0.0
    for i in entries(span):
        total = plus_product(total, x[i] + primal * dx[i], s[i] + dual * ds[i])
    return (total,)
