"""The objectives and errors of an iterate, for the history.

They have the certificate's definitions, but are taken on the solver's own data in one pass. They
say when an answer is worth checking, and prove nothing.
"""

from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats, dot
from psipm_core.linear.incidence import Index
from psipm_core.loops import Span, entries, greatest, loop, plus, plus_product
from psipm_core.solver.state.iterate import Iterate
from psipm_core.solver.state.model import Model
from psipm_core.solver.termination.certificate import CertificateChecker


class Progress(NamedTuple):
    primal_residual: float
    dual_residual: float
    gap: float
    primal_objective: float
    dual_objective: float


class ProgressMeter:
    def __init__(self, model: Model, checker: CertificateChecker) -> None:
        self._model, self._checker = model, checker
        self._origin = model.renumbered(np.arange(model.nodes)[model.number][checker.origin])
        self._supply_sizes = np.abs(model.b)
        self._base_cost = self._base_terms = self._base_volume = 0.0
        if model.problem.bounded:
            terms = model.problem.costs * model.base_flow
            self._base_cost, self._base_terms = float(terms.sum()), float(np.abs(terms).sum())
            self._base_volume = float(np.abs(model.base_flow).sum())

    def measure(self, iterate: Iterate) -> Progress:
        model, checker, point = self._model, self._checker, iterate.point
        unit, y = model.mass_unit * model.cost_unit, point.y - point.y[self._origin]
        given = model.c, point.x, iterate.true_dual, checker.typical_cost / model.cost_unit
        cost, terms, volume, dual_residual = model.each_arc.run(_primal_sums, *given)
        mass = checker.mass_scale(self._base_volume + volume * model.mass_unit)
        dual, terms = dot(model.b, y), terms + dot(self._supply_sizes, np.abs(y))
        if model.bounded:
            given_too = *model.A.indices, model.c, point.x, y, model.limits, mass / model.mass_unit
            priced, priced_terms = model.each_arc.run(_capacity_sums, *given_too)
            dual, terms = dual + priced, terms + priced_terms
        gap, cost = unit * abs(cost - dual), self._base_cost + unit * cost
        return Progress(
            primal_residual=iterate.primal_size.total * model.mass_unit / mass,
            dual_residual=dual_residual,
            gap=gap / checker.cost_scale(cost, self._base_terms + unit * terms, mass),
            primal_objective=cost,
            dual_objective=self._base_cost + unit * dual,
        )


@loop(sum, sum, sum, max)
def _primal_sums(
    span: Span, c: Floats, x: Floats, true_dual: Floats, typical_cost: float
) -> tuple[float, float, float, float]:
    cost = terms = volume = worst = 0.0
    for i in entries(span):
        size = np.abs(c[i])
        cost, terms = plus_product(cost, c[i], x[i]), plus_product(terms, size, x[i])
        volume = plus(volume, x[i])
        worst = greatest(worst, np.abs(true_dual[i]) / np.maximum(size, typical_cost))
    return cost, terms, volume, worst


@loop(sum, sum)
def _capacity_sums(
    span: Span, tails: Index, heads: Index, c: Floats, x: Floats, y: Floats, u: Floats, mass: float
) -> tuple[float, float]:
    """A negative reduced cost is priced at the arc's capacity, unless that is far off."""
    priced = terms = 0.0
    if span.capped:
        for i in entries(span):
            reduced = c[i] - (y[heads[i]] - y[tails[i]])
            amount = u[i] * ((reduced < 0) & (u[i] <= np.maximum(mass, 2 * x[i])))
            priced = plus_product(priced, reduced, amount)
            terms = plus_product(terms, np.abs(c[i]) + np.abs(y[heads[i]]), amount)
    return priced, terms
