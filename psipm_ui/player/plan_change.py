"""How the plan differs from the previous one: in its cost, and in each edge's flow."""

from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.formatting import format_cost, format_number
from psipm_core.plans.change import flow_change
from psipm_ui.workspace.outcome import Outcome


class PlanChange(NamedTuple):
    summary: str
    per_edge: Floats


def plan_change(outcome: Outcome) -> PlanChange | None:
    before, result = outcome.before, outcome.result
    if before is None or result is None or result.cost is None:
        return None
    change = flow_change(before.scenario.graph, before.flow, outcome.scenario.graph, result.flow)
    change[np.abs(change) < 1e-7 * np.abs(result.flow).max(initial=0)] = 0
    rise = result.cost - before.cost
    if abs(rise) <= 1e-8 * max(abs(result.cost), abs(before.cost)):
        return PlanChange("the same cost as before", change)
    share = f" ({format_number(100 * abs(rise / before.cost), 2)}%)" if before.cost else ""
    amount = format_cost(float(f"{abs(rise):.4g}"))
    return PlanChange(f"{amount}{share} {'more' if rise > 0 else 'less'} than before", change)


def plan_change_after_edit(outcome: Outcome) -> PlanChange | None:
    """The change of plan if the graph was edited, and None if only the mass changed."""
    edited = outcome.before and outcome.before.scenario.graph is not outcome.scenario.graph
    return plan_change(outcome) if edited else None
