"""A very cheap preconditioner, made from a spanning forest.

It keeps a heavy spanning forest, the few other edges that are very heavy, and the whole diagonal.
That is enough on an expander, where a factorization costs most. It does not work on a mesh.
"""

import numpy as np

from psipm_core.arrays import Bools, Floats
from psipm_core.compiling import compiled
from psipm_core.linear.incidence import Ends
from psipm_core.linear.kernels.spanning_forest import SpanningForest
from psipm_core.linear.kernels.triangular import Entries, Triangular
from psipm_core.linear.laplacian import Laplacian, Pattern
from psipm_core.linear.preconditioners.approximate_cholesky import ApproximateCholesky

HEAVY = 300  # times the typical weight; moving such an edge to the diagonal is too inexact


class ForestPreconditioner:
    name = "spanning forest"
    exact = False

    def update(self, matrix: Laplacian) -> int:
        self._factor = _forest_factor(matrix)
        return self._factor.nonzeros

    def solve(self, rhs: Floats) -> Floats:
        return self._factor.solve(rhs)


def _forest_factor(matrix: Laplacian) -> Triangular:
    """Eliminate the branches exactly, and then the core, which has the cycles, approximately."""
    pattern, weights = matrix.pattern, matrix.weights
    forest, light = matrix.forest, weights.copy()
    forest = forest or SpanningForest(pattern.incidence.ends, weights, pattern.nodes)
    light[forest.edges] = 0
    heavy = np.flatnonzero(light > HEAVY * matrix.idle_weight)
    light[heavy] = 0
    pivots, in_core = matrix.shift + pattern.incidence.totals(light), np.zeros(pattern.nodes, bool)
    in_core[pattern.low[heavy]] = in_core[pattern.high[heavy]] = True
    shares = _prune(forest.children, forest.parents, weights[forest.edges], in_core, pivots)
    if not len(heavy):
        return Triangular(Entries(forest.parents, forest.children, shares), pivots)

    stays = in_core[forest.children]
    core, number = np.flatnonzero(in_core).astype(np.uint32), np.cumsum(in_core) - 1
    edges = np.sort(np.r_[forest.edges[stays], heavy])
    inner = Pattern(number[pattern.low[edges]], number[pattern.high[edges]], len(core))
    # The core is mostly chains, which are eliminated without error if they go first.
    approximate = ApproximateCholesky(split=False, degree_power=8)
    approximate.update(Laplacian(inner, weights[edges], pivots[core]))
    assert isinstance(approximate.factor, Triangular)
    (rows, columns, inner_shares), pivots[core] = approximate.factor
    gone = np.flatnonzero(~stays)
    rows, columns = (
        np.r_[forest.parents[gone], core[rows]],
        np.r_[forest.children[gone], core[columns]],
    )
    return Triangular(Entries(rows, columns, np.r_[shares[gone], inner_shares]), pivots)


@compiled
def _prune(
    children: Ends, parents: Ends, weights: Floats, in_core: Bools, pivots: Floats
) -> Floats:
    """Eliminate the nodes outside the core, leaves first, so that there is no fill.

    On entry, `pivots` holds each row's sum. The ancestors of a core node join the core.
    """
    for i in range(len(children)):
        if in_core[children[i]]:
            in_core[parents[i]] = True
            continue
        excess = pivots[children[i]]
        pivots[children[i]] += weights[i]
        weights[i] /= pivots[children[i]]
        pivots[parents[i]] += excess * weights[i]
    return weights
