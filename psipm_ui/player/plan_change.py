"""How the plan differs from the previous one: in its cost, and in each edge's flow."""

from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.plans.change import flow_change
from psipm_core.plans.comparison import cost_change
from psipm_ui.workspace.outcome import EarlierPlan, Outcome


class PlanChange(NamedTuple):
    summary: str
    per_edge: Floats


def plan_change(outcome: Outcome) -> PlanChange | None:
    return change_from(outcome.before, outcome, "before")


def change_from(before: EarlierPlan | None, outcome: Outcome, name: str) -> PlanChange | None:
    """`name` is what the summary calls the earlier plan."""
    result = outcome.result
    if before is None or result is None or result.cost is None:
        return None
    change = flow_change(before.scenario.graph, before.flow, outcome.scenario.graph, result.flow)
    change[np.abs(change) < 1e-7 * np.abs(result.flow).max(initial=0)] = 0
    return PlanChange(cost_change(before.cost, result.cost, name), change)


def plan_change_after_edit(outcome: Outcome) -> PlanChange | None:
    """The change of plan if the graph was edited, and None if only the mass changed."""
    edited = outcome.before and outcome.before.scenario.graph is not outcome.scenario.graph
    return plan_change(outcome) if edited else None
