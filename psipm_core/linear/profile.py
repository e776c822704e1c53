"""A first, very quick estimate of Cholesky's work, for nodes numbered by a breadth-first search.

Between a node and its earliest neighbour lies one level of the search, which separates the graph.
A level in which few cycles close is mostly branches, and a much smaller set would do.
"""

from typing import NamedTuple

import numpy as np

from psipm_core.linear.fill import WORK_PER_WIDTH, band_widths
from psipm_core.linear.laplacian import Pattern


class Profile(NamedTuple):
    work: float  # the sum of the squares of the factor's column counts
    widest: int  # the most nodes in a level, and the hubs


def profile_of(pattern: Pattern) -> Profile:
    low, high, nodes, hubs = pattern.low, pattern.high, pattern.nodes, int(pattern.hubs.sum())
    if hubs:
        plain = ~(pattern.hubs[low] | pattern.hubs[high])
        low, high = low[plain], high[plain]
    widths = band_widths(low, high, nodes)
    cycles = np.maximum(np.bincount(high, minlength=nodes) - 1.0, 0)
    closed = np.cumsum(cycles)
    in_level = closed - closed[np.arange(nodes) - widths.astype(np.intp)]
    meshed = min(WORK_PER_WIDTH * (cycles * in_level).sum(), (widths**2).sum())
    separator = np.minimum(widths, in_level).max() + hubs
    return Profile(float(meshed + separator**3 / 3), int(widths.max()) + hubs)
