"""The normal matrix A W Aᵀ + δI of one iteration, in full and sparsified."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.linear.laplacian import Laplacian, Pattern
from psipm_core.parallel import run_parallel


@dataclass(frozen=True, eq=False)
class NormalMatrix:
    arc_weights: Floats  # the diagonal of W
    mu: float  # of the iterate; an arc without flow has a weight of about μ
    threshold: float
    full: Laplacian
    sparsified: Laplacian  # without the arcs below `threshold`; `full` itself if there are none

    @classmethod
    def assemble(
        cls, pattern: Pattern, arc_weights: Floats, delta: float, mu: float, threshold: float
    ) -> "NormalMatrix":
        shift = np.full(pattern.nodes, delta)
        thresholds = (0.0,) if arc_weights.min() >= threshold else (0.0, threshold)
        tasks = [partial(pattern.merge, arc_weights, least) for least in thresholds]
        built = [Laplacian(pattern, w, shift) for w in run_parallel(tasks, len(arc_weights))]
        return cls(arc_weights, mu, threshold, built[0], built[-1])

    def with_threshold(self, threshold: float) -> "NormalMatrix":
        full = self.full
        return self.assemble(full.pattern, self.arc_weights, full.shift[0], self.mu, threshold)

    @property
    def drops_arcs(self) -> bool:
        return self.sparsified is not self.full

    @property
    def edges_kept(self) -> int:
        return int(np.count_nonzero(self.sparsified.weights))
