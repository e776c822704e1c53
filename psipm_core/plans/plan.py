"""Analyse a result: its routes, and its coupling, which says who ships how much to whom."""

from dataclasses import dataclass, field

import numpy as np
import scipy.sparse as sp

from psipm_core.arrays import Bools, Floats
from psipm_core.errors import InputError
from psipm_core.graphs.partial import left_over
from psipm_core.plans.routes import Routes, decompose
from psipm_core.problem import Problem
from psipm_core.result import Result
from psipm_core.scenario import Scenario


@dataclass(frozen=True, eq=False)
class Plan:
    """A decomposition of a flow into routes and cycles, made by `analyse`. Others may exist.

    Attributes:
        routes: The paths from sources to sinks. Together with `cycles`, they add up to the flow.
        cycles: The flow that goes round in a circle, because of lower bounds or because a cycle's
            cost is not positive.
        staying: The mass at each node that is in both distributions, and so does not move.
            Shape (nodes,).
        coupling: A sparse matrix whose entry (i, j) is the mass that goes from node i to node j.
            Shape (nodes, nodes). Its row sums are the source mass less `unused`, its column sums
            are the sink mass less `unmet`, and its diagonal is `staying`.
        unused: The source mass that is left at each node if the totals differ. Shape (nodes,).
        unmet: The sink mass that each node does not get if the totals differ. Shape (nodes,).

    Examples:
        >>> from psipm_core import Problem, analyse, solve
        >>> problem = Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[3, -1, -2])
        >>> analyse(problem, solve(problem)).coupling.toarray()[0].round(6)
        array([0., 1., 2.])
    """

    routes: Routes
    cycles: Routes
    staying: Floats = field(repr=False)
    coupling: "sp.csr_array[np.float64]" = field(repr=False)
    unused: Floats = field(default_factory=lambda: np.zeros(0), repr=False)
    unmet: Floats = field(default_factory=lambda: np.zeros(0), repr=False)


def analyse(scenario: Scenario | Problem, result: Result) -> Plan:
    """Split the flow of a result into routes, and find who ships how much to whom.

    Args:
        scenario: The scenario or problem that was solved. A problem has only net supplies, so its
            plan has no mass that stays in place.
        result: Its result, from `solve` or `tree_plan`.

    Returns:
        The routes, the cycles and the coupling.

    Raises:
        InputError: If `result` has no cost, or its numbers of nodes and arcs differ from those of
            the problem.

    Examples:
        >>> from psipm_core import Problem, solve
        >>> problem = Problem([0, 1, 0], [1, 2, 2], costs=[1, 1, 3], supply=[2, 0, -2])
        >>> analyse(problem, solve(problem)).routes[0]
        Route(nodes=(0, 1, 2), arcs=(0, 1), amount=2.0, length=2.0)
    """
    problem = scenario if isinstance(scenario, Problem) else scenario.problem()
    require_answer(problem, result)
    flow, supply = result.flow.copy(), problem.supply.copy()
    staying, unused, unmet = np.zeros((3, problem.nodes))
    if isinstance(scenario, Scenario):
        graph, mass = scenario.graph, scenario.moved_mass
        unused, unmet = left_over(graph, mass, flow)
        staying = np.minimum(mass.source - unused, mass.sink - unmet)
        # No route uses the helper node of a problem with unequal totals.
        flow[len(graph.edge_of_arc) :] = supply[graph.nodes :] = 0
        supply[: graph.nodes] += unmet - unused
    routes, cycles = decompose(problem, flow, supply)
    staying_nodes = np.flatnonzero(staying)
    pairs = np.r_[routes.sources, staying_nodes], np.r_[routes.sinks, staying_nodes]
    coupling = sp.csr_array(
        (np.r_[routes.amounts, staying[staying_nodes]], pairs), (len(staying),) * 2
    )
    return Plan(routes, cycles, staying, coupling, unused, unmet)


def require_answer(problem: Problem, result: Result) -> None:
    """Raise `InputError` unless `result` has a cost and the same size as `problem`."""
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
