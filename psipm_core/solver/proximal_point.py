"""The outer loop: the inexact proximal point method."""

from collections.abc import Iterator

import numpy as np

from psipm_core.linear.selection import choose_backend
from psipm_core.result import Safeguard
from psipm_core.settings import Settings
from psipm_core.solver.interior_point import Step, interior_point
from psipm_core.solver.iterate import Iterate, Subproblem
from psipm_core.solver.model import Model
from psipm_core.solver.newton import LinearSolveStats
from psipm_core.solver.safeguards.regularization import next_subproblem, releases
from psipm_core.solver.start import starting_point


def proximal_point(model: Model, settings: Settings) -> Iterator[Step]:
    """Algorithm 1. Yield every iterate from the start on; the caller applies the stopping test."""
    backend = choose_backend(model.pattern, settings)
    first = Subproblem(model, starting_point(model, settings), settings.rho, settings.delta)
    iterate = Iterate.at(first, first.anchor)
    del first  # a large problem has no memory to spare for old anchors
    scaled = frozenset([Safeguard.SCALED] if settings.safeguards else [])
    everything = np.ones(model.arcs, bool), model.pattern.edges
    yield Step(iterate, LinearSolveStats(*everything, backend.name, safeguards=scaled))

    acted: frozenset[Safeguard] = frozenset()
    while True:
        for step in interior_point(iterate, backend, settings):
            step.work.safeguards |= acted
            yield step
            acted = releases(iterate, step.iterate, settings)
            iterate = step.iterate
            if acted or _solves_subproblem(iterate, settings):
                break
        iterate = next_subproblem(iterate, acted)
        del step


def _solves_subproblem(iterate: Iterate, settings: Settings) -> bool:
    """‖r_k‖ < σ_r^k / τ₁ · min(1, ‖(x, y) - (x_k, y_k)‖)"""
    allowance = settings.sigma_r**iterate.subproblem.k / settings.tau_1
    return iterate.norms.natural_residual < allowance * min(1, iterate.distance_from_anchor)
