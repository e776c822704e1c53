"""Exact Cholesky for a large graph with little fill, in an order that a library has chosen.

It finds the factor's structure once for the whole run. On a road network of 100,000 nodes, it then
factorizes in half of CHOLMOD's time. Its pivots are sums, which rounding cannot make negative.
"""

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.linear.direct.memory import fits_in_memory
from psipm_core.linear.incidence import unsigned
from psipm_core.linear.interface import LibraryCholesky
from psipm_core.linear.kernels.exact_elimination import EliminationTree, eliminate
from psipm_core.linear.kernels.triangular import Entries, Triangular
from psipm_core.linear.laplacian import Laplacian, Pattern

BYTES_PER_ENTRY = 20


class CompiledCholesky:
    name = "compiled Cholesky"
    exact = True

    def __init__(self, tree: EliminationTree) -> None:
        self._structure = structure = tree.structure()
        self._entries = Entries(structure.rows, structure.columns, np.empty(len(structure.rows)))

    def update(self, matrix: Laplacian) -> int:
        pivots = eliminate(self._structure, matrix.weights, matrix.shift, self._entries.shares)
        self._factor = Triangular(self._entries, pivots)
        return self._factor.nonzeros

    def solve(self, rhs: Floats) -> Floats:
        return self._factor.solve(rhs)


def cholesky_if_cheap(
    most_work: float, pattern: Pattern, library: LibraryCholesky
) -> CompiledCholesky | None:
    """The factorization, unless an exact count shows too much work or too little memory."""
    unit = Laplacian(pattern, np.ones(pattern.edges), np.ones(pattern.nodes))
    tree = EliminationTree(unsigned(library.order(unit)), *pattern.incidence.ends, most_work)
    if tree.work > most_work or not fits_in_memory(BYTES_PER_ENTRY * float(tree.counts.sum())):
        return None
    return CompiledCholesky(tree)
