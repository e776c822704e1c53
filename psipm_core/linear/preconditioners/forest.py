"""A preconditioner that costs next to nothing, for as long as it is good enough.

It keeps a heavy spanning forest, the few other edges that are very heavy, and the whole diagonal.
That serves on an expander, where a factorization is at its dearest. It is no use on a mesh.
"""

import numpy as np

from psipm_core.arrays import Bools, Floats
from psipm_core.compiling import compiled
from psipm_core.linear.incidence import Ends
from psipm_core.linear.kernels.spanning_forest import SpanningForest
from psipm_core.linear.kernels.triangular import Entries, Triangular
from psipm_core.linear.laplacian import Laplacian, Pattern
from psipm_core.linear.preconditioners.approximate_cholesky import ApproximateCholesky

AFFORDABLE = 120  # CG steps in an iteration, which cost about what a factorization would
HEAVY = 300  # times the typical weight. On the diagonal, such an edge would pin both its ends.


class ForestPreconditioner:
    """Gives way, for good, to approximate Cholesky."""

    exact = False

    def __init__(self) -> None:
        self.name, self._solves = "spanning forest", 0
        self._successor: ApproximateCholesky | None = None

    def update(self, matrix: Laplacian) -> int:
        if self._solves > AFFORDABLE and not self._successor:
            self._successor = ApproximateCholesky()
            self.name = self._successor.name
        if self._successor:
            return self._successor.update(matrix)
        self._factor, self._solves = _skeleton(matrix), 0
        return self._factor.nonzeros

    def solve(self, rhs: Floats) -> Floats:
        self._solves += 1
        return (self._successor or self._factor).solve(rhs)


def _skeleton(matrix: Laplacian) -> Triangular:
    """Branches are eliminated exactly, and the core that the heavy edges close approximately."""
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
    approximate = ApproximateCholesky(split=False)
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
    """`pivots` comes in as each row's sum. Leaves go first, so there is no fill. The core grows
    to take in the ancestors of its nodes."""
    for i in range(len(children)):
        if in_core[children[i]]:
            in_core[parents[i]] = True
            continue
        excess = pivots[children[i]]
        pivots[children[i]] += weights[i]
        weights[i] /= pivots[children[i]]
        pivots[parents[i]] += excess * weights[i]
    return weights
