"""Choose units of mass and cost in which the data are of size 1, since ρ, δ and Cₜ have units."""

import numpy as np

from psipm_core.arrays import Floats, dot, least_positive, norm, typical_size
from psipm_core.linear.cg import conjugate_gradients
from psipm_core.linear.laplacian import Laplacian, Pattern
from psipm_core.solver.model import Units

HEADROOM = 3  # an optimal flow is more concentrated than an electrical one


def typical_units(pattern: Pattern, supply: Floats, costs: Floats, room: Floats) -> Units:
    mass = typical_size(supply) or least_positive(room[np.isfinite(room)])
    if pattern.large:
        mass *= max(1, HEADROOM * _typical_current(pattern, supply / mass))
    return Units(mass, typical_size(costs) or 1.0)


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
