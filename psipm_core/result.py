"""What a solve returns: the answer, its proof, and the way there."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from psipm_core.arrays import Bools, Floats


class Status(StrEnum):
    OPTIMAL = "optimal"
    INACCURATE = "inaccurate"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    ITERATION_LIMIT = "iteration_limit"
    TIME_LIMIT = "time_limit"
    STALLED = "stalled"
    CANCELLED = "cancelled"


class Safeguard(StrEnum):
    """Something that the published method would not have done at this iteration."""

    SCALED = "scaled"  # mass and cost were divided by their typical sizes
    REFINED = "refined"  # CG held the Newton step to the unsparsified matrix
    RESTORED = "restored"  # CG was too slow, so the whole matrix was factorized
    REPAIRED = "repaired"  # what CG left unconserved was sent along heavy edges
    TRIMMED = "trimmed"  # the few variables that would have stopped the step were cut short
    DAMPED = "damped"  # the corrector overshot, and was scaled back
    RECENTRED = "recentred"  # the step was short, and centrality correctors lengthened it
    RHO_RELEASED = "rho_released"  # ρ was divided by 10 before this step
    DELTA_RELEASED = "delta_released"  # δ was divided by 10 before this step


@dataclass(frozen=True, kw_only=True)
class Iteration:
    """One iterate, and the Newton step that led to it. Row 0 is the starting point.

    `primal_residual`, `dual_residual` and `gap` are the original problem's, and free of units.
    The objectives are in the caller's units; all else is in the solver's scaled units.
    """

    iteration: int
    proximal_step: int  # k, counted from 0
    mu: float
    primal_residual: float  # ‖Ax - b‖₁ over the total mass
    dual_residual: float  # the largest entry of |c - Aᵀy - s| over a typical cost
    gap: float  # the difference of the objectives over the cost
    primal_objective: float
    dual_objective: float
    rho: float
    delta: float
    subproblem_primal_residual: float  # ‖ξ_p‖₂
    subproblem_dual_residual: float  # ‖ξ_d‖₂
    natural_residual: float  # ‖r_k‖₂
    primal_step: float
    dual_step: float
    centrality_min: float  # the least xᵢsᵢ/μ
    centrality_max: float
    newton_error: float  # ‖ζ‖₂ against the unsparsified matrix
    arcs_kept: int
    edges_kept: int  # pairs of nodes with an entry in the sparsified matrix
    factor_nonzeros: int
    cg_steps: int
    linear_solver: str
    safeguards: tuple[Safeguard, ...]
    seconds: float = field(compare=False)  # since the solve began


@dataclass(frozen=True, eq=False)
class Snapshot:
    """An iterate in the caller's order and units, and the arcs in the matrix that led to it."""

    iteration: int
    flow: NDArray[np.float32]
    potential: NDArray[np.float32]
    kept: Bools


@dataclass(frozen=True)
class Certificate:
    """How far a flow and its potentials are from optimal. Every figure is free of units."""

    conservation: float  # the mass left at nodes, over the total mass
    bounds: float  # the furthest that a flow lies outside its bounds, over the total mass
    reduced_costs: float  # the worst reduced cost of the wrong sign, over a typical cost
    gap: float  # the difference of the objectives, over the cost
    stray_cost: float  # the price of the mass left at nodes on the dearest arc, over the cost
    tol: float

    @property
    def error(self) -> float:
        parts = (self.conservation, self.bounds, self.reduced_costs, self.gap, self.stray_cost)
        return float(np.max(parts))  # unlike the built-in, this lets a NaN through

    @property
    def holds(self) -> bool:
        return self.error <= self.tol


@dataclass(frozen=True)
class Cut:
    """Proof of infeasibility: `nodes` must pass more across their border than `arcs` allow."""

    nodes: tuple[int, ...]
    arcs: tuple[int, ...]  # those that cross the border in the direction needed
    outward: bool  # whether mass cannot get out, as against in
    needed: float  # the nodes' net supply or demand, plus what lower bounds force the other way
    available: float  # the total capacity of `arcs`

    def describe(self, name: Callable[[int], str] = str) -> str:
        """A sentence that says where the mass is stuck; `name` gives each node's name."""
        shown = ", ".join(name(node) for node in self.nodes[:4])
        if len(self.nodes) > 4:
            shown += f" and {len(self.nodes) - 4:,} more"
        place = f"node {shown}" if len(self.nodes) == 1 else f"nodes {shown}"
        way = "out" if self.outward else "in"
        digits = 6 if f"{self.needed:.6g}" != f"{self.available:.6g}" else 15
        limit = f"no arc leads {way}"
        if self.arcs and not self.available:
            limit = f"every arc that leads {way} is closed"
        elif self.arcs:
            limit = f"the arcs that lead {way} carry at most {self.available:.{digits}g}"
        verb = "leave" if self.outward else "reach"
        return f"A mass of {self.needed:.{digits}g} must {verb} {place}, but {limit}."


@dataclass(frozen=True)
class Cycle:
    """Proof of unboundedness: a cycle of arcs without capacities, whose `cost` is negative."""

    nodes: tuple[int, ...]  # the tail of each arc, in order
    arcs: tuple[int, ...]
    cost: float

    def describe(self, name: Callable[[int], str] = str) -> str:
        """A sentence that names the cycle; `name` gives each node's name."""
        stops = [name(node) for node in self.nodes[:6]] + ["…"] * (len(self.nodes) > 6)
        return (
            f"Each trip round {' → '.join([*stops, stops[0]])} costs {self.cost:.6g} and no "
            "capacity limits it, so the cost has no minimum."
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """The outcome of `solve`. Without an answer, `flow` and `potential` are the last iterate."""

    status: Status
    message: str
    cost: float | None  # None unless the status is optimal or inaccurate
    flow: Floats = field(repr=False)
    potential: Floats = field(repr=False)
    certificate: Certificate  # of `flow` and `potential`, on the original data
    history: tuple[Iteration, ...] = field(repr=False)
    seconds: float
    cut: Cut | None = None  # when infeasible
    cycle: Cycle | None = None  # when unbounded
    notes: tuple[str, ...] = ()
    snapshots: tuple[Snapshot, ...] = field(default=(), repr=False)  # on request

    @property
    def iterations(self) -> int:
        return len(self.history) - 1
