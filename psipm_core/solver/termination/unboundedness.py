"""Proof that the cost has no minimum: a cycle of negative cost that no capacity limits.

The potentials of the iterates suggest the cycle, and the caller's data confirm it.
"""

import math

import numpy as np

from psipm_core.arrays import Floats, Ints
from psipm_core.connectivity import on_cycle
from psipm_core.problem import Problem
from psipm_core.result import Cycle
from psipm_core.solver.termination.infeasibility import SIGNIFICANT


def may_be_unbounded(problem: Problem) -> bool:
    return bool(np.any(np.isinf(problem.capacity) & (problem.costs < 0)))


def negative_cycle(problem: Problem, potential: Floats) -> Cycle | None:
    """A cycle of uncapped arcs whose reduced costs, and hence whose costs, sum to less than 0."""
    uncapped = np.isinf(problem.capacity)
    reduced = problem.reduced_costs(potential)
    arcs = np.flatnonzero(uncapped & (reduced < 0))
    arcs = arcs[on_cycle(problem.tails[arcs], problem.heads[arcs], problem.nodes)]
    if not len(arcs):
        return None
    cycle = _walk(problem, arcs[np.argsort(-reduced[arcs], kind="stable")])
    cost = math.fsum(problem.costs[cycle])
    if cost >= -SIGNIFICANT * np.abs(problem.costs[cycle]).sum():
        return None
    return Cycle(tuple(problem.tails[cycle].tolist()), tuple(cycle), cost)


def _walk(problem: Problem, arcs: Ints) -> list[int]:
    """Follow `arcs`, preferring later ones, until a node comes round again."""
    way_out = dict(zip(problem.tails[arcs].tolist(), arcs.tolist(), strict=True))
    node, path = int(problem.tails[arcs[-1]]), list[int]()
    visited: dict[int, int] = {}
    while node not in visited:
        visited[node] = len(path)
        path.append(way_out[node])
        node = int(problem.heads[path[-1]])
    return path[visited[node] :]
