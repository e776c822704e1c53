"""Remove the helper node of a problem with unequal totals from a result, before it is shown."""

from dataclasses import replace

import numpy as np

from psipm_core.result import Cut, Result, Snapshot
from psipm_core.scenario import Scenario


def without_helper(scenario: Scenario, result: Result) -> Result:
    """The result on the graph's own nodes and arcs. Any other result is returned as it is."""
    nodes, arcs = scenario.graph.nodes, len(scenario.graph.edge_of_arc)
    if len(result.potential) == nodes:
        return result
    cut = result.cut and _cut_without_helper(scenario, result.cut)
    return replace(
        result,
        flow=result.flow[:arcs],
        potential=result.potential[:nodes],
        cut=cut,
        message=cut.describe() if cut else result.message,
        snapshots=tuple(
            Snapshot(each.iteration, each.flow[:arcs], each.potential[:nodes], each.kept[:arcs])
            for each in result.snapshots
        ),
    )


def _cut_without_helper(scenario: Scenario, cut: Cut) -> Cut:
    """State the same cut from the side that the helper node is not on."""
    problem, helper = scenario.problem(), scenario.graph.nodes
    nodes, outward = np.array(cut.nodes), cut.outward
    if helper in cut.nodes:
        nodes, outward = np.setdiff1d(np.arange(helper), nodes), not outward
        stuck = problem.supply[nodes] * (1 if outward else -1)
        nodes = nodes[np.argsort(-stuck, kind="stable")]
    arcs = np.array(cut.arcs, np.intp)
    own = arcs < len(scenario.graph.edge_of_arc)
    needed = cut.needed - float(problem.capacity[arcs[~own]].sum())
    available = float(problem.capacity[arcs[own]].sum())
    return Cut(tuple(nodes.tolist()), tuple(arcs[own].tolist()), outward, needed, available)
