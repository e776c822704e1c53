"""Remove flow that only goes round cycles."""

import numpy as np

from psipm_core.arrays import Bools, Floats, Ints
from psipm_core.compiling import compiled_if
from psipm_core.connectivity import on_cycle
from psipm_core.solver.state.model import Model

WORTH_COMPILING = 20_000  # arcs


def without_circulation(model: Model, x: Floats, among: Bools) -> Floats:
    """Cancel flow on the cycles of the arcs `among`, until none has flow all the way round."""
    arcs = np.flatnonzero(among & (x > 0))
    arcs = arcs[on_cycle(model.tails[arcs], model.heads[arcs], model.nodes)]
    if not len(arcs):
        return x
    arcs = arcs[np.argsort(model.tails[arcs], kind="stable")]
    starts = np.searchsorted(model.tails[arcs], np.arange(model.nodes + 1))
    x, flow = x.copy(), x[arcs]
    compiled_if(len(arcs) > WORTH_COMPILING, _cancel)(starts, model.heads[arcs], flow)
    x[arcs] = flow
    return x


def _cancel(starts: Ints, heads: Ints, flow: Floats) -> None:
    """Depth-first search. When it closes a cycle, it empties one arc of it and backtracks."""
    nodes = len(starts) - 1
    cursor = starts[:-1].copy()  # the arc that each node is trying; past its last once finished
    path, depth_of = np.empty(nodes, np.intp), np.full(nodes, -1)
    for root in heads:
        depth, path[0], depth_of[root] = 0, root, 0
        while depth >= 0:
            node = path[depth]
            arc = cursor[node]
            if arc == starts[node + 1]:
                depth_of[node] = -1
                depth -= 1
                continue
            head = heads[arc]
            if flow[arc] <= 0 or cursor[head] == starts[head + 1]:
                cursor[node] += 1
            elif depth_of[head] < 0:
                depth += 1
                path[depth], depth_of[head] = head, depth
            else:
                cycle = cursor[path[depth_of[head] : depth + 1]]
                emptied = np.argmin(flow[cycle])
                flow[cycle] -= flow[cycle[emptied]]
                back = depth_of[head] + emptied
                depth_of[path[back + 1 : depth + 1]] = -1
                depth = back
