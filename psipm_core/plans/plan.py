"""Analyse a result: its routes, and its coupling, which says who ships how much to whom."""

from dataclasses import dataclass, field

import numpy as np
import scipy.sparse as sp

from psipm_core.arrays import Bools, Floats
from psipm_core.errors import InputError
from psipm_core.plans.routes import Routes, decompose
from psipm_core.problem import Problem
from psipm_core.result import Result
from psipm_core.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Plan:
    """A decomposition of a flow into routes and cycles. Other decompositions may exist."""

    routes: Routes
    cycles: Routes  # forced by lower bounds or negative costs
    staying: Floats = field(repr=False)  # per node, the mass that is in both distributions
    # Entry (i, j) goes from node i to node j. The margins are the two distributions.
    coupling: "sp.csr_array[np.float64]" = field(repr=False)


def analyse(scenario: Scenario | Problem, result: Result) -> Plan:
    """Decompose the answer to a scenario or a problem. Only a scenario has mass that stays put.

    >>> from psipm_core import solve
    >>> problem = Problem([0, 1, 0], [1, 2, 2], costs=[1, 1, 3], supply=[2, 0, -2])
    >>> analyse(problem, solve(problem)).routes[0]
    Route(nodes=(0, 1, 2), arcs=(0, 1), amount=2.0, length=2.0)
    """
    problem = scenario if isinstance(scenario, Problem) else scenario.problem()
    require_answer(problem, result)
    routes, cycles = decompose(problem, result.flow)
    staying = np.zeros(problem.nodes)
    if isinstance(scenario, Scenario):
        staying = np.minimum(scenario.moved_mass.source, scenario.moved_mass.sink)
    staying_nodes = np.flatnonzero(staying)
    pairs = np.r_[routes.sources, staying_nodes], np.r_[routes.sinks, staying_nodes]
    coupling = sp.csr_array(
        (np.r_[routes.amounts, staying[staying_nodes]], pairs), (problem.nodes,) * 2
    )
    return Plan(routes, cycles, staying, coupling)


def require_answer(problem: Problem, result: Result) -> None:
    if result.cost is None:
        raise InputError(f"There is no plan to analyse: the status is {result.status}.")
    if (len(result.flow), len(result.potential)) != (problem.arcs, problem.nodes):
        raise InputError("The result is not of this problem: their sizes differ.")


def tight_arcs(problem: Problem, result: Result) -> Bools:
    """The open arcs whose cost equals the rise in potential, to within the answer's accuracy."""
    accuracy = max(100 * result.certificate.error, 1e-7)
    tolerance = accuracy * np.abs(problem.costs) + 1e-11 * np.abs(result.potential[problem.heads])
    tight = np.abs(problem.reduced_costs(result.potential)) <= tolerance
    return np.asarray(tight & (problem.capacity != 0))
