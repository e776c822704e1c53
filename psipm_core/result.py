"""What `solve` returns: the status, the flow, its certificate, and the history of the run."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np
from numpy.typing import NDArray

from psipm_core.arrays import Bools, Floats


class Status(StrEnum):
    """How a run ended. Each member is also a string: its name in lower case.

    Attributes:
        OPTIMAL: The certificate holds within `Settings.tol`.
        INACCURATE: The run ended near an optimum, but the certificate does not hold.
        INFEASIBLE: No flow meets the supplies and bounds. `Result.cut` is the proof.
        UNBOUNDED: The cost has no minimum. `Result.cycle` is the proof.
        ITERATION_LIMIT: The run reached `Settings.max_iterations`.
        TIME_LIMIT: The run reached `Settings.time_limit`.
        STALLED: The iterations stopped making progress, or the linear solver broke down.
        CANCELLED: The callback `on_iteration` returned True.

    Examples:
        >>> from psipm_core import Problem, solve
        >>> problem = Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[1, 0, -1])
        >>> status = solve(problem).status
        >>> status is Status.OPTIMAL, status == "optimal"
        (True, True)
    """

    OPTIMAL = "optimal"
    INACCURATE = "inaccurate"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    ITERATION_LIMIT = "iteration_limit"
    TIME_LIMIT = "time_limit"
    STALLED = "stalled"
    CANCELLED = "cancelled"


class Safeguard(StrEnum):
    """Something that the solver did in one iteration, and that the published method does not do.

    Each member is also a string: its name in lower case. CG is the conjugate gradient method.

    Attributes:
        SCALED: The mass and the costs were divided by their typical sizes. Only row 0 has this.
        REFINED: CG solved the full Newton system, with the sparsified matrix as preconditioner.
        RESTORED: CG was too slow, so the solver factorized the full matrix, or switched to another
            preconditioner.
        REPAIRED: The mass that an inexact CG solution left at nodes was sent along edges of large
            weight.
        TRIMMED: The few variables that would have limited the step length took a shorter step than
            the others.
        DAMPED: The corrector was too large, and was scaled down.
        RECENTRED: The step was short, and centrality correctors made it longer.
        RHO_RELEASED: ρ was divided by 10 before this step.
        RHO_RAISED: Rounding errors spoiled the last step, so ρ was raised before this one.
        DELTA_RELEASED: δ was divided by 10 before this step.

    Examples:
        >>> from psipm_core import Problem, solve
        >>> problem = Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[1, 0, -1])
        >>> Safeguard.SCALED in solve(problem).history[0].safeguards
        True
    """

    SCALED = "scaled"
    REFINED = "refined"
    RESTORED = "restored"
    REPAIRED = "repaired"
    TRIMMED = "trimmed"
    DAMPED = "damped"
    RECENTRED = "recentred"
    RHO_RELEASED = "rho_released"
    RHO_RAISED = "rho_raised"
    DELTA_RELEASED = "delta_released"


@dataclass(frozen=True, kw_only=True)
class Iteration:
    """One row of the history: an iterate, and the Newton step that led to it.

    The two objectives are in the problem's units. `primal_residual`, `dual_residual` and `gap` are
    relative errors in the original problem. Other real numbers are in the solver's scaled units.

    Attributes:
        iteration: The number of Newton steps so far. Row 0 is the starting point.
        proximal_step: The number k of the proximal subproblem, counted from 0.
        mu: μ, the mean of the complementarity products xᵢsᵢ.
        primal_residual: ‖Ax − b‖₁, divided by the total mass.
        dual_residual: The largest entry of |c − Aᵀy − s|, relative to the arc's cost or to a
            typical cost, whichever is larger.
        gap: The difference between the two objectives, relative to the cost.
        primal_objective: The cost of the iterate's flow, which may not yet be feasible.
        dual_objective: The value of the dual problem at the iterate's potentials.
        rho: The primal regularization ρ of this step.
        delta: The dual regularization δ of this step.
        subproblem_primal_residual: ‖ξ_p‖₂, the primal residual of the proximal subproblem.
        subproblem_dual_residual: ‖ξ_d‖₂, the dual residual of the proximal subproblem.
        natural_residual: ‖r_k‖₂, which decides when the subproblem is solved well enough.
        primal_step: The step length for x. A full Newton step has length 1.
        dual_step: The step length for y and s.
        centrality_min: The smallest xᵢsᵢ/μ. It is 1 on the central path.
        centrality_max: The largest xᵢsᵢ/μ. It is 1 on the central path.
        newton_error: ‖ζ‖₂, the error that the step leaves in the full normal equations.
        arcs_kept: The number of arcs that sparsification kept in the matrix.
        edges_kept: The number of pairs of nodes that have an entry in the sparsified matrix.
        factor_nonzeros: The number of non-zeros in the Cholesky factor or the preconditioner.
        cg_steps: The number of conjugate gradient steps in this iteration.
        linear_solver: The name of the factorization that was used.
        safeguards: The safeguards that acted in this iteration.
        seconds: The time since the solve began. It is ignored when rows are compared.

    Examples:
        >>> from psipm_core import Problem, solve
        >>> problem = Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[1, 0, -1])
        >>> first, *_, last = solve(problem).history
        >>> first.iteration, last.mu < first.mu
        (0, True)
    """

    iteration: int
    proximal_step: int
    mu: float
    primal_residual: float
    dual_residual: float
    gap: float
    primal_objective: float
    dual_objective: float
    rho: float
    delta: float
    subproblem_primal_residual: float
    subproblem_dual_residual: float
    natural_residual: float
    primal_step: float
    dual_step: float
    centrality_min: float
    centrality_max: float
    newton_error: float
    arcs_kept: int
    edges_kept: int
    factor_nonzeros: int
    cg_steps: int
    linear_solver: str
    safeguards: tuple[Safeguard, ...]
    seconds: float = field(compare=False)


@dataclass(frozen=True, eq=False)
class Snapshot:
    """The flow and potentials of one iterate, in the problem's order and units.

    Attributes:
        iteration: The index of this iterate in `Result.history`.
        flow: The flow on each arc, in single precision. Shape (arcs,).
        potential: The potential of each node, in single precision. Shape (nodes,).
        kept: Whether each arc was in the matrix of the step that led here. Shape (arcs,).

    Examples:
        >>> from psipm_core import Problem, solve
        >>> problem = Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[1, 0, -1])
        >>> start = solve(problem, snapshots=True).snapshots[0]
        >>> start.iteration, start.flow.shape, start.potential.shape
        (0, (2,), (3,))
    """

    iteration: int
    flow: NDArray[np.float32]
    potential: NDArray[np.float32]
    kept: Bools


@dataclass(frozen=True)
class Certificate:
    """How far a flow and its potentials are from optimal, measured on the original data.

    Each error is relative, so it does not depend on the units of mass or cost.

    Attributes:
        conservation: The mass that is left over or missing at nodes, divided by the total mass.
        bounds: The largest violation of an arc's bounds, divided by the total mass.
        reduced_costs: The largest reduced cost of the wrong sign, divided by a typical cost.
        gap: The difference between the primal and dual objectives, relative to the cost.
        stray_cost: What the mass that is left over or missing would cost on the most expensive
            arc, relative to the cost.
        tol: The largest error that is accepted, from `Settings.tol`.

    Examples:
        >>> from psipm_core import Problem, solve
        >>> problem = Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[1, 0, -1])
        >>> certificate = solve(problem).certificate
        >>> certificate.holds, certificate.error <= 1e-9
        (True, True)
    """

    conservation: float
    bounds: float
    reduced_costs: float
    gap: float
    stray_cost: float
    tol: float

    @property
    def error(self) -> float:
        """The largest of the five errors, or NaN if any of them is NaN."""
        parts = (self.conservation, self.bounds, self.reduced_costs, self.gap, self.stray_cost)
        return float(np.max(parts))  # the built-in max could hide a NaN

    @property
    def holds(self) -> bool:
        """Whether `error` is at most `tol`."""
        return self.error <= self.tol


@dataclass(frozen=True)
class Cut:
    """Proof that a problem is infeasible: more mass must leave or enter a set of nodes than can.

    Attributes:
        nodes: The numbers of the nodes in the set.
        arcs: The arcs that cross the border of the set in the direction that is needed.
        outward: True if mass cannot leave the set, and False if mass cannot enter it.
        needed: The mass that must cross the border: the net supply or demand of `nodes`, plus the
            flow that lower bounds force in the opposite direction.
        available: The total capacity of `arcs`. It is less than `needed`.

    Examples:
        >>> from psipm_core import Problem, solve
        >>> problem = Problem(tails=[0], heads=[1], costs=[1], supply=[3, -3], capacity=[2])
        >>> cut = solve(problem).cut
        >>> cut.arcs, cut.needed, cut.available
        ((0,), 3.0, 2.0)
    """

    nodes: tuple[int, ...]
    arcs: tuple[int, ...]
    outward: bool
    needed: float
    available: float

    def describe(self, name: Callable[[int], str] = str) -> str:
        """Say which nodes the mass cannot leave or reach, and why.

        Args:
            name: Returns the name of a node, given its number. The default shows the number.

        Returns:
            One sentence, which names at most four nodes.

        Examples:
            >>> Cut(nodes=(0,), arcs=(), outward=True, needed=3, available=0).describe()
            'A mass of 3 must leave node 0, but no arc leads out.'
        """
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
    """Proof that a problem is unbounded: a cycle of negative cost with no capacity limit.

    Attributes:
        nodes: The tail of each arc, in the order of the cycle.
        arcs: The numbers of the arcs, in the same order.
        cost: The sum of the arcs' costs, which is negative.

    Examples:
        >>> from psipm_core import Problem, solve
        >>> cycle = solve(Problem(tails=[0, 1], heads=[1, 0], costs=[1, -2], supply=[0, 0])).cycle
        >>> sorted(cycle.arcs), cycle.cost
        ([0, 1], -1.0)
    """

    nodes: tuple[int, ...]
    arcs: tuple[int, ...]
    cost: float

    def describe(self, name: Callable[[int], str] = str) -> str:
        """Say where the cycle runs and what it costs.

        Args:
            name: Returns the name of a node, given its number. The default shows the number.

        Returns:
            One sentence, which names at most six nodes.

        Examples:
            >>> cycle = Cycle(nodes=(0, 1), arcs=(0, 1), cost=-1)
            >>> cycle.describe(lambda node: "AB"[node]).partition(" and ")[0]
            'Each trip round A → B → A costs -1'
        """
        stops = [name(node) for node in self.nodes[:6]] + ["…"] * (len(self.nodes) > 6)
        return (
            f"Each trip round {' → '.join([*stops, stops[0]])} costs {self.cost:.6g} and no "
            "capacity limits it, so the cost has no minimum."
        )


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """The outcome of `solve`. Read `status` first: a run that fails raises no exception.

    If `cost` is None, then `flow` and `potential` are only the last iterate, and not a solution.

    Attributes:
        status: How the run ended.
        message: A sentence that explains the status.
        cost: The total cost of `flow`. None unless the status is optimal or inaccurate.
        flow: The flow on each arc, in the problem's order. Shape (arcs,).
        potential: The potential (dual variable) of each node. Shape (nodes,). The reduced cost of
            an arc is `cost - (potential[head] - potential[tail])`.
        certificate: The errors of `flow` and `potential`, measured on the original data.
        history: One row for each iterate, beginning with the starting point.
        seconds: The time that the solve took.
        cut: The proof if the status is infeasible, and otherwise None.
        cycle: The proof if the status is unbounded, and otherwise None.
        notes: Sentences about small corrections to the data, such as totals that were made equal.
        snapshots: The recorded iterates. Empty unless `solve` was called with `snapshots=True`.

    Examples:
        >>> from psipm_core import Problem, solve
        >>> problem = Problem(tails=[0, 1], heads=[1, 2], costs=[2, 3], supply=[1, 0, -1])
        >>> result = solve(problem)
        >>> print(result.status, round(result.cost, 6), result.flow.round(6))
        optimal 5.0 [1. 1.]
    """

    status: Status
    message: str
    cost: float | None
    flow: Floats = field(repr=False)
    potential: Floats = field(repr=False)
    certificate: Certificate
    history: tuple[Iteration, ...] = field(repr=False)
    seconds: float
    cut: Cut | None = None
    cycle: Cycle | None = None
    notes: tuple[str, ...] = ()
    snapshots: tuple[Snapshot, ...] = field(default=(), repr=False)

    @property
    def iterations(self) -> int:
        """The number of Newton steps, which is one less than the length of `history`."""
        return len(self.history) - 1
