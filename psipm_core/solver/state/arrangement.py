"""The order in which the solver keeps the nodes and the arcs. It changes no answer."""

from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Bools, Ints
from psipm_core.linear.laplacian import hubs_of
from psipm_core.problem import Problem


class Arrangement(NamedTuple):
    """A slice stands for the caller's own order, and takes no copies."""

    arcs: Ints | slice  # the caller's number of each of the solver's arcs
    number: Ints | slice  # the solver's number of each of the caller's nodes
    tails: Ints
    heads: Ints


def arrange(problem: Problem, free: Bools, capped: Bools, *, large: bool) -> Arrangement:
    """Keep the `free` arcs, with the `capped` ones first. A `large` graph is renumbered too."""
    arcs: Ints | slice = slice(None) if free.all() else np.flatnonzero(free)
    tails, heads, uncapped = problem.tails[arcs], problem.heads[arcs], ~capped[arcs]
    number: Ints | slice = slice(None)
    if large:
        from psipm_core.linear.kernels.numbering import number_nodes, sort_arcs  # it loads Numba

        number = number_nodes(tails, heads, hubs_of(tails, heads, problem.nodes))
        compact: Ints = number.astype(np.int32)
        tails, heads = compact.take(tails), compact.take(heads)
        order = sort_arcs(tails, heads, problem.nodes, later=uncapped)
    elif uncapped.all() or not uncapped.any():
        return Arrangement(arcs, number, tails, heads)
    else:
        order = np.argsort(uncapped, kind="stable")
    chosen = order if isinstance(arcs, slice) else arcs[order]
    return Arrangement(chosen, number, tails[order], heads[order])
