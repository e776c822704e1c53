"""Choose units of mass and cost in which the data are of size 1, since ρ, δ and Cₜ have units."""

import numpy as np

from psipm_core.arrays import OUTLIER, Floats, dot, least_positive, norm, typical_size
from psipm_core.linear.cg import conjugate_gradients
from psipm_core.linear.laplacian import Laplacian, Pattern
from psipm_core.linear.selection import rough_factorization
from psipm_core.solver.state.model import Units

HEADROOM = 3  # an optimal flow is more concentrated than an electrical one


def flow_units(pattern: Pattern, supply: Floats, costs: Floats, room: Floats) -> Units:
    """A typical cost, and about the flow on a typical arc.

    Where many sources lie together, that flow is far more than the mass of any one of them.
    Where capacities are small, it is far less. An arc of negative cost draws flow without any mass.
    """
    capped = np.isfinite(room)
    drawn = typical_size(room[capped & (costs < 0)])
    mass = typical_size(supply) or drawn or least_positive(room[capped])
    if pattern.edges:
        mass *= max(1, HEADROOM * _typical_current(pattern, supply / mass))
        # A capacity can be a large number that stands for "no limit".
        mass = max(mass, min(drawn, OUTLIER * mass))
        mass = float(np.minimum(room, mass).mean())
    return Units(mass, typical_size(costs) or 1.0)


def _typical_current(pattern: Pattern, supply: Floats) -> float:
    """About the root mean square of the flow, if it spread out as electricity does."""
    # A small leak at each node makes the matrix definite, and limits the current on long paths.
    leak = np.full(pattern.nodes, pattern.nodes**-1.5)
    matrix = Laplacian(pattern, np.ones(pattern.edges), leak)
    # Sources and sinks that are well mixed cancel within a few steps, and need no factorization.
    voltage, _, mixed = conjugate_gradients(
        matrix, lambda r: r / matrix.diagonal, supply, 0 * supply, 0.2 * norm(supply), 15
    )
    if not mixed:
        factorization = rough_factorization(pattern)
        factorization.update(matrix)
        voltage = factorization.solve(supply)
    return float(np.sqrt(max(dot(supply, voltage), 0) / pattern.edges))
