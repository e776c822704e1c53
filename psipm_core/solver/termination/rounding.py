"""From an interior iterate to a clean answer on the optimal face."""

import numpy as np

from psipm_core.arrays import Bools, Floats
from psipm_core.solver.state.iterate import Iterate
from psipm_core.solver.termination.circulation import without_circulation
from psipm_core.solver.termination.rooted_forest import RootedForest


def at_bounds(iterate: Iterate, pressure: Floats | None = None) -> tuple[Bools, Bools]:
    """The arcs that are heading for no flow and for their capacity.

    A variable is heading for 0 if its `pressure` is above 1. By default that is s/x.
    """
    model, point = iterate.subproblem.model, iterate.point
    pressure = point.s / point.x if pressure is None else pressure
    upward = model.fold(pressure) < 0
    pressed = model.fold(pressure, sign=1) > 1
    return pressed & ~upward, pressed & upward


def without_free_cycles(iterate: Iterate) -> Floats:
    """The iterate's flow, less the circulation on cycles that cost nothing."""
    model = iterate.subproblem.model
    empty, full = at_bounds(iterate)
    x = without_circulation(model, iterate.point.x[: model.arcs], ~(empty | full))
    return model.flow(x)


def rounded(
    iterate: Iterate, potential: Floats, pressure: Floats | None = None
) -> tuple[Floats, Floats]:
    """Put the arcs that are heading for a bound on it, and repair the rest along a forest.

    The repairs are as small as the iterate's residuals, so tied routes still share their mass.
    """
    model = iterate.subproblem.model
    empty, full = at_bounds(iterate, pressure)
    between = ~(empty | full)
    x = np.where(between, iterate.point.x[: model.arcs], np.where(full, model.u, 0))
    size = np.abs(model.b)

    def forest() -> RootedForest:
        return RootedForest(
            model.tails, model.heads, np.where(between, np.minimum(x, model.u - x), 0), size
        )

    tight = forest()
    reduced = model.problem.reduced_costs(potential)[model.free]
    potential = potential + tight.potentials_for(reduced[tight.arcs])[model.number]
    del reduced
    acyclic = without_circulation(model, x, between)
    if acyclic is not x:
        x = acyclic
        tight = forest()
    x[tight.arcs] += tight.flows_for(model.b - model.A.inflows(x))
    return model.flow(np.maximum(x, 0)), potential
