"""The step of Algorithm 2: a fixed σ, and the longest step that the neighbourhood allows."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from psipm_core.arrays import Floats, dot, norm
from psipm_core.settings import Settings
from psipm_core.solver.newton import NewtonSystem
from psipm_core.solver.state.iterate import Iterate
from psipm_core.solver.state.point import Point
from psipm_core.solver.step import Move

INSIDE = 1 - 1e-9  # stops a step just short of the border, so that rounding cannot cross it


@dataclass(frozen=True)
class Neighbourhood:
    """γ_low·μ ≤ xᵢsᵢ ≤ γ_high·μ, with xᵀs ≥ γ_p‖ξ_p‖ and xᵀs ≥ γ_d‖ξ_d‖."""

    settings: Settings
    gamma_p: float
    gamma_d: float

    @classmethod
    def around(cls, start: Iterate, settings: Settings) -> "Neighbourhood":
        """Choose γ_p and γ_d so that `start` is well inside and γ_p·C_inexact < σ."""
        gap = start.point.complementarity
        largest = 0.5 * settings.sigma / settings.c_inexact
        gamma_p = gap / max(10 * norm(start.xi_p), gap / largest)
        gamma_d = gap / max(10 * norm(start.xi_d), gap / largest)
        return cls(settings, gamma_p, gamma_d)

    def step(self, system: NewtonSystem) -> Move:
        point = system.iterate.point
        xi_mu = self.settings.sigma * point.mu - point.x * point.s
        direction = system.direction(xi_mu, bound=self.settings.c_inexact * point.complementarity)
        alpha = self._longest_step(system.iterate, direction)
        return Move(direction, alpha, alpha)

    def _longest_step(self, iterate: Iterate, d: Point) -> float:
        """Every condition is a polynomial in α that must stay positive: find the first root."""
        x, s, settings = iterate.point.x, iterate.point.s, self.settings
        products = np.array([x * s, x * d.s + s * d.x, d.x * d.s]) / iterate.point.mu
        mu = products.mean(axis=1)  # μ(α)/μ, by powers of α
        xi_d = self.gamma_d * norm(iterate.xi_d) / iterate.point.complementarity
        # 1 - (1 - σ̄)α - μ(α)/μ has the root 0, and is linear once that is divided out.
        decrease = np.array([settings.sigma_bar - 1 - mu[1], -mu[2], 0])
        conditions = np.column_stack(
            [
                products - settings.gamma_low * mu[:, None],
                settings.gamma_high * mu[:, None] - products,
                mu - xi_d * np.array([1, -1, 0]),
                decrease,
            ]
        )
        alpha = min(_first_root(conditions), self._primal_limit(iterate, d, mu))
        return min(1.0, INSIDE * alpha)

    def _primal_limit(self, iterate: Iterate, d: Point, mu: Floats) -> float:
        """The first α at which γ_p‖ξ_p(α)‖ reaches xᵀs. With ζ ≠ 0 that is a quartic's root."""
        model, scale = iterate.subproblem.model, self.gamma_p / iterate.point.complementarity
        xi_p = scale * iterate.xi_p
        change = scale * (model.A.inflows(d.x[: model.arcs]) + iterate.subproblem.delta * d.y)
        squared = Polynomial([dot(xi_p, xi_p), -2 * dot(xi_p, change), dot(change, change)])
        margin = Polynomial(mu) ** 2 - squared
        if not (np.isfinite(margin.coef).all() and margin(0) > 0):
            return 0.0
        roots = margin.trim(1e-14).roots()
        return float(roots.real[(roots.imag == 0) & (roots.real > 0)].min(initial=np.inf))


def _first_root(quadratics: Floats) -> float:
    """The least α ≥ 0 at which any column's c + bα + aα² turns negative."""
    c, b, a = np.maximum(quadratics[0], 0), quadratics[1], quadratics[2]
    discriminant = b * b - 4 * a * c
    crosses = np.where(b < 0, discriminant > 0, a < 0)
    a, b, c, root = a[crosses], b[crosses], c[crosses], np.sqrt(discriminant[crosses])
    # The two forms of the same root, each used where it does not cancel.
    roots = np.where(b < 0, 2 * c, b + root) / np.where(b < 0, root - b, -2 * a)
    return float(roots.min(initial=np.inf))
