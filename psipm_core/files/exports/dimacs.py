"""Write a problem in the DIMACS minimum-cost flow format (.min)."""

from collections.abc import Iterator

import numpy as np

from psipm_core.scenario import Scenario


def write_dimacs(scenario: Scenario) -> Iterator[str]:
    """The problem, with nodes numbered from 1 in the graph's order."""
    problem = scenario.problem()
    capped = np.isfinite(problem.capacity)
    # The format has no infinity. Without negative costs, no arc needs more than all the mass.
    large_enough = np.ceil(np.abs(problem.supply).sum() + 2 * np.abs(problem.lower).sum()) + 1
    capacity = np.where(capped, problem.capacity, -1 if (problem.costs < 0).any() else large_enough)
    yield f"p min {problem.nodes} {problem.arcs}\n"
    for node in np.flatnonzero(problem.supply):
        yield f"n {node + 1} {_number(problem.supply[node])}\n"
    for arc in np.column_stack(
        [problem.tails + 1, problem.heads + 1, problem.lower, capacity, problem.costs]
    ):
        yield f"a {' '.join(map(_number, arc))}\n"


def _number(value: float) -> str:
    return repr(float(value)).removesuffix(".0")
