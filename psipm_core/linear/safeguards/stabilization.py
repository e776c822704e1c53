"""Leave the weight of each dropped edge on the diagonal.

The paper's rule takes that weight off the diagonal too. A node that loses all its edges is then
held by δ alone, and its Δy is of the order of 1/δ. With the weight left there, the matrix is at
least half of the full one, so a step cannot overshoot by much.
"""

from psipm_core.linear.laplacian import Laplacian
from psipm_core.linear.normal_matrix import NormalMatrix
from psipm_core.linear.safeguards.reconnection import reconnect


def stabilize(matrix: NormalMatrix) -> Laplacian:
    """The sparsified matrix, reconnected, with the diagonal of the full one."""
    full = matrix.full
    if not matrix.drops_edges:
        return full
    weights = reconnect(matrix).weights
    dropped = full.pattern.incidence.totals(full.weights - weights)
    return Laplacian(full.pattern, weights, full.shift + dropped)
