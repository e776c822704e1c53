"""Send the mass that CG leaves unconserved along a spanning forest of heavy edges.

An amount f on an edge of weight w changes that edge's product x·s by the share f/√(wμ). So heavy
edges can absorb nearly all of CG's error, and CG can stop many steps sooner.
"""

import numpy as np

from psipm_core.arrays import Floats, norm
from psipm_core.linear.normal_matrix import NormalMatrix

DISTURBANCE = 0.1  # about the most that a repair changes a product x·s, as a share of μ


class Repair:
    def __init__(self, matrix: NormalMatrix) -> None:
        from psipm_core.linear.kernels.spanning_forest import SpanningForest  # it loads Numba

        full = matrix.full
        self.forest = SpanningForest(full.pattern.incidence.ends, full.weights, full.pattern.nodes)
        self._edges = full.pattern.edges
        self._allowance = DISTURBANCE * float(np.sqrt(matrix.mu))

    def left_over(self, error: Floats) -> float:
        """The norm of the part of `error` that a repair would not remove."""
        return norm(self.forest.carry(error, self._allowance)[0])

    def remove(self, error: Floats) -> tuple[Floats, Floats]:
        """The potential difference on each edge that carries `error` away, and the error left."""
        left, carried = self.forest.carry(error, self._allowance)
        return self.forest.potential_differences(carried, self._edges), left
