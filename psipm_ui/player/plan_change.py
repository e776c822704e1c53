"""The change against the plan before, in words and for each edge."""

from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats
from psipm_core.formatting import figure, short
from psipm_core.plans.change import flow_change
from psipm_ui.workspace.outcome import Outcome


class Shift(NamedTuple):
    words: str
    change: Floats


def shift_of(outcome: Outcome) -> Shift | None:
    before, result = outcome.before, outcome.result
    if before is None or result is None or result.cost is None:
        return None
    change = flow_change(before.scenario.graph, before.flow, outcome.scenario.graph, result.flow)
    change[np.abs(change) < 1e-7 * np.abs(result.flow).max(initial=0)] = 0
    rise = result.cost - before.cost
    if abs(rise) <= 1e-8 * max(abs(result.cost), abs(before.cost)):
        return Shift("the same cost as before", change)
    share = f" ({short(100 * abs(rise / before.cost), 2)}%)" if before.cost else ""
    amount = figure(float(f"{abs(rise):.4g}"))
    return Shift(f"{amount}{share} {'more' if rise > 0 else 'less'} than before", change)


def shift_by_edit(outcome: Outcome) -> Shift | None:
    """The change, if it was the graph that changed."""
    edited = outcome.before and outcome.before.scenario.graph is not outcome.scenario.graph
    return shift_of(outcome) if edited else None
