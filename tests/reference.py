"""Independent answers to judge ours by."""

import numpy as np
import pytest
import scipy.sparse as sp
from scipy.optimize import linprog

from psipm_core import Problem
from psipm_core.graphs.generators import GraphSpec
from psipm_core.graphs.mass import random_tenth


def incidence(problem):
    arcs = np.arange(problem.arcs)
    entries = (np.r_[problem.tails, problem.heads], np.r_[arcs, arcs])
    return sp.csr_array((np.repeat([-1.0, 1.0], problem.arcs), entries), (problem.nodes, len(arcs)))


def highs(problem):
    """The optimal cost, "infeasible" or "unbounded"."""

    def run(costs):
        bounds = np.c_[problem.lower, problem.capacity]
        return linprog(costs, A_eq=incidence(problem), b_eq=-problem.supply, bounds=bounds)

    answer = run(problem.costs)
    if answer.status == 0:
        return answer.fun
    return "unbounded" if run(0 * problem.costs).status == 0 else "infeasible"


def assert_optimal(problem, result, cost):
    """Check the answer from its own flow and potentials, without the solver's certificate."""
    assert result.status == "optimal", result.message
    mass = np.abs(problem.supply).sum() or 1
    near = pytest.approx(cost, rel=1e-8, abs=0 if cost else 1e-9 * mass)
    assert result.cost == near
    assert problem.costs @ result.flow == near
    assert np.abs(incidence(problem) @ result.flow + problem.supply).sum() <= 1e-8 * mass
    assert np.all((problem.lower <= result.flow) & (result.flow <= problem.capacity))
    reduced = problem.costs - incidence(problem).T @ result.potential
    slack = 1e-8 * min(np.abs(problem.costs).max(initial=0), 1e6)
    priced = (reduced < -slack) | ((reduced < 0) & (result.flow > problem.capacity / 2))
    dual = reduced @ np.where(priced, problem.capacity, problem.lower)
    assert dual - problem.supply @ result.potential == near


def loaded(family, size, costs="unit", seed=1):
    """A generated graph with the paper's load."""
    graph = GraphSpec(family, size, costs, seed).build()
    mass = random_tenth(graph, seed)
    return graph.problem(mass.source - mass.sink)


def from_arcs(arcs, supply, **bounds):
    tails, heads, costs = np.reshape(arcs, (-1, 3)).T
    return Problem(tails, heads, costs, supply, **bounds)
