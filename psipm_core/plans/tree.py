"""Convert an interior point solution into a spanning-tree (basic) solution of the same cost.

An interior point method shares mass among routes of equal cost. Cancelling cycles removes that.
"""

from dataclasses import replace

import numpy as np

from psipm_core.arrays import Floats, Ints
from psipm_core.compiling import compiled_if
from psipm_core.formatting import format_number
from psipm_core.plans.plan import require_answer
from psipm_core.problem import Problem
from psipm_core.result import Result, Status
from psipm_core.solver.termination.certificate import CertificateChecker
from psipm_core.solver.termination.rooted_forest import RootedForest

MIN_ARCS_TO_COMPILE = 3000  # with fewer arcs between their bounds, plain Python is quicker
BOUND_TOLERANCE = 1e-14  # of the total mass; a flow this near a bound is set to the bound


def tree_plan(problem: Problem, result: Result) -> Result:
    """Convert a solution into a spanning-tree (basic) solution of the same cost.

    In the new flow, the arcs that are strictly between their bounds form a forest. If the supplies
    and bounds are whole numbers, so are the flows.

    Args:
        problem: The problem that was solved.
        result: Its result, from `solve`.

    Returns:
        A result with the new flow, and the potentials and history of `result`. Its certificate is
        computed again, and decides whether its status is optimal or inaccurate.

    Raises:
        InputError: If `result` has no cost, or its numbers of nodes and arcs differ from those of
            the problem.

    Examples:
        >>> from psipm_core import Problem, solve
        >>> problem = Problem([0, 0], [1, 1], costs=[1, 1], supply=[3, -3])
        >>> result = solve(problem)
        >>> result.flow.round(6), sorted(tree_plan(problem, result).flow.tolist())
        (array([1.5, 1.5]), [0.0, 3.0])
    """
    require_answer(problem, result)
    lower, capacity, flow = problem.lower, problem.capacity, result.flow.copy()
    slack = np.minimum(flow - lower, capacity - flow)
    arcs = np.flatnonzero(slack > 0)
    arcs = arcs[
        np.argsort(-slack[arcs], kind="stable")
    ]  # the first arcs tend to stay in the forest
    x, upper = (flow - lower)[arcs], (capacity - lower)[arcs]
    compiled_if(len(arcs) > MIN_ARCS_TO_COMPILE, _cancel_cycles)(
        problem.tails[arcs],
        problem.heads[arcs],
        problem.reduced_costs(result.potential)[arcs],
        upper,
        x,
        problem.nodes,
    )

    # The flows in the forest are sums of supplies and bounds, so whole numbers stay exact.
    flow[arcs] = np.where(x >= upper, capacity[arcs], lower[arcs])
    inner = arcs[(x > 0) & (x < upper)]
    ends = problem.tails[inner], problem.heads[inner]
    forest = RootedForest(*ends, np.ones(len(inner)), np.abs(problem.supply))
    flow[inner[forest.arcs]] += forest.flows_for(-problem.surplus(flow))
    checker = CertificateChecker(problem, result.certificate.tol)
    for bound in (lower, capacity):
        flow = np.where(np.abs(flow - bound) <= BOUND_TOLERANCE * checker.mass, bound, flow)
    answer = checker.check(np.clip(flow, lower, capacity), result.potential)

    certificate = answer.certificate
    error, tol = format_number(certificate.error, 2), format_number(certificate.tol)
    verdict = "holds within" if certificate.holds else f"has an error of {error}, above"
    return replace(
        result,
        status=Status.OPTIMAL if certificate.holds else Status.INACCURATE,
        message=f"The spanning-tree plan's certificate {verdict} {tol}.",
        cost=answer.cost,
        flow=answer.flow,
        potential=answer.potential,
        certificate=certificate,
    )


def _cancel_cycles(
    tails: Ints, heads: Ints, costs: Floats, upper: Floats, x: Floats, nodes: int
) -> None:
    """Change `x` in place until the arcs strictly between their bounds form a forest.

    Arcs are added one at a time. If an arc closes a cycle, flow is sent round the cycle in the
    direction that costs no more, until some arc reaches a bound and leaves the forest.
    """
    parent, parent_arc, mark = np.full(nodes, -1), np.full(nodes, -1), np.full(nodes, -1)
    for arc in range(len(x)):
        u, v = tails[arc], heads[arc]
        # Find the common ancestor: go up from both ends in turn, and mark the nodes visited.
        a, b, apex = u, v, -1
        while apex < 0 and (a >= 0 or b >= 0):
            if a >= 0:
                if mark[a] == arc:
                    apex = a
                mark[a] = arc
                a = parent[a]
            a, b = b, a

        new_root, leaving = u, -1
        if apex >= 0:
            # Forwards is along the arc, up from its head, and down to its tail.
            cost, forwards, backwards = costs[arc], upper[arc] - x[arc], x[arc]
            for side in range(2):
                node = v if side else u
                while node != apex:
                    link = parent_arc[node]
                    along = (tails[link] == node) == (side == 1)
                    cost += costs[link] if along else -costs[link]
                    forwards = min(forwards, upper[link] - x[link] if along else x[link])
                    backwards = min(backwards, x[link] if along else upper[link] - x[link])
                    node = parent[node]
            # A saving that is only rounding error must not push the flow to a distant bound.
            far = 1e6 * min(forwards, backwards)
            go_forwards = backwards > far or (cost < 0 and forwards <= far)
            push = forwards if go_forwards else backwards
            spare = upper[arc] - x[arc] if go_forwards else x[arc]
            enters_forest = spare > push
            if enters_forest:
                x[arc] += push if go_forwards else -push
            else:
                x[arc] = upper[arc] if go_forwards else 0.0
            for side in range(2):
                node = v if side else u
                while node != apex:
                    link = parent_arc[node]
                    rises = ((tails[link] == node) == (side == 1)) == go_forwards
                    if (upper[link] - x[link] if rises else x[link]) <= push:
                        x[link] = upper[link] if rises else 0.0
                        new_root, leaving = (v if side else u), node
                    else:
                        x[link] += push if rises else -push
                    node = parent[node]
            if not enters_forest:
                continue
            parent[leaving] = -1

        # Make `new_root` the root of its tree, and attach it to the arc's other end.
        node, new_parent, new_parent_arc = new_root, u + v - new_root, arc
        while node >= 0:
            old_parent, old_parent_arc = parent[node], parent_arc[node]
            parent[node], parent_arc[node] = new_parent, new_parent_arc
            node, new_parent, new_parent_arc = old_parent, node, old_parent_arc
