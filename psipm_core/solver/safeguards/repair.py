"""The safeguard that sends what CG leaves unconserved along heavy edges."""

import numpy as np

from psipm_core.arrays import Floats, norm
from psipm_core.linear.laplacian import Laplacian
from psipm_core.parallel import map_blocks
from psipm_core.solver.iterate import Iterate

DISTURBANCE = 0.2  # about the most that a repair changes a product x·s, as a share of μ
NOISE = 0.05  # the mass that may stay at a typical node, as a share of μ
ROUGH = 3  # times as much for a direction that only guides the next


class Repair:
    def __init__(self, iterate: Iterate, matrix: Laplacian) -> None:
        from psipm_core.linear.kernels.spanning_forest import SpanningForest  # it loads Numba

        self._iterate, self.backbone = iterate, SpanningForest(matrix)
        self._allowance = DISTURBANCE * float(np.sqrt(iterate.point.mu))

    def left_over(self, error: Floats) -> float:
        """The size of the part of `error` that a repair would not remove."""
        return norm(self.backbone.carry(error, self._allowance)[0])

    def target(self, rhs: Floats, *, rough: bool) -> float:
        """How much may be left over. Light edges carry about μ, so they can mend that later."""
        noise = NOISE * self._iterate.point.mu * np.sqrt(len(rhs))
        most = min(0.1 * norm(rhs), 0.1 * norm(self._iterate.xi_p) + noise)
        return float(most * (ROUGH if rough else 1))

    def apply(self, dx: Floats, weights: Floats, error: Floats) -> tuple[Floats, Floats]:
        """`dx` with the flow that carries `error` away, and the error that is left."""
        model = self._iterate.subproblem.model
        left, carried = self.backbone.carry(error, self._allowance)
        voltages = self.backbone.voltages(carried, model.pattern.edges)
        per_arc = dx, weights, model.rising, model.pattern.edge_of_arc
        dx = map_blocks(
            lambda dx, w, up, edge: voltages.take(edge) * w * up + dx, *per_arc, spare=dx
        )
        return dx, left
