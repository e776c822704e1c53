"""Write a problem in the DIMACS minimum-cost flow format (.min).

Other programs read only whole numbers from it. So the amounts and the costs are each multiplied by
a whole number, where that makes them whole. A comment line states both factors, and our reader
divides by them again.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.files.formats.line_based.dimacs import SCALE_COMMENT
from psipm_core.problem import Problem
from psipm_core.scenario import Scenario

MAX_FACTOR = 10**12
MAX_DENOMINATOR = 10**7  # with a larger one, every number would be a fraction, up to rounding
MAX_SCALED = 2**53  # a double holds every whole number up to this
MAX_TOTAL_COST = 2**63  # other programs add up the cost in 64 bits
ROUNDING = 4 * np.finfo(float).eps


def write_dimacs(scenario: Scenario) -> Iterator[str]:
    """The problem, with nodes numbered from 1 in the graph's order."""
    problem = scenario.problem()
    mass_factor, cost_factor = _factors(scenario, problem)
    supply, lower, capacity = (
        _scaled(values, mass_factor) for values in (problem.supply, problem.lower, problem.capacity)
    )
    # The format has no infinity. Without negative costs, no arc needs more than all the mass.
    large_enough = np.ceil(np.abs(supply).sum() + 2 * np.abs(lower).sum()) + 1
    capacity[np.isinf(capacity)] = -1 if (problem.costs < 0).any() else large_enough
    if (mass_factor or 1, cost_factor or 1) != (1, 1):
        yield SCALE_COMMENT.format(mass_factor or 1, cost_factor or 1) + "\n"
    yield f"p min {problem.nodes} {problem.arcs}\n"
    for node in np.flatnonzero(supply):
        yield f"n {node + 1} {_number(supply[node])}\n"
    costs = _scaled(problem.costs, cost_factor)
    for arc in np.column_stack([problem.tails + 1, problem.heads + 1, lower, capacity, costs]):
        yield f"a {' '.join(map(_number, arc))}\n"


def dimacs_warnings(scenario: Scenario) -> tuple[str, ...]:
    factors = _factors(scenario, scenario.problem())
    inexact = [
        name for name, factor in zip(("amounts", "costs"), factors, strict=True) if not factor
    ]
    text = (
        f"The {' and the '.join(inexact)} cannot be scaled to whole numbers exactly, so the DIMACS "
        "file has decimals. psipm reads them, but most other DIMACS readers do not."
    )
    return (text,) if inexact else ()


def _factors(scenario: Scenario, problem: Problem) -> tuple[int | None, int | None]:
    """The factors that make the amounts and the costs whole. None where there is no such factor."""
    mass, bounds = scenario.moved_mass, np.r_[problem.lower, problem.capacity]
    # A net supply carries the rounding errors of the two amounts that it is the difference of.
    mass_factor = _whole_factor(np.r_[mass.source, mass.sink, bounds[np.isfinite(bounds)]])
    if mass_factor:
        supply = _scaled(problem.supply, mass_factor)
        error = np.abs(supply / mass_factor - problem.supply)
        if supply.sum() or (error > 16 * ROUNDING * (mass.source + mass.sink)).any():
            mass_factor = None
    cost_factor = _whole_factor(problem.costs)
    # The most that one unit can cost is that of a path through every node.
    path = np.sort(np.abs(problem.costs))[-problem.nodes :].sum() * (cost_factor or 1)
    if cost_factor != 1 and path * mass.source.sum() * (mass_factor or 1) >= MAX_TOTAL_COST:
        cost_factor = None
    return mass_factor, cost_factor


def _whole_factor(values: Floats) -> int | None:
    """The least whole number that makes all the values whole, up to rounding."""
    values, factor = np.unique(np.abs(values)), 1
    while len(
        rest := values[np.abs(np.round(values * factor) / factor - values) > ROUNDING * values]
    ):
        value = float(rest[0])
        fraction = Fraction(repr(value))
        if fraction.denominator > MAX_FACTOR or len(repr(value)) > 15:  # not a short decimal
            fraction = Fraction(value).limit_denominator(MAX_DENOMINATOR)
        larger = math.lcm(factor, fraction.denominator)
        if not factor < larger <= MAX_FACTOR or larger * values[-1] > MAX_SCALED:
            return None
        factor = larger
    return factor


def _scaled(values: Floats, factor: int | None) -> Floats:
    return np.round(values * factor) if factor else values.copy()


def _number(value: float) -> str:
    return str(int(value)) if float(value).is_integer() else repr(float(value))
