"""Minimum-cost flows in whole numbers, checked in exact arithmetic.

The solver's certificate has a relative tolerance, so with large numbers it could miss one unit.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.problem import Problem
from psipm_core.result import Result

Number = int | float  # a whole number is always an int, of any size


class Network(NamedTuple):
    """A problem in Python's numbers. A missing capacity is infinity."""

    tails: list[int]
    heads: list[int]
    costs: list[Number]
    capacities: list[Number]
    demands: list[Number]

    @property
    def has_whole_flows(self) -> bool:
        return _all_whole([*self.demands, *(c for c in self.capacities if c != np.inf)])

    def problem(self) -> Problem:
        costs, capacity, demands = (np.array(values, np.float64) for values in self[2:])
        ends = (np.array(nodes, np.intp) for nodes in self[:2])
        return Problem(next(ends), next(ends), costs, -demands, capacity=capacity)


def _all_whole(numbers: Sequence[Number]) -> bool:
    return all(isinstance(number, int) for number in numbers)


def checked_whole_flow(network: Network, tree: Result) -> list[int] | None:
    """Round a spanning-tree plan. Return None unless it is exactly feasible.

    If the costs are whole numbers too, it must also be exactly optimal.
    """
    flow = [round(amount) for amount in tree.flow.tolist()]
    missing = list(network.demands)
    for tail, head, amount in zip(network.tails, network.heads, flow, strict=True):
        missing[tail] += amount
        missing[head] -= amount
    if any(missing) or not all(0 <= x <= u for x, u in zip(flow, network.capacities, strict=True)):
        return None
    if _all_whole(network.costs):
        potential = _whole_potentials(tree.potential)
        for tail, head, cost, capacity, amount in zip(*network[:4], flow, strict=True):
            reduced = cost - potential[head] + potential[tail]
            if (reduced > 0 and amount > 0) or (reduced < 0 and amount < capacity):
                return None
    return flow


def _whole_potentials(potential: Floats) -> list[int]:
    """With whole costs, optimal potentials stay optimal if they are shifted and rounded down.

    The shift moves them as far from whole numbers as possible, so that small errors do no harm.
    """
    fractions = np.sort(potential % 1)
    gaps = np.diff(fractions, append=fractions[0] + 1)
    shift = fractions[gaps.argmax()] + gaps.max() / 2
    return [int(value) for value in np.floor(potential - shift).tolist()]


def simplex_flow(network: Network) -> list[int]:
    """Solve in exact arithmetic by NetworkX's network simplex method, which is slower."""
    import networkx as nx

    graph: nx.MultiDiGraph[int] = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"demand": demand}) for node, demand in enumerate(network.demands))
    arcs = list(enumerate(zip(*network[:4], strict=True)))
    for arc, (tail, head, cost, capacity) in arcs:
        weight = cost if isinstance(cost, int) else Fraction(cost)
        graph.add_edge(tail, head, arc, weight=weight, capacity=capacity)
    flow = nx.min_cost_flow(graph)
    return [int(flow[tail][head][arc]) for arc, (tail, head, *_) in arcs]
