"""A starting point for scaled data, which is neither too small nor swamped by one huge cost."""

import numpy as np

from psipm_core.arrays import OUTLIER
from psipm_core.solver.start import least_squares_point, with_capacities
from psipm_core.solver.state.model import Model
from psipm_core.solver.state.point import Point


def safe_start(model: Model) -> Point:
    c = np.clip(model.c, -OUTLIER, OUTLIER)
    point = least_squares_point(model, c, accuracy=1e-3)
    # From below the typical sizes, the first steps would be tiny.
    x, s = np.maximum(point.x, 1), np.maximum(point.s, 1)
    # What was clipped off a cost goes straight into its slack, and x falls to keep the product.
    slack = s + np.maximum(model.c - c, 0)
    return with_capacities(model, Point(x * s / slack, point.y, slack))
