"""The weights of the normal matrix, and the paper's rule for dropping the light ones."""

import numpy as np

from psipm_core.arrays import Floats, Ints
from psipm_core.connectivity import components, heaviest_forest
from psipm_core.linear.incidence import Ends
from psipm_core.linear.laplacian import Laplacian
from psipm_core.parallel import map_blocks
from psipm_core.solver.iterate import Point, Subproblem


def arc_weights(subproblem: Subproblem, point: Point) -> Floats:
    """(Θ⁻¹ + ρI)⁻¹, where Θ⁻¹ = s/x, plus z/(u - x) on an arc with a capacity."""
    inverse = subproblem.model.fold(map_blocks(np.divide, point.s, point.x), sign=1)
    return map_blocks(lambda part: 1 / (part + subproblem.rho), inverse, spare=inverse)


def threshold(mu: float, rho: float, c_t: float) -> float:
    """An arc is kept while its weight is at least this."""
    return c_t * mu / (1 + rho * mu)


def normal_matrix(subproblem: Subproblem, weights: Floats, least: float = 0.0) -> Laplacian:
    """A diag(weights) Aᵀ + δI, without the arcs that are lighter than `least`."""
    pattern = subproblem.model.pattern
    shift = np.full(pattern.nodes, subproblem.delta)
    return Laplacian(pattern, pattern.merge(weights, least), shift)


def reconnected(sparse: Laplacian, full: Laplacian, forest: Ends | None) -> Laplacian:
    """Join the pieces that sparsification cut apart, by a forest of the heaviest dropped edges.

    Held by δ alone, each piece would cost CG a step or more. A forest adds next to no fill.
    Where a heavy spanning `forest` is known already, all of that is put back.
    """
    if np.all(sparse.weights > 0):
        return sparse
    joins = _joins(sparse, full) if forest is None else forest
    weights = sparse.weights.copy()
    weights[joins] = full.weights[joins]
    return Laplacian(full.pattern, weights, sparse.shift)


def _joins(sparse: Laplacian, full: Laplacian) -> Ints:
    pattern = full.pattern
    piece = components(*sparse.present()[:2], pattern.nodes)
    low, high = piece[pattern.low], piece[pattern.high]
    between = np.flatnonzero(low != high)
    if not len(between):
        return between
    pieces = int(piece.max()) + 1
    return between[heaviest_forest(low[between], high[between], full.weights[between], pieces)]
