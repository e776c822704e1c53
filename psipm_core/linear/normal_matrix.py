"""The normal matrix A W Aᵀ + δI of one iteration, in full and sparsified."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.linear.laplacian import Laplacian, Pattern


@dataclass(frozen=True, eq=False)
class NormalMatrix:
    arc_weights: Floats  # the diagonal of W
    mu: float  # of the iterate; an arc without flow has a weight of about μ
    threshold: float
    full: Laplacian

    @classmethod
    def assemble(
        cls, pattern: Pattern, arc_weights: Floats, delta: float, mu: float, threshold: float
    ) -> "NormalMatrix":
        full = Laplacian(pattern, pattern.merge(arc_weights), np.full(pattern.nodes, delta))
        return cls(arc_weights, mu, threshold, full)

    @cached_property
    def sparsified(self) -> Laplacian:
        """Without the arcs below `threshold`; `full` itself if there are none."""
        full = self.full
        if not self.threshold or self.arc_weights.min() >= self.threshold:
            return full
        weights = full.pattern.merge(self.arc_weights, self.threshold)
        return Laplacian(full.pattern, weights, full.shift)

    def with_threshold(self, threshold: float) -> "NormalMatrix":
        return replace(self, threshold=threshold)

    def with_all_arcs(self) -> "NormalMatrix":
        return self.with_threshold(0.0)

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
        median = np.partition(sample, len(sample) // 2)[len(sample) // 2]
        return min(self.mu, math.sqrt(self.mu * median))

    @property
    def drops_arcs(self) -> bool:
        return self.sparsified is not self.full

    @property
    def drops_edges(self) -> bool:
        """An edge is dropped when all of its arcs are."""
        return self.edges_kept < self.full.pattern.edges

    @cached_property
    def edges_kept(self) -> int:
        return int(np.count_nonzero(self.sparsified.weights > 0))
