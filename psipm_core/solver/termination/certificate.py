"""The proof of optimality, computed on the caller's data and free of units."""

from typing import NamedTuple

import numpy as np

from psipm_core.arrays import Floats, Ints, dot, least_positive, typical_size
from psipm_core.connectivity import largest_per_group
from psipm_core.problem import Problem
from psipm_core.result import Certificate

NOISE = 1e-13  # a share of the mass that rounding alone can leave behind
RESOLUTION = 1e-6  # no error is measured against less than this share of the terms that were summed


class Answer(NamedTuple):
    """A flow and potentials, with what can be proved of them."""

    flow: Floats
    potential: Floats
    cost: float
    dual_objective: float
    certificate: Certificate


class CertificateChecker:
    """Certifies answers to one problem."""

    def __init__(self, problem: Problem, tol: float) -> None:
        self._problem, self.tol = problem, tol
        self._lifted = np.flatnonzero(problem.lower)
        bounds = np.r_[problem.lower[self._lifted], problem.capacity[np.isfinite(problem.capacity)]]
        self.mass = float(np.abs(problem.supply).sum()) / 2 or least_positive(np.abs(bounds))
        self.typical_cost = typical_size(problem.costs) or 1.0
        self._sizes = np.abs(problem.costs) if (problem.costs < 0).any() else problem.costs
        self._least_cost, self._largest_cost = (
            least_positive(self._sizes),
            self._sizes.max(initial=0),
        )
        # For each node, the greatest source of its component, where the potential is 0.
        self.origin = largest_per_group(problem.component, problem.supply)[problem.component]

    def mass_scale(self, volume: float) -> float:
        """What an error in mass is measured against, where the flows add up to `volume`."""
        return max(self.mass, RESOLUTION * volume)

    def cost_scale(self, cost: float, summed: float, mass: float) -> float:
        """What an error in `cost` is measured against, where its terms' sizes add to `summed`."""
        return max(abs(cost), RESOLUTION * summed, 1e-3 * mass * self._least_cost)

    def check(self, flow: Floats, potential: Floats) -> Answer:
        """Potentials are shifted to be 0 at the greatest source of each component."""
        problem = self._problem
        potential = potential - potential[self.origin]
        reduced = problem.reduced_costs(potential)
        least = float(flow.min(initial=0))
        amounts = np.abs(flow) if least < 0 else flow
        volume = float(amounts.sum())
        mass = self.mass_scale(volume)

        # A negative reduced cost is priced at the arc's capacity. Where that is infinite, or so
        # far off that rounding would be magnified, it counts as a violation instead.
        wrong = np.flatnonzero(reduced < 0)
        priced, outside = wrong[:0], abs(least)
        if problem.bounded:
            lower, capacity = problem.lower[wrong], problem.capacity[wrong]
            near = capacity - lower <= np.maximum(mass, 2 * (flow[wrong] - lower))
            priced, wrong = wrong[near], wrong[~near]
            outside = np.maximum(problem.lower - flow, flow - problem.capacity).max(initial=0)
        lifted = self._lifted[~np.isin(self._lifted, priced, kind="table")]
        held = np.r_[lifted, priced]
        resting = np.r_[problem.lower[lifted], problem.capacity[priced]]
        cost = dot(problem.costs, flow)
        dual = dot(reduced[held], resting) - dot(problem.supply, potential)

        height = np.abs(potential)

        def terms(arcs: Ints) -> Floats:
            """What each reduced cost is the difference of."""
            return self._sizes[arcs] + height[problem.heads[arcs]]

        summed = dot(self._sizes, amounts) + dot(np.abs(problem.supply), height)
        summed += dot(terms(held), np.abs(resting))
        scale = self.cost_scale(cost, summed, mass)
        # Where the flow avoids the arcs of high cost, they must not set the scale for the others.
        typical = min(self.typical_cost, max(scale / mass, self._least_cost))
        reference = np.maximum(np.minimum(RESOLUTION * terms(wrong), self._largest_cost), typical)
        violation = (reduced[wrong] / reference).min(initial=0)
        stray = float(np.abs(problem.surplus(flow)).sum())
        certificate = Certificate(
            conservation=stray / mass,
            bounds=float(outside / mass),
            reduced_costs=abs(float(violation)),
            gap=abs(cost - dual) / scale,
            stray_cost=float(
                max(stray - NOISE * max(mass, volume), 0) * self._largest_cost / scale
            ),
            tol=self.tol,
        )
        return Answer(flow, potential, cost, dual, certificate)
