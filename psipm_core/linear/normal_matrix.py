"""The normal matrix A W Aᵀ + δI of one iteration, in full and sparsified."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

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

    def with_all_arcs(self) -> "NormalMatrix":
        return replace(self, threshold=0.0, sparsified=self.full)

    def with_more_arcs(self) -> "NormalMatrix":
        """Put back the dropped arcs that are within a factor of 4 of the heaviest of them."""
        dropped = self.arc_weights[self.arc_weights < self.threshold]
        return self.with_threshold(dropped.max(initial=0) / 4)

    @cached_property
    def idle_flow(self) -> float:
        """About the flow on an arc that is heading for none: μ, or less where arcs are narrow.

        On the central path, √(μ·weight) is about the distance of an arc's flow from its bound.
        """
        sample = self.arc_weights[:: len(self.arc_weights) // 1000 | 1]
        return min(self.mu, float(np.sqrt(self.mu * np.median(sample))))

    @property
    def drops_arcs(self) -> bool:
        return self.sparsified is not self.full

    @property
    def drops_edges(self) -> bool:
        """An edge is dropped when all of its arcs are."""
        return self.edges_kept < self.full.pattern.edges

    @cached_property
    def edges_kept(self) -> int:
        return int(np.count_nonzero(self.sparsified.weights))
