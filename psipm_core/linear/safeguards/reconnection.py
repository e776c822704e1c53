"""Join the components that sparsification has cut apart, by a forest of heavy dropped edges.

Without that, each component is held by δ alone. A forest adds almost no fill.
"""

import numpy as np

from psipm_core.arrays import Ints
from psipm_core.connectivity import components, heaviest_forest
from psipm_core.linear.incidence import Ends
from psipm_core.linear.laplacian import Laplacian
from psipm_core.linear.normal_matrix import NormalMatrix


def reconnect(matrix: NormalMatrix, forest: Ends | None = None) -> Laplacian:
    """The sparsified matrix with those edges put back, or with all of a known spanning `forest`.

    An edge that stays has the weight of all its arcs, since leaving one out would save nothing.
    """
    sparsified, full = matrix.sparsified, matrix.full
    if not matrix.drops_edges:
        return full
    joins = _joining_edges(sparsified, full) if forest is None else forest
    kept = sparsified.weights > 0
    kept[joins] = True
    return Laplacian(full.pattern, full.weights * kept, full.shift)


def _joining_edges(sparsified: Laplacian, full: Laplacian) -> Ints:
    pattern = full.pattern
    component = components(*sparsified.present()[:2], pattern.nodes)
    low, high = component[pattern.low], component[pattern.high]
    between = np.flatnonzero(low != high)
    if not len(between):
        return between
    count = int(component.max()) + 1
    return between[heaviest_forest(low[between], high[between], full.weights[between], count)]
