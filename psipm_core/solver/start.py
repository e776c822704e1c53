"""The starting point of the paper's experiments."""

import numpy as np

from psipm_core.arrays import Floats, dot, norm
from psipm_core.linear.cg import conjugate_gradients
from psipm_core.linear.laplacian import Laplacian
from psipm_core.solver.state.model import Model
from psipm_core.solver.state.point import Point


def mehrotra_start(model: Model) -> Point:
    """Mehrotra's point: least-squares x and s, moved well inside their bounds."""
    return with_capacities(model, least_squares_point(model, model.c, accuracy=1e-8))


def least_squares_point(model: Model, c: Floats, accuracy: float) -> Point:
    """Mehrotra's point for the costs `c`, as if no arc had a capacity."""
    if not model.arcs:
        return Point(np.zeros(0), np.zeros(model.nodes), np.zeros(0))
    y = _least_squares(model, model.A.inflows(c), accuracy)
    x = model.A.rises(_least_squares(model, model.b, accuracy))
    x, s = _made_positive(x, c - model.A.rises(y))
    return Point(x, y, s)


def with_capacities(model: Model, point: Point) -> Point:
    """A capacity adds a pair (u - x, z) with the same product, and leaves s - z as it was."""
    if not model.bounded:
        return point
    capped = slice(model.bounded)
    x, s = np.minimum(point.x, model.u / 2), point.s.copy()
    room = model.limits - x[capped]
    z = point.x[capped] * point.s[capped] / room
    s[capped] += z
    return Point(np.r_[x, room], point.y, np.r_[s, z])


def on_central_path(point: Point) -> Point:
    """Every product xᵢsᵢ is made μ, which puts the point inside any neighbourhood."""
    return Point(point.x, point.y, point.mu / point.x)


def _least_squares(model: Model, rhs: Floats, accuracy: float) -> Floats:
    """Solve (AAᵀ + 10 I) y = rhs, which is so well conditioned that plain CG will do."""
    pattern = model.pattern
    matrix = Laplacian(pattern, pattern.merge(np.ones(model.arcs)), np.full(model.nodes, 10.0))
    size = float(np.abs(rhs).max()) or 1.0
    target = accuracy * norm(rhs / size)
    found = conjugate_gradients(matrix, np.copy, rhs / size, np.zeros(model.nodes), target, 500)
    return found.vector * size


def _made_positive(x: Floats, s: Floats) -> tuple[Floats, Floats]:
    x, s = x + max(-1.5 * x.min(), 0), s + max(-1.5 * s.min(), 0)
    product = dot(x, s)
    if not product > 1e-12 * x.max() * s.max():  # no mass, or no costs
        return x + (x.max() or 1), s + (s.max() or 1)
    return x + 0.5 * product / s.sum(), s + 0.5 * product / x.sum()
