"""The starting point."""

import numpy as np

from psipm_core.arrays import OUTLIER, Floats, dot, norm
from psipm_core.linear.cg import conjugate_gradients
from psipm_core.linear.laplacian import Laplacian
from psipm_core.settings import Settings
from psipm_core.solver.iterate import Point
from psipm_core.solver.model import Model


def starting_point(model: Model, settings: Settings) -> Point:
    """Mehrotra's point: least-squares x and s, moved well inside their bounds."""
    if not model.arcs:
        return Point(np.zeros(0), np.zeros(model.nodes), np.zeros(0))
    c = np.clip(model.c, -OUTLIER, OUTLIER) if settings.safeguards else model.c
    y = _least_squares(model, model.A.inflows(c))
    x = model.A.rises(_least_squares(model, model.b))
    x, s = _made_positive(x, c - model.A.rises(y))
    if settings.safeguards:  # from below the typical sizes, the first steps are tiny
        x, s = np.maximum(x, 1), np.maximum(s, 1)

    # An outlying cost goes straight into its slack, where it cannot swamp μ.
    dearer = s + np.maximum(model.c - c, 0)
    x, s = x * s / dearer, dearer

    # A capacity adds a pair with the same product, and leaves s - z as it was.
    products = (x * s)[model.bounded]
    x = np.minimum(x, model.u / 2)
    room = (model.u - x)[model.bounded]
    z = products / room
    s[model.bounded] += z
    point = Point(np.r_[x, room], y, np.r_[s, z])
    if settings.step_rule == "path-following":  # on the central path, so in any neighbourhood
        return Point(point.x, y, point.mu / point.x)
    return point


def _least_squares(model: Model, rhs: Floats) -> Floats:
    """Solve (AAᵀ + 10 I) y = rhs, which is so well conditioned that plain CG will do."""
    pattern = model.pattern
    matrix = Laplacian(pattern, pattern.merge(np.ones(model.arcs)), np.full(model.nodes, 10.0))
    size = float(np.abs(rhs).max()) or 1.0
    target = (1e-3 if pattern.large else 1e-8) * norm(rhs / size)
    found = conjugate_gradients(matrix, np.copy, rhs / size, np.zeros(model.nodes), target, 500)
    return found.vector * size


def _made_positive(x: Floats, s: Floats) -> tuple[Floats, Floats]:
    x, s = x + max(-1.5 * x.min(), 0), s + max(-1.5 * s.min(), 0)
    product = dot(x, s)
    if not product > 1e-12 * x.max() * s.max():  # no mass, or no costs
        return x + (x.max() or 1), s + (s.max() or 1)
    return x + 0.5 * product / s.sum(), s + 0.5 * product / x.sum()
